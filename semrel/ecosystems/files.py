"""The tracked files of one snapshot: the work tree, the index or a commit."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from semrel import formats
from semrel.ecosystems.folders import upwards
from semrel.errors import FileError
from semrel.formats import Document, Kind


class Files(ABC):
    """Paths are relative to the repository's root, with `/`. The root itself is `.`."""

    def __init__(self, paths: Collection[str]) -> None:
        self.paths = paths
        self.not_fetched: dict[str, FileError] = {}  # What was asked for, and a partial clone lacks.
        self.skipped: dict[str, FileError] = {}  # The optional files that could not be read.
        self._documents: dict[tuple[str, Kind, str | None], Document | FileError | None] = {}
        self._readings: dict[Document, tuple[Kind, str | None]] = {}
        self._marked: dict[tuple[str, ...], list[str]] = {}
        self._named: dict[str, dict[str, list[str]]] = {}
        self._subfolders: dict[str, dict[str, list[str]]] = {}

    @abstractmethod
    def read(self, path: str) -> bytes | None:
        """None where there is no such file."""

    @abstractmethod
    def resolve(self, path: str) -> str:
        """The file that a symbolic link leads to; any other path as it is."""

    def exists(self, path: str) -> bool:
        """False for a tracked file that was deleted from the work tree."""
        return path in self.paths

    def has_untracked(self, path: str) -> bool:
        return False

    def document(self, path: str, kind: Kind, pattern: str | None = None) -> Document | None:
        """The parsed file if it is tracked, the same object each time. Raises FileError."""
        return self.any_document(path, kind, pattern) if path in self.paths else None

    def any_document(self, path: str, kind: Kind, pattern: str | None = None) -> Document | None:
        request = (self.resolve(path), kind, pattern)
        if request not in self._documents:
            try:
                raw = self.read(request[0])
                found = None if raw is None else formats.load(request[0], raw, kind, pattern=pattern)
                self._documents[request] = found
                if found:
                    self._readings[found] = kind, pattern
            except FileError as error:
                self._documents[request] = error
        outcome = self._documents[request]
        if isinstance(outcome, FileError):
            raise outcome
        return outcome

    def reread(self, document: Document, raw: bytes) -> Document:
        """Another revision of a document, parsed in the same way."""
        kind, pattern = self._readings[document]
        return formats.load(document.path, raw, kind, pattern=pattern)

    def revised(self, document: Document, raw: bytes) -> Document:
        """A revision that is to be edited in turn."""
        revision = self.reread(document, raw)
        self._readings[revision] = self._readings[document]
        return revision

    def table(self, path: str, kind: Kind) -> Document | None:
        """A document that must hold keys and values, as every manifest does."""
        document = self.document(path, kind)
        if document and not isinstance(document.data, dict):
            raise FileError(document.path, "does not hold keys and values", "Restore it, or correct it.")
        return document

    def optional(self, path: str, kind: Kind) -> Document | None:
        """A document that is no manifest, so that a fault in it is not semrel's to report."""
        try:
            return self.document(path, kind)
        except FileError as error:
            self.skipped[path] = error
            return None

    def has_folder(self, folder: str) -> bool:
        return folder in self._all_folders

    def folders_with(self, *names: str) -> Sequence[str]:
        """A name may start with `*`, as `*.gemspec` does."""
        if names not in self._marked:
            spelled = (name for marker in names for name in self._names_like(marker))
            self._marked[names] = sorted(
                {folder for name in spelled for folder in self._folders.get(name, ())}
            )
        return self._marked[names]

    def named(self, folder: str, name: str) -> list[str]:
        """The paths of the files in a folder that have this name, which may start with `*`."""
        if not name.startswith("*"):
            return [path] if (path := name if folder == "." else f"{folder}/{name}") in self.paths else []
        if name not in self._named:
            found = self._named[name] = {}
            for spelled in sorted(self._names_like(name)):
                for home in self._folders[spelled]:
                    found.setdefault(home, []).append(spelled if home == "." else f"{home}/{spelled}")
        return self._named[name].get(folder, [])

    def _names_like(self, marker: str) -> list[str]:
        ending = marker[1:]
        return [name for name in self._folders if name.endswith(ending)] if marker[0] == "*" else [marker]

    def subfolders_with(self, name: str, parents: Iterable[str]) -> list[str]:
        """The folders directly within `parents` that hold a file of this name."""
        if name not in self._subfolders:
            within = self._subfolders[name] = {}
            for folder in self._folders.get(name, ()):
                if folder != ".":
                    within.setdefault(folder.rpartition("/")[0] or ".", []).append(folder)
        return [folder for parent in parents for folder in self._subfolders[name].get(parent, ())]

    @cached_property
    def _all_folders(self) -> set[str]:
        holding = {folder for found in self._folders.values() for folder in found}
        return {above for folder in holding for above in upwards(folder)}

    @cached_property
    def _folders(self) -> dict[str, list[str]]:
        folders: dict[str, list[str]] = {}
        for path in self.paths:
            folder, _, name = path.rpartition("/")
            folders.setdefault(name, []).append(folder or ".")
        return folders
