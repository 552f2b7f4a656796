"""What every ecosystem reports: projects, their packages, and the places where values are written."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Literal, NamedTuple, Protocol

from semrel import dialects
from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.schemes import SEMVER, Number, Scheme, cleaned
from semrel.ecosystems.traits import Traits
from semrel.errors import FileError
from semrel.formats import Document, Key, Kind

Role = Literal["always", "last-release", "own-last-release", "while-equal"]


class Place(NamedTuple):
    """A version or a range in a file: the value at `key`, less the text `before` and `after` it."""

    document: Document
    key: Key
    scheme: Scheme = SEMVER
    before: str = ""
    after: str = ""

    @property
    def path(self) -> str:
        return self.document.path

    @property
    def line(self) -> int:
        return self.document.line(self.key)

    @property
    def text(self) -> str:
        value = str(self.document.get(*self.key))
        return value[len(self.before) : len(value) - len(self.after)]

    @property
    def version(self) -> str:
        return cleaned(self.text)

    @property
    def number(self) -> Number | None:
        return self.scheme.read(self.version)

    def keeping_v(self) -> "Place":
        """For files in which `v1.2.3` is as good as `1.2.3`."""
        return self._replace(before="v") if self.text.startswith("v") else self


def place_at(document: Document | None, *key: str | int, scheme: Scheme = SEMVER) -> Place | None:
    return Place(document, key, scheme) if document and document.get(*key) is not None else None


def table_at(document: Document | None, *key: str | int) -> dict[str, Any]:
    value = document.get(*key) if document else None
    return value if isinstance(value, dict) else {}


def list_at(document: Document | None, *key: str | int) -> list[Any]:
    value = document.get(*key) if document else None
    return value if isinstance(value, list) else []


def text_at(document: Document | None, *key: str | int) -> str:
    value = document.get(*key) if document else None
    return value if isinstance(value, str) else ""


class Copy(NamedTuple):
    """A further place that may hold a package's version. Whether it does, its history decides.

    Its role tells when it must equal the version. `last-release` may trail a version that is in development,
    and so may `own-last-release`, which is known to be this package's. `while-equal` moves along for as long
    as the two have been equal, and is free to part.
    """

    place: Place
    role: Role = "always"
    reason: str = ""  # Why it is written, once that is decided.
    setting: str | None = None


class Requirement(NamedTuple):
    """A range on the package `name`, which the manifest lists as `alias` under `section`.

    `reach` tells whether the package manager must take a sibling, takes one if it fits, or never does.
    `folder` is set where the manifest names the sibling by its path. `marker` is the condition under which
    the requirement applies: a PEP 508 marker, or `?` for one that cannot be compared.
    """

    name: str
    alias: str
    place: Place
    dialect: dialects.Name
    section: tuple[str, ...]
    kind: Literal["runtime", "dev", "peer"] = "runtime"
    reach: Literal["local", "either", "registry"] = "either"
    folder: str | None = None
    marker: str = ""

    def constraint(self) -> dialects.Constraint | None:
        """None for a range that is unknown in kind, or invalid."""
        try:
            return dialects.dialect(self.dialect).parse(self.place.text)
        except dialects.RangeError:
            return None

    def admits(self, version: str) -> bool | None:
        constraint = self.constraint()
        return constraint.admits(version) if constraint else None


class Package:
    """`source` is where the version is written; without one, the tags hold it.

    An `auxiliary` package is an example or a fixture. It is never listed, checked or released, but its
    ranges and lockfile entries follow a release, or the package manager would refuse the workspace.
    """

    def __init__(
        self,
        project: "Project",
        name: str,
        path: str,
        manifest: str,
        source: Place | None,
        *,
        private: bool = False,
    ) -> None:
        self.project = project
        self.traits = project.traits
        self.name = name
        self.path = path
        self.manifest = manifest
        self.source = source
        self.private = private
        self.auxiliary = path != project.path and folders.is_side_folder(
            path, project.path, public=not private
        )
        self.from_tags = False  # Set where the ecosystem itself takes the version from tags.
        self.own_tag_prefix: str | None = None  # Set where its build reads only tags with this prefix.
        self.caveat = ""
        self.copies: list[Copy] = []
        project.packages.append(self)

    @property
    def requirements(self) -> Sequence[Requirement]:
        """Read on first use, since most commands need none."""
        return ()

    @property
    def required_as(self) -> str:
        """The name that requirements use."""
        return self.name

    @property
    def version(self) -> str | None:
        return self.source.version if self.source else None

    @property
    def tag_folder(self) -> str:
        """What `{path}` stands for in its tags."""
        return self.path

    @property
    def tag_major(self) -> int | None:
        """Set where, of the tags with its prefix, exactly those with this major number are its own."""
        return None

    def other_values(self, release: "NewRelease") -> Mapping[Place, tuple[str, str]]:
        """What follows a release without being the version, such as a build number: the text, and why."""
        return {}

    def notices(self, release: "NewRelease") -> Sequence[str]:
        """What the user should know about this release of the package."""
        return ()

    def tag_suffix(self, last_tagged: str, release: "NewRelease") -> str:
        """What follows the version in its tag, such as a build number. `last_tagged` was tagged last."""
        return ""

    def version_fault(self, number: Number) -> str | None:
        """Why the ecosystem's tools would not take this version of the package, if they would not."""
        return None


