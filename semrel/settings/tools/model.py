"""What is read from another release tool's settings."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from semrel.formats import Document, Key

if TYPE_CHECKING:
    from semrel.settings.tools.target import Hit, Target

Form = Literal["version", "major.minor.patch", "major.minor", "major", "minor", "patch"]
Finder = Callable[["Target"], Iterable["Hit"]]
REVISION_OF = "it is the revision of "  # A span's doubt, followed by a repository's address.


class Note(NamedTuple):
    """Something that a setting asks for and semrel does not do. `path` and `line` are the setting's."""

    path: str
    line: int
    text: str

    def __str__(self) -> str:
        return f"{self.path}:{self.line}: {self.text}"


class Setting(NamedTuple):
    """A value in a settings file, which need not be there. A value of the wrong type adds to `notes`."""

    document: Document
    key: Key
    notes: list[Note]

    def at(self, *steps: str | int) -> "Setting":
        return self._replace(key=(*self.key, *steps))

    def otherwise(self, other: "Setting") -> "Setting":
        return self if self.given else other

    @property
    def value(self) -> Any:
        return self.document.get(*self.key)

    @property
    def given(self) -> bool:
        return self.value is not None

    @property
    def line(self) -> int:
        return self.document.line(self.key)

    @property
    def name(self) -> str:
        steps = (f"[{step}]" if isinstance(step, int) or "." in step else f".{step}" for step in self.key)
        return "".join(steps).removeprefix(".")

    def text(self, default: str = "") -> str:
        if self.given and not isinstance(self.value, str):
            self.note("is not text, so it is not read")
        return self.value if isinstance(self.value, str) else default

    def flag(self, default: bool = False) -> bool:
        """INI and YAML give every value as text."""
        return str(self.value).lower() in ("true", "yes", "on", "1") if self.given else default

    def each(self) -> list["Setting"]:
        """The items of a list. A single value counts as a list of one."""
        if isinstance(self.value, list):
            return [self.at(position) for position in range(len(self.value))]
        return [self] if self.given else []

    def names(self) -> list[str]:
        return list(self.value) if isinstance(self.value, dict) else []

    def remark(self, problem: str) -> Note:
        return Note(self.document.path, self.line, f"{self.name} {problem}")

    def note(self, problem: str) -> None:
        self.notes.append(self.remark(problem))

    def note_command(self) -> None:
        if self.value:
            self.note("runs a command, and semrel does not. If a release needs it, add it to [commands]")

    def note_code(self) -> None:
        if self.value:
            self.note("names code, which semrel never runs")


class Template(NamedTuple):
    """A tag format or a commit message in semrel's syntax. If not `explicit`, it is the tool's default."""

    text: str
    explicit: bool
    setting: str


class Listing(NamedTuple):
    """One entry in a tool's list of files. `path` may be a glob, and is relative to the repository's root."""

    setting: Setting
    path: str
    find: Finder
    skips_prereleases: bool = False
    optional: bool = False  # The tool itself accepts that nothing is found.
    excluded: tuple[str, ...] = ()


class ToolSettings(NamedTuple):
    tool: str
    path: str
    line: int
    tag_format: Template | None = None
    commit_message: Template | None = None
    own_copy: Setting | None = None
    listings: tuple[Listing, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def version(self) -> str | None:
        """The tool's own copy of the version. If it has fallen behind, the tool is out of use."""
        value = self.own_copy.value if self.own_copy else None
        return value if isinstance(value, str) else None


class Span(NamedTuple):
    """`text` is `line[start:end]`, in the decoded line. Lines count from 1, and end at LF, CRLF or CR."""

    path: str
    line: int
    start: int
    end: int
    text: str
    form: Form
    listed_at: str  # The setting that lists it, as in `setup.cfg:9`.
    skips_prereleases: bool = False
    own_copy: bool = False
    stale: bool = False  # It holds another version than the current one, which the tool would overwrite.
    doubt: str = ""  # Why a match of the tool's search may not be this package's version.


class Listed(NamedTuple):
    spans: tuple[Span, ...]
    notes: tuple[Note, ...]
