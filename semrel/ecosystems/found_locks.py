"""A project whose packages may be locked by path anywhere in the repository, as by an example."""

from collections.abc import Callable
from functools import cached_property

from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Lock, Project
from semrel.ecosystems.traits import Traits
from semrel.errors import FileError
from semrel.formats import decode


class SearchingProject(Project):
    """It looks for its lockfiles on first use, since most commands need none."""

    def __init__(self, traits: Traits, path: str, search: Callable[[Project], list[Lock]]) -> None:
        super().__init__(traits, path)
        self._search = search
        del self.locks

    @cached_property
    def locks(self) -> list[Lock]:  # type: ignore[override]
        return self._search(self)


def text_of(files: Files, path: str) -> str:
    """A lockfile's text, to tell without parsing it whether it names a package. Empty if it is no text."""
    try:
        return decode(path, files.read(path) or b"").text
    except FileError as error:
        files.skipped[path] = error
        return ""
