"""New values for places, gathered into one byte-exact edit for each file. `check --fix` uses them too."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Lock, Package, Place, Project, Requirement
from semrel.ecosystems.path_locks import PathLock
from semrel.ecosystems.schemes import same
from semrel.errors import FileError
from semrel.formats import Document, Key
from semrel.formats.keys import KeysDocument
from semrel.plan import side_projects
from semrel.workspace.workspace import Workspace

Values = dict[Place, str]
Users = Sequence[tuple[Package, Requirement]]
WRITTEN = "written"


class Edit(NamedTuple):
    """`before` is None for a new file. `values` is empty for a changelog, which has no places."""

    path: str
    before: bytes | None
    after: bytes
    values: Mapping[Place, str]


class NextCommit(NamedTuple):
    """A commit after the release's own, such as the next snapshot. Its edits start from the release."""

    edits: Sequence[Edit]
    message: str
    decisions: Sequence[Decision] = ()


class Why(NamedTuple):
    """Why a place is written, for which package, and the setting that overrules it."""

    reason: str
    package: Package | None
    setting: str | None = None


class _Raised(NamedTuple):
    user: Package
    requirement: Requirement
    text: str
    version: str
    sibling: Package | None


class Draft:
    """Values to write, and the lockfiles that will need their own tool afterwards."""

    def __init__(self, workspace: Workspace) -> None:
        self.values: Values = {}
        self.reasons: dict[Place, Why] = {}
        self.stale_locks: dict[Lock, set[str]] = {}  # Each with the dependencies that are out of date in it.
        self._locks = [(project, lock) for project in workspace.projects for lock in project.locks]
        self._raised: list[_Raised] = []
        self._workspace = workspace
        self._files = workspace.files

    def write(self, place: Place, text: str, why: Why) -> None:
        self.values[place] = text
        self.reasons.setdefault(place, why)

    def decisions(self, edits: Sequence[Edit]) -> list[Decision]:
        whys = ((place, self.reasons[place]) for edit in edits for place in edit.values)
        return [
            Decision("file", place.path, WRITTEN, why.reason, why.setting, why.package, place)
            for place, why in whys
        ]

    def follow_versions(self) -> None:
        """Move the lockfiles' copies of every version that has been given a new value, in examples too."""
        moved = {place[:2]: text for place, text in self.values.items()}
        versions = {
            package: moved[source[:2]]
            for project in self._workspace.projects
            for package in project.packages
            if (source := self._workspace.source_of(package)) and source[:2] in moved
        }
        aside = list(side_projects.find(self._workspace, versions))
        for project in aside:
            self._locks += [(project, lock) for lock in project.locks]
            for users, requirement, text, version, sibling in side_projects.raises(project, versions):
                if not self._has_line_of(requirement.place):
                    self._set_range(requirement.place, text, version, sibling, users)
        for project, lock in self._locks:
            for package in self._locked_in(project, lock, versions):
                for copy in self._or_stale(lock, lock.versions(package), package.required_as):
                    # An example's lockfile that was out of date is left so.
                    if project not in aside or same(copy.version, package.version or "", copy.scheme):
                        why = Why("the lockfile repeats the version", package)
                        self.write(copy, copy.scheme.spell(versions[package]), why)

    def set_range(self, place: Place, text: str, version: str, package: Package | None = None) -> None:
        """Raise a range to `text`, which admits `version`, and the lockfiles' copies of it too."""
        self._set_range(place, text, version, package, self._workspace.users(place))

    def edits(self) -> list[Edit]:
        self._follow_path_dependencies()
        edits = apply(self._files, self.values)
        edited = {edit.path: edit.after for edit in edits}
        checksums: Values = {}
        for _, lock in self._locks:
            renewed = lock.checksums(edited)
            if renewed is None:
                self.stale_locks.setdefault(lock, set())
            checksums.update(renewed or {})
        self.reasons.update(dict.fromkeys(checksums, Why("it is derived from a manifest that changes", None)))
        return apply(self._files, self.values | checksums) if checksums else edits

    def advice(self) -> list[str]:
        return [
            f"{lock.path} cannot be edited safely. To bring it up to date, run"
            f"{'' if lock.folder == '.' else f' in {lock.folder}'}: "
            f"{lock.update_command(' '.join(sorted(names))) if names else lock.command}"
            for lock, names in self.stale_locks.items()
        ]

    def _set_range(
        self, place: Place, text: str, version: str, package: Package | None, users: Users
    ) -> None:
        self.write(place, text, Why(f"it is a range on {package.name if package else 'a sibling'}", package))
        for user, requirement in users:
            raised = _Raised(user, requirement, text, version, package)
            self._raised.append(raised)
            for lock in user.project.locks:
                if self._is_usable(lock):
                    self._follow_range(lock, raised, requirement.name)

    def _follow_path_dependencies(self) -> None:
        """A lockfile that takes another project's package from its folder repeats that package's ranges."""
        users = {raised.user for raised in self._raised}
        for project, lock in self._locks:
            if isinstance(lock, PathLock):
                held = {user for user in self._from_elsewhere(project, lock, users) if lock.holds(user)}
                for raised in (raised for raised in self._raised if raised.user in held):
                    self._follow_range(lock, raised, raised.user.required_as)

    def _follow_range(self, lock: Lock, raised: _Raised, name: str) -> None:
        why = Why("the lockfile repeats a range that is raised", raised.sibling)
        for copy in self._or_stale(lock, lock.ranges(raised.user, raised.requirement), name):
            self.write(copy, lock.spell_range(copy, raised.text, raised.version), why)

    def _has_line_of(self, place: Place) -> bool:
        """Past releases may have shown already that the line follows the version."""
        return any(other.path == place.path and other.line == place.line for other in self.values)

    def _locked_in(self, project: Project, lock: Lock, packages: Collection[Package]) -> list[Package]:
        own = [package for package in project.packages if package in packages]
        return (own if own and self._is_usable(lock) else []) + self._from_elsewhere(project, lock, packages)

    def _from_elsewhere(self, project: Project, lock: Lock, packages: Collection[Package]) -> list[Package]:
        """A neighbour's lockfile has a package only through a path dependency, so most need no parsing."""
        others = [p for p in packages if p.traits is project.traits and p.project is not project]
        raw = (self._files.read(lock.path) or b"").lower() if others else b""
        namesakes = {package.name for package in project.packages}
        others = [p for p in others if side_projects.name_in_locks(p) in raw and p.name not in namesakes]
        return others if others and not lock.fault else []

    def _is_usable(self, lock: Lock) -> bool:
        """A broken lockfile stops the release, unless git does not track it."""
        if lock.fault and lock.path in self._files.paths:
            raise lock.fault
        return not lock.fault

    def _or_stale(self, lock: Lock, copies: list[Place] | None, name: str) -> list[Place]:
        if copies is None:
            self.stale_locks.setdefault(lock, set()).add(name)
        return copies or []


def apply(files: Files, values: Mapping[Place, str]) -> list[Edit]:
    by_path: dict[str, Values] = {}
    for place, text in values.items():
        if text != place.text:
            by_path.setdefault(place.path, {})[place] = text
    return [
        Edit(path, before := next(iter(own)).document.raw, rewritten(files, before, own), own)
        for path, own in sorted(by_path.items())
    ]


def rewritten(files: Files, raw: bytes, values: Mapping[Place, str]) -> bytes:
    """One file with new values. `raw` may be another revision of it, if the places are where they were."""
    readings: dict[Document, dict[Key, str]] = {}
    for place, text in values.items():
        readings.setdefault(place.document, {})[place.key] = place.before + text + place.after
    # A value is found by its key, so keys change last.
    for document, changes in sorted(readings.items(), key=lambda one: isinstance(one[0], KeysDocument)):
        revision = document if raw == document.raw else files.reread(document, raw)
        for key, value in changes.items():
            if revision.get(*key) not in (document.get(*key), value):
                cause = "has uncommitted changes to the very values that the release changes"
                raise FileError(document.path, cause, "Commit or stash them first.", document.line(key))
        raw = revision.replace(changes)
    return raw
