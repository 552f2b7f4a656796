"""The rule on ranges that name another package of the workspace."""

from collections.abc import Iterator
from typing import NamedTuple

from semrel import dialects
from semrel.ecosystems.model import Package, Place, Project, Requirement
from semrel.ecosystems.schemes import VersionError
from semrel.findings import Severity
from semrel.rules.problem import Fix, Problem, at
from semrel.rules.ranges import alternatives, is_overridden
from semrel.workspace.unit import is_placeholder
from semrel.workspace.workspace import Workspace


class _Miss(NamedTuple):
    """A range that excludes its sibling. `version` is the one at `source`, as the range would spell it."""

    project: Project
    requirement: Requirement
    sibling: Package
    source: Place
    version: str

    @property
    def raised(self) -> str | None:
        return dialects.dialect(self.requirement.dialect).raised(self.requirement.place.text, self.version)


def workspace_ranges(workspace: Workspace) -> Iterator[Problem]:
    for project, package, requirement in workspace.requirements():
        if miss := _miss(workspace, project, package, requirement):
            yield _problem(workspace, miss)


def auxiliary_fixes(workspace: Workspace) -> Iterator[Fix]:
    for project, package, requirement in workspace.requirements(auxiliary=True):
        bound = package and package.auxiliary and requirement.reach == "local"
        if bound and (miss := _miss(workspace, project, package, requirement)):
            yield from _fixes(workspace, miss)


def _miss(
    workspace: Workspace, project: Project, package: Package | None, requirement: Requirement
) -> _Miss | None:
    sibling = workspace.sibling(project, requirement)
    source = sibling.source if sibling else None
    if sibling is None or source is None or source.number is None:
        return None
    constraint = requirement.constraint()
    if constraint is None or constraint.admits(source.version) is not False or constraint.is_empty():
        return None
    if requirement.reach != "local" and _means_another(workspace, project, requirement, sibling):
        return None
    others = alternatives(package, requirement) if package and requirement.marker else ()
    if any(other.admits(source.version) for other in others):
        return None
    try:
        version = sibling.traits.range_scheme.spell(source.version)
    except VersionError:
        return None
    return _Miss(project, requirement, sibling, source, version)


def _means_another(
    workspace: Workspace, project: Project, requirement: Requirement, sibling: Package
) -> bool:
    """Whether a range that leaves the package manager a choice is plainly not about the sibling's version."""
    if sibling.project is not project or sibling.auxiliary or is_overridden(project, requirement):
        return True
    if sibling.source and is_placeholder(sibling.source):
        return True
    # pnpm links only what asks for it, so a tool from the registry is a choice. npm would link it unasked.
    chosen = requirement.kind == "dev" and any(lock.path.endswith("pnpm-lock.yaml") for lock in project.locks)
    if (sibling.private or chosen) and workspace.installs_published(project, requirement):
        return True
    if sibling.traits.links_root:
        return False
    # npm never links the root, nor a package into itself: a compiler is built with its last release, and a
    # private app may bear the name of the tool that it uses.
    takers = workspace.users(requirement.place)
    namesake = sibling.private and any(own.name == sibling.name for own in sibling.requirements)
    return sibling.path == project.path or namesake or [taker for taker, _ in takers] == [sibling]


def _problem(workspace: Workspace, miss: _Miss) -> Problem:
    requirement, place = miss.requirement, miss.requirement.place
    severity: Severity = "error" if _must_resolve_locally(workspace, miss) else "warning"
    message = f"needs {miss.sibling.name} {place.text}, but the workspace has {miss.source.version}"
    if is_placeholder(miss.source):
        remedy = f"give {miss.sibling.name} its version in {miss.source.path}, or allow any version here"
    else:
        remedy = f"change it to {miss.raised}" if miss.raised else f"make it allow {miss.source.version}"
    if _takes_published(workspace, miss):
        remedy += " and renew the lockfile, which has a published copy in its place"
    fixes = _fixes(workspace, miss)
    return at(place, "workspace-range", severity, message, remedy, dependency=requirement.name, fixes=fixes)


def _must_resolve_locally(workspace: Workspace, miss: _Miss) -> bool:
    """No registry has a private package. A lockfile that knows the range shows that no namesake is meant."""
    if miss.requirement.reach == "local":
        return True
    if not miss.sibling.private or miss.requirement.kind == "peer":
        return False
    locks = [lock for lock in miss.project.locks if lock.kind != "text" and not lock.fault]
    return any(lock.ranges(*user) for lock in locks for user in workspace.users(miss.requirement.place))


def _takes_published(workspace: Workspace, miss: _Miss) -> bool:
    return miss.requirement.reach != "local" and workspace.installs_published(miss.project, miss.requirement)


def _fixes(workspace: Workspace, miss: _Miss) -> list[Fix]:
    """Nothing where the sibling's version is itself in doubt, or the lockfile could not follow."""
    unit, text = workspace.unit_of.get(miss.sibling), miss.raised
    doubtful = is_placeholder(miss.source) or bool(unit and unit.mismatched_places)
    stuck = _takes_published(workspace, miss) or any(lock.fault for lock in miss.project.locks)
    if text is None or doubtful or stuck:
        return []
    return [Fix(miss.requirement.place, text, miss.source, miss.version)]
