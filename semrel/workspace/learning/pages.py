"""A file's lines now and at past commits, each read once."""

from functools import cached_property

from semrel import formats
from semrel.ecosystems import folders
from semrel.errors import FileError
from semrel.formats import MAX_BYTES
from semrel.workspace.learning.matching import Matching
from semrel.workspace.learning.mentions import Page
from semrel.workspace.workspace import Workspace


class FileHistory:
    """`gone` are the paths that past releases had and the present lacks: the file may have been moved."""

    def __init__(self, workspace: Workspace, path: str, now: Page, gone: list[str]) -> None:
        self.path = path
        self.now = now
        self._workspace = workspace
        self._gone = gone
        self._matchings: dict[str, Matching | None] = {}

    def since(self, commit: str) -> Matching | None:
        """None if the file was not there."""
        if commit not in self._matchings:
            raw = self.raw_at(commit)
            then = None if raw is None else page_of(self.path, raw)
            self._matchings[commit] = Matching(self.now, then) if then else None
        return self._matchings[commit]

    def raw_at(self, commit: str) -> bytes | None:
        found = (self._workspace.past.read(commit, path) for path in (self.path, *self._moved_from))
        return next((raw for raw in found if raw is not None), None)

    @cached_property
    def _moved_from(self) -> list[str]:
        namesakes = [path for path in self._gone if folders.base(path) == folders.base(self.path)]
        return namesakes if len(namesakes) == 1 else []


def page_of(path: str, raw: bytes) -> Page | None:
    """None for a file that is binary or too large."""
    try:
        return Page(formats.load(path, raw, "lines").data) if len(raw) <= MAX_BYTES else None
    except FileError:
        return None


def line_number(path: str, raw: bytes, row: int) -> int:
    return formats.load(path, raw, "lines").line((row,))