class NewRelease(NamedTuple):
    """`earlier` tells what a place held at each of the last few releases, the latest first.

    `followed` tells whether it held the last release's version, or is None where it was not there.
    """

    version: str
    previous: str
    tag: str
    last_tag: str  # Empty before the first release.
    last_version: str
    earlier: Callable[[Place], list[str | None]]
    followed: Callable[[Place], bool | None] = lambda place: None
    has_commands: bool = False  # Whether the settings list any to run around it.


class Lock:
    """A lockfile, parsed on first use. `command` is what renews it."""

    kind: Kind = "text"

    def __init__(self, files: Files, path: str, command: str) -> None:
        self.files = files
        self.path = path
        self.folder = folders.parent(path)
        self.command = command

    @cached_property
    def document(self) -> Document:
        document = self.files.any_document(self.path, self.kind)
        if document is None:
            raise FileError(self.path, "is missing", f"Restore it, or run: {self.command}")
        return document

    @cached_property
    def fault(self) -> FileError | None:
        try:
            self._load()
        except FileError as error:
            return FileError(
                error.path, error.cause, f"{error.remedy} Or renew it: {self.command}", error.line
            )
        return None

    def _load(self) -> None:
        """Raises FileError if the file is broken."""
        if not isinstance(self.document.data, dict):
            raise FileError(self.path, "does not hold keys and values", "Restore it.")

    def versions(self, package: Package) -> list[Place] | None:
        """The copies of a local package's version. None where only `command` can bring them up to date."""
        return []

    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        """The copies of a range, or None likewise."""
        return None

    def spell_range(self, copy: Place, text: str, version: str) -> str:
        """A copy's new text, where the manifest's range has become `text` so as to admit `version`."""
        return text

    def update_command(self, name: str) -> str:
        """What moves one dependency's locked version."""
        return self.command

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        """The versions from a registry that the requirement is locked to."""
        return []

    def checksums(self, edited: Mapping[str, bytes]) -> Mapping[Place, str] | None:
        """New values for checksums of the edited manifests. None where only `command` can renew them."""
        return {}


class Project:
    """A package with its lockfile, or a workspace with its members."""

    def __init__(self, traits: Traits, path: str) -> None:
        self.traits = traits
        self.path = path
        self.packages: list[Package] = []
        self.detached: list[Project] = []  # Parts that are installed on their own, by their own locks.
        self.locks: list[Lock] = []
        self.faults: list[FileError] = []
        self.declares_members = False
        self.members_may_conflict = False
        self.overridden: set[str] = set()  # Dependencies whose ranges the root overrules.
        self.groups: list[DeclaredGroup] = []
        self.independent = False  # Set where a tool's configuration says that equal versions mean nothing.
        self.manager = ""  # Another release tool that is in charge here.

    @property
    def shared_requirements(self) -> Sequence[Requirement]:
        """Ranges that are written once for all members: catalogs and `[workspace.dependencies]`."""
        return ()

    def add_lock(self, kind: type[Lock], files: Files, name: str, command: str) -> None:
        path = folders.join(self.path, name)
        if files.has_untracked(path) or files.exists(path):
            self.locks.append(kind(files, path, command))

    @contextmanager
    def reading(self, folder: str) -> Iterator[None]:
        """Note a member's broken manifest and go on. In a fixture's folder it is no fault."""
        try:
            yield
        except FileError as error:
            if folder == self.path or not folders.is_side_folder(folder, self.path, public=False):
                self.faults.append(error)


class DeclaredGroup(NamedTuple):
    """Packages that are declared to be released together. Members may trail a `source` of the group's own.

    Those `ahead` of the source are members only if they had its version until lately.
    """

    declared_in: str
    packages: Sequence[Package]
    source: Place | None = None
    ahead: Sequence[Package] = ()


class Ecosystem(Protocol):
    def read(self, files: Files, folder: str) -> Project:
        """The project in a folder that has one of the ecosystem's markers. It may have no packages."""
