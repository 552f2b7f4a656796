"""What a place held at an earlier commit."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Place, text_at
from semrel.ecosystems.schemes import same
from semrel.errors import FileError, ReleaseError
from semrel.formats import MAX_BYTES, Document
from semrel.git.repository import Repository
from semrel.workspace.tags.index import Tag

_COMMIT_HEADER = 4096


class Past:
    """What a partial clone lacks is refused if `strict`, and else noted in `not_fetched`."""

    def __init__(self, repository: Repository, files: Files, commit: str | None, *, strict: bool) -> None:
        self.head = commit
        self.not_fetched: dict[str, None] = {}
        self._strict = strict
        self.shallow = repository.shallow
        self.repository = repository
        self._files = files
        self._versions: dict[tuple[str, Place], str | None] = {}
        self._roots: dict[tuple[str, str], Document | None] = {}

    @cached_property
    def graph(self) -> dict[str, list[str]]:
        """The parents of each commit, up to the one that the files stand on."""
        from semrel.git.log import graph

        return graph(self.repository, filter(None, [self.head]))

    def version(self, place: Place, commit: str | None) -> str | None:
        """None where the file or the value was not there."""
        if commit is None:
            return None
        if (commit, place) not in self._versions:
            document = self.document(place.document, commit) or self._before_move(place, commit)
            found = document and isinstance(document.get(*place.key), str)
            self._versions[commit, place] = Place(document, place.key).version if document and found else None
        return self._versions[commit, place]

    def held(self, place: Place, commit: str | None, version: str) -> bool:
        then = self.version(place, commit)
        return then is not None and same(then, version, place.scheme)

    def kept_up(self, place: Place, tags: Iterable[Tag]) -> bool:
        """Whether the place had the version of each tag at which it existed, and existed at some."""
        existed = False
        for tag in tags:
            if self.version(place, tag.commit):
                if not self.held(place, tag.commit, tag.number.text):
                    return False
                existed = True
        return existed

    def stood_still(self, place: Place, tags: Sequence[Tag]) -> bool:
        """Whether the place had its present version already at a lower release, and so is equal by chance."""
        number = place.number
        lower = (
            tag for tag in reversed(tags) if number and tag.reachable and tag.number.release < number.release
        )
        return any(self.held(place, tag.commit, place.version) for tag in islice(lower, 1))

    def agreed(self, one: Place, other: Place, commit: str | None) -> bool:
        first, second = self.version(one, commit), self.version(other, commit)
        return first is not None and second is not None and same(first, second, one.scheme, other.scheme)

    def time(self, commit: str) -> int:
        """When the commit was made, in seconds; 0 if that cannot be told."""
        header = self.repository.read(commit, _COMMIT_HEADER) or b""
        stamp = re.search(rb"(?m)^committer .*> ([0-9]+) ", header)
        return int(stamp[1]) if stamp else 0

    def document(self, document: Document, commit: str) -> Document | None:
        return self._read(document, commit, document.path)

    def _before_move(self, place: Place, commit: str) -> Document | None:
        """The root's manifest, if it was this package's before the repository became a workspace."""
        name_key = (*place.key[:-1], "name")
        name, file = text_at(place.document, *name_key), folders.base(place.path)
        if not name:
            return None
        if (commit, file) not in self._roots:
            self._roots[commit, file] = self._read(place.document, commit, file)
        root = self._roots[commit, file]
        return root if text_at(root, *name_key) == name else None

    def read(self, commit: str, path: str, *, needed: bool = True) -> bytes | None:
        """None where the file was not there."""
        raw = self.repository.read(f"{commit}:{path}", MAX_BYTES + 1)
        if raw is None and needed and self.repository.lacks(commit, path):
            if self.repository.fetched(f"{commit}:{path}"):
                return self.repository.read(f"{commit}:{path}", MAX_BYTES + 1)
            if not self.repository.partial:
                raise ReleaseError(f"git's copy of {path} at {commit[:7]} is missing.", "Run: git fsck")
            if self._strict:
                self.repository.require_whole(f"what {path} held at {commit[:7]}")
            self.not_fetched[path] = None
        return raw

    def _read(self, like: Document, commit: str, path: str) -> Document | None:
        raw = self.read(commit, path)
        if raw is None:
            return None
        try:
            return like if raw == like.raw else self._files.reread(like, raw)
        except FileError:
            return None
