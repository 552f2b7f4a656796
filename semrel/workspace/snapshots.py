"""The three sources of files: the work tree, the index and a commit."""

import os
import stat
from collections.abc import Mapping

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.errors import FileError, NotFetched
from semrel.formats import MAX_BYTES, limits
from semrel.git.repository import Entry, Repository

_LINK = "120000"
_SUBMODULE = "160000"
_LINK_HOPS = 8


class Stored(Files):
    """Files as git holds them, in the index or in a commit."""

    def __init__(self, repository: Repository, entries: Mapping[str, Entry]) -> None:
        super().__init__(entries)
        self.repository = repository
        self.entries = entries

    def read(self, path: str) -> bytes | None:
        entry = self.entries.get(path)
        if entry is None or entry.mode == _SUBMODULE:
            return None
        try:
            raw = self.repository.read(entry.sha, MAX_BYTES + 1)
        except MemoryError:
            raise limits.out_of_memory(path) from None
        if raw is None and not self.repository.partial:
            raise FileError(path, f"is missing from git's objects, as {entry.sha[:7]}", "Run: git fsck")
        if raw is None:
            cause = "was not read: this is a partial clone, and the file has not been fetched"
            raise self.not_fetched.setdefault(path, NotFetched(path, cause, self.repository.refetch))
        return raw

    def is_plain_file(self, path: str) -> bool:
        return path in self.entries and self.entries[path].mode not in (_LINK, _SUBMODULE)

    def resolve(self, path: str) -> str:
        for _ in range(_LINK_HOPS):
            if path not in self.entries or self.entries[path].mode != _LINK:
                break
            path = folders.join(folders.parent(path), os.fsdecode(Stored.read(self, path) or b""))
        return path


class WorkTree(Stored):
    """Tracked files as they are on disk. With `untracked`, a lockfile that git ignores is seen too."""

    def __init__(self, repository: Repository, *, untracked: bool = False) -> None:
        super().__init__(repository, repository.index())
        self._untracked = untracked
        self._root = os.fspath(repository.root)

    def read(self, path: str) -> bytes | None:
        place = os.path.join(self._root, path)
        try:
            status = os.stat(place)
            if not stat.S_ISREG(status.st_mode):
                return None
            if status.st_size > MAX_BYTES:
                raise limits.too_large(path, MAX_BYTES)
            with open(place, "rb") as file:
                return file.read(status.st_size + 1)
        except (FileNotFoundError, NotADirectoryError):
            return super().read(path) if self._left_out(path) else None
        except MemoryError:
            raise limits.out_of_memory(path) from None
        except OSError as error:
            raise FileError(path, f"cannot be read: {error.strerror}", "Check its permissions.") from None

    def resolve(self, path: str) -> str:
        place = os.path.join(self._root, path)
        if not os.path.islink(place):
            return super().resolve(path)  # Where links are switched off, git checks one out as its text.
        target = os.path.relpath(os.path.realpath(place), self._root).replace(os.sep, "/")
        return path if target.startswith("../") else target

    def is_plain_file(self, path: str) -> bool:
        return super().is_plain_file(path) and not os.path.islink(os.path.join(self._root, path))

    def exists(self, path: str) -> bool:
        return path in self.paths and (self._left_out(path) or os.path.isfile(os.path.join(self._root, path)))

    def has_untracked(self, path: str) -> bool:
        return self._untracked and path not in self.paths and os.path.isfile(os.path.join(self._root, path))

    def _left_out(self, path: str) -> bool:
        return path in self.entries and self.entries[path].skipped
