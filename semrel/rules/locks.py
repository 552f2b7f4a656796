"""Rules on lockfiles."""

from collections.abc import Iterator

from semrel.ecosystems.model import Lock, Package, Project, Requirement
from semrel.ecosystems.schemes import VersionError, same
from semrel.rules.problem import Fix, Problem, at, unreadable
from semrel.workspace.workspace import Workspace


def invalid_locks(workspace: Workspace) -> Iterator[Problem]:
    for _, lock in _locks(workspace):
        if fault := lock.fault:
            yield unreadable(fault)


def stale_locks(workspace: Workspace) -> Iterator[Problem]:
    for package, lock in _readable(workspace):
        source = package.source
        if source is None or source.number is None:
            continue
        for copy in lock.versions(package) or ():
            if same(copy.version, source.version, copy.scheme):
                continue
            try:
                wanted = copy.scheme.spell(source.version)
            except VersionError:
                continue
            message = f"has {package.name} {copy.text}, but {source.path} has {source.version}"
            yield at(
                copy, "stale-lockfile", "error", message, f"change it to {wanted}", fix=Fix(copy, wanted)
            )


def outside_ranges(workspace: Workspace) -> Iterator[Problem]:
    for package, lock in _readable(workspace):
        for requirement in package.requirements:
            if requirement.kind == "peer" or not package.project.overridden.isdisjoint(
                (requirement.name, requirement.alias)
            ):
                continue
            constraint = requirement.constraint()
            pins = lock.pins(package, requirement) if constraint else []
            if not (constraint and pins) or any(constraint.admits(pin.text) is not False for pin in pins):
                continue
            if constraint.is_empty() or any(
                rival.admits(pin.text) is not False for rival in _rivals(package, requirement) for pin in pins
            ):
                continue
            message = (
                f"needs {requirement.name} {requirement.place.text}, "
                f"but {lock.path}:{pins[0].line} has {pins[0].text}"
            )
            where = "" if lock.folder == "." else f" in {lock.folder}"
            yield at(
                requirement.place,
                "locked-outside-range",
                "error",
                message,
                f"run{where}: {lock.command}",
                dependency=requirement.name,
            )


def locked_versions(package: Package, requirement: Requirement) -> list[str]:
    locks = (lock for lock in package.project.locks if not lock.fault)
    return [pin.text for lock in locks for pin in lock.pins(package, requirement)]


def _rivals(package: Package, requirement: Requirement) -> Iterator[Requirement]:
    """Other ranges on the dependency that may be in force: under another marker, or npm section."""
    for other in package.requirements:
        overrules = package.ecosystem == "npm" and other.kind != "peer"
        if (
            other is not requirement
            and other.alias == requirement.alias
            and (requirement.marker or overrules)
        ):
            yield other


def _locks(workspace: Workspace) -> Iterator[tuple[Project, Lock]]:
    for project in workspace.projects:
        if any(not package.auxiliary for package in project.packages):
            yield from ((project, lock) for lock in project.locks if lock.kind != "text")


def _readable(workspace: Workspace) -> Iterator[tuple[Package, Lock]]:
    for project, lock in _locks(workspace):
        if not lock.fault:
            yield from ((package, lock) for package in project.packages if not package.auxiliary)
