"""The rule on places that hold one version: manifests that share it, and its copies."""

from collections.abc import Iterator, Sequence

from semrel.ecosystems import folders
from semrel.ecosystems.model import Copy, Place
from semrel.ecosystems.schemes import VersionError, same
from semrel.findings import Severity
from semrel.rules.problem import Fix, Problem, at
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_RELEASES_SEARCHED = 100
_MEMBERS_SEARCHED = 8


def mismatches(workspace: Workspace) -> Iterator[Problem]:
    for unit in workspace.units:
        if unit.source and unit.number:
            yield from _among_manifests(workspace, unit, unit.source)
            yield from _among_copies(unit, unit.source)


def weight(workspace: Workspace, unit: Unit, apart: Sequence[Place]) -> Severity:
    """How grave it is that some manifests differ from the unit's own.

    Some workspaces release only the members that changed. They look like one group for as long as all do.
    """
    source = unit.source
    if source is None or workspace.settings.groups:
        return "error"
    if any(folders.parent(place.path) == folders.parent(source.path) for place in apart):
        return "error"
    past = workspace.past
    commits = [tag.commit for tag in reversed(unit.tags) if tag.reachable][:_RELEASES_SEARCHED]
    parted = any(
        past.version(place, commit)
        and past.version(source, commit)
        and not past.agreed(place, source, commit)
        for commit in commits
        for place in apart[:_MEMBERS_SEARCHED]
    )
    return "warning" if parted else "error"


def _among_manifests(workspace: Workspace, unit: Unit, source: Place) -> Iterator[Problem]:
    if apart := [place for place in unit.mismatched_places if place.number]:
        severity = weight(workspace, unit, apart)
        remedy = "make them equal; to release them separately, list one under `independent` in the settings"
        for place in apart:
            message = f"has {place.version}, but shares its version with {_holding(source)}"
            yield at(place, "version-mismatch", severity, message, remedy)


def _among_copies(unit: Unit, source: Place) -> Iterator[Problem]:
    stale = [copy.place for copy in unit.copies if _is_stale(copy, unit, source)]
    settled = not (stale and unit.mismatched_places)  # Else there is no telling which manifest is right.
    for place in stale:
        message = f"has {place.version}, but is a copy of {_holding(source)}"
        try:
            wanted = place.scheme.spell(source.version)
        except VersionError as error:
            remedy = f"choose a version that can be written there too: {error}"
            yield at(place, "version-mismatch", "error", message, remedy)
            continue
        fixes = [Fix(place, wanted, source)] if settled else []
        yield at(place, "version-mismatch", "error", message, f"change it to {wanted}", fixes=fixes)


def _is_stale(copy: Copy, unit: Unit, source: Place) -> bool:
    accepted = [source.version]
    if copy.role == "last-release" and unit.number and unit.number.prerelease:
        accepted += [tag.number.text for tag in (unit.last_tag, unit.last_stable) if tag]
    agrees = any(same(copy.place.version, version, copy.place.scheme, unit.scheme) for version in accepted)
    return copy.role != "while-equal" and not agrees


def _holding(source: Place) -> str:
    return f"{source.path}:{source.line}, which has {source.version}"
