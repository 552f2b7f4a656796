"""Rules on lockfiles."""

from collections.abc import Iterator

from semrel.ecosystems.model import Lock, Package, Place, Project, Requirement
from semrel.ecosystems.schemes import VersionError, same
from semrel.errors import FileError
from semrel.rules.problem import Fix, Problem, at, unreadable
from semrel.rules.ranges import alternatives, is_overridden
from semrel.workspace.workspace import Workspace

_LFS_POINTER = b"version https://git-lfs"


def invalid_locks(workspace: Workspace) -> Iterator[Problem]:
    for _, lock in _locks(workspace):
        if lock.fault and not (workspace.files.read(lock.path) or b"").startswith(_LFS_POINTER):
            yield unreadable(lock.fault)


def stale_locks(workspace: Workspace) -> Iterator[Problem]:
    for package, lock in _locked(workspace):
        if fixes := _stale_copies(package, lock):
            copy, wanted, source, _ = fixes[0]
            message = f"has {package.name} {copy.text}, but {source.path} has {source.version}"
            remedy = f"change it to {wanted}"
            yield at(copy, "stale-lockfile", "error", message, remedy, dependency=package.name, fixes=fixes)


def auxiliary_fixes(workspace: Workspace) -> Iterator[Fix]:
    for package, lock in _locked(workspace, auxiliary=True):
        yield from _stale_copies(package, lock)


def outside_ranges(workspace: Workspace) -> Iterator[Problem]:
    for package, lock in _locked(workspace):
        for requirement in package.requirements:
            if pin := _pin_outside(package, requirement, lock):
                name, place = requirement.name, requirement.place
                message = f"needs {name} {place.text}, but {lock.path}:{pin.line} has {pin.text}"
                remedy = _renewal(lock, requirement)
                yield at(place, "locked-outside-range", "error", message, remedy, dependency=name)


def locked_versions(package: Package, requirement: Requirement) -> list[str]:
    locks = (lock for lock in package.project.locks if not lock.fault)
    return [pin.text for lock in locks for pin in lock.pins(package, requirement)]


def own_entries(package: Package, lock: Lock) -> list[Place]:
    """A lockfile's copies of the package's version, as far as they can be read and written."""
    try:
        copies = lock.versions(package) or ()
    except FileError:
        return []
    return [copy for copy in copies if isinstance(copy.document.get(*copy.key), str)]


def _stale_copies(package: Package, lock: Lock) -> list[Fix]:
    source = package.source
    if source is None or source.number is None:
        return []
    copies = own_entries(package, lock)
    stale = [copy for copy in copies if not same(copy.version, source.version, copy.scheme)]
    try:
        return [Fix(copy, copy.scheme.spell(source.version), source) for copy in stale]
    except VersionError:
        return []


def _pin_outside(package: Package, requirement: Requirement, lock: Lock) -> Place | None:
    """A locked version of the dependency, if none of them meets a range that may be in force."""
    if requirement.kind == "peer" or is_overridden(package.project, requirement):
        return None
    constraint = requirement.constraint()
    pins = lock.pins(package, requirement) if constraint else []
    if constraint is None or not pins or any(constraint.admits(pin.text) is not False for pin in pins):
        return None
    others = alternatives(package, requirement)
    if constraint.is_empty() or any(other.admits(pin.text) is not False for other in others for pin in pins):
        return None
    return pins[0]


def _renewal(lock: Lock, requirement: Requirement) -> str:
    command = lock.update_command(requirement.name)
    return f"run: {command}" if lock.folder == "." else f"run in {lock.folder}: {command}"


def _locks(workspace: Workspace) -> Iterator[tuple[Project, Lock]]:
    """The lockfiles of projects with a real package."""
    for project in workspace.projects:
        if any(not package.auxiliary for package in project.packages):
            yield from ((project, lock) for lock in project.locks)


def _locked(workspace: Workspace, *, auxiliary: bool = False) -> Iterator[tuple[Package, Lock]]:
    for project, lock in _locks(workspace):
        if not lock.fault:
            yield from ((package, lock) for package in project.packages if package.auxiliary == auxiliary)
