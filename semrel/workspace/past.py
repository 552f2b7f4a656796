"""What a place held at an earlier commit."""

from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Place
from semrel.ecosystems.schemes import same
from semrel.errors import FileError
from semrel.formats import MAX_BYTES, Document
from semrel.git.repository import Repository


class Past:
    def __init__(self, repository: Repository, files: Files) -> None:
        self.head = repository.head
        self._repository = repository
        self._files = files
        self._versions: dict[tuple[str, Place], str | None] = {}

    def version(self, place: Place, commit: str | None) -> str | None:
        """None where the file or the value was not there."""
        if commit is None:
            return None
        if (commit, place) not in self._versions:
            document = self.document(place.document, commit)
            found = document and isinstance(document.get(*place.key), str)
            self._versions[commit, place] = Place(document, place.key).version if document and found else None
        return self._versions[commit, place]

    def held(self, place: Place, commit: str | None, version: str) -> bool:
        then = self.version(place, commit)
        return then is not None and same(then, version, place.scheme)

    def agreed(self, one: Place, other: Place, commit: str | None) -> bool:
        first, second = self.version(one, commit), self.version(other, commit)
        return first is not None and second is not None and same(first, second, one.scheme, other.scheme)

    def document(self, document: Document, commit: str) -> Document | None:
        raw = self._repository.read(f"{commit}:{document.path}", MAX_BYTES + 1)
        try:
            return (
                None
                if raw is None
                else document
                if raw == document.raw
                else self._files.reread(document, raw)
            )
        except FileError:
            return None
