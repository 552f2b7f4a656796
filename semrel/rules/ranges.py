"""Rules on one range at a time."""

from collections.abc import Iterator

from semrel import dialects
from semrel.ecosystems.schemes import NORMAL_PEP440, SEMVER, VersionError
from semrel.rules.problem import Fix, Problem, at
from semrel.rules.versions import is_settled
from semrel.workspace.workspace import Workspace


def unusable_ranges(workspace: Workspace) -> Iterator[Problem]:
    for _, _, requirement in workspace.requirements():
        place, name = requirement.place, requirement.name
        try:
            constraint = dialects.dialect(requirement.dialect).parse(place.text)
        except dialects.RangeError as error:
            message = f"the range {place.text[:80]!r} on {name} does not parse: {error}"
            yield at(place, "invalid-range", "error", message, "correct the range", dependency=name)
            continue
        if constraint and constraint.is_empty():
            message = f"no version of {name} can satisfy {place.text}"
            yield at(
                place,
                "empty-range",
                "error",
                message,
                "correct the bounds, which exclude each other",
                dependency=name,
            )


def workspace_ranges(workspace: Workspace) -> Iterator[Problem]:
    for project, _, requirement in workspace.requirements():
        sibling = workspace.sibling(project, requirement)
        source = sibling.source if sibling else None
        local = requirement.reach == "local"
        if sibling is None or source is None or source.number is None:
            continue
        # Outside its own workspace, or with only a placeholder, a sibling is meant to come from the registry.
        if not local and (sibling.project is not project or sibling.auxiliary or source.number.placeholder):
            continue
        constraint = requirement.constraint()
        if constraint is None or constraint.admits(source.version) is not False or constraint.is_empty():
            continue
        try:
            version = (NORMAL_PEP440 if sibling.ecosystem == "python" else SEMVER).spell(source.version)
        except VersionError:
            continue
        place, unit = requirement.place, workspace.unit_of.get(sibling)
        text = dialects.dialect(requirement.dialect).raised(place.text, version)
        # Where the registry's copy is locked, only the package manager can switch to the sibling.
        certain = (unit is None or is_settled(unit)) and (
            local or not workspace.installs_published(project, requirement)
        )
        yield at(
            place,
            "workspace-range",
            "error" if local else "warning",
            f"needs {sibling.name} {place.text}, but the workspace has {source.version}",
            f"change it to {text}" if text else f"make it admit {source.version}",
            dependency=requirement.name,
            fix=Fix(place, text, version) if text and certain else None,
        )
