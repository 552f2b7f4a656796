"""Follows a gemspec's values to where they are written."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from semrel.ecosystems import folders, linked_versions
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, Place, list_at, table_at, text_at
from semrel.ecosystems.ruby.schemes import GEM, RUBY
from semrel.formats import Document
from semrel.formats.static_values import Link

_VERSION_FILES = ("version.rb", "gem_version.rb")
_MOST_LOADED = 50
_MOST_LINKS = 8


class Gemspec:
    def __init__(self, files: Files, path: str, document: Document) -> None:
        self.folder = folders.parent(path)
        self.document = document
        self.name = text_at(document, "name") or folders.base(path).removesuffix(".gemspec") or "."
        self.dependencies: list[dict[str, Any]] = list_at(document, "dependencies")
        self._files = files

    @cached_property
    def source(self) -> Place | None:
        """None for a version that is computed."""
        place = self._follow(self.document, "version")
        return place and _with_scheme(place)

    def source_of(self, value: object) -> Place | None:
        """Where the version is written that a dependency's range is made from."""
        if not isinstance(value, Link):
            return None
        return self.source if value.kind == "version" else self._linked(value, _MOST_LINKS)

    def copies(self) -> Iterator[Copy]:
        """Where the gemspec names no constant, the code may still have one for the version."""
        if self.source is None or self.source.key[0] == "constants":
            return
        for path in self._usual_files():
            document = self._files.optional(path, "ruby")
            constants = table_at(document, "constants")
            names = (name for name, value in constants.items() if isinstance(value, str) and RUBY.read(value))
            name = next(
                (name for name in names if name.upper().endswith(("::VERSION", "::VERSION::STRING"))), ""
            )
            if document and name:
                own = _letters(name.upper().partition("::VERSION")[0]) == _letters(self.name)
                yield Copy(
                    _with_scheme(Place(document, ("constants", name))), "always" if own else "while-equal"
                )

    def _follow(self, document: Document, *key: str, links: int = _MOST_LINKS) -> Place | None:
        value = document.get(*key)
        if isinstance(value, Link):
            return self._linked(value, links - 1) if links and not value.prefix else None
        return Place(document, key) if isinstance(value, str) else None

    def _linked(self, link: Link, links: int) -> Place | None:
        if link.kind == "search":
            return self._searched(link, links)
        if link.kind != "constant":
            return linked_versions.in_file(self._files, link)
        for document in self._loaded():
            for name in (name + method for name in link.names for method in ("", ".to_s")):
                if name in table_at(document, "constants"):
                    return self._follow(document, "constants", name, links=links)
        return None

    def _searched(self, link: Link, links: int) -> Place | None:
        """Only if one constant has the name, so that the search can find no other."""
        paths = [link.path] if link.path else self._usual_files()
        found = [
            (document, name)
            for document in (self._files.document(path, "ruby") for path in paths)
            for name in table_at(document, "constants")
            if document and name.split("::")[-1] in link.names
        ]
        return self._follow(found[0][0], "constants", found[0][1], links=links) if len(found) == 1 else None

    def _loaded(self) -> Iterator[Document]:
        """The files that the gemspec loads, then those that a load path of its own would lead to."""
        yield self.document
        paths = [f"{path}.rb" for path in list_at(self.document, "loads")] + self._version_files()
        seen: set[str] = set()
        for path in paths:
            if path in self._files.paths and path not in seen and len(seen) < _MOST_LOADED:
                seen.add(path)
                if document := self._files.document(path, "ruby"):
                    yield document
                    paths += [f"{path}.rb" for path in list_at(document, "loads")]

    def _usual_files(self) -> list[str]:
        """Where gems keep a constant for their version."""
        main = (
            folders.join(self.folder, f"lib/{name}.rb") for name in (self.name, self.name.replace("-", "/"))
        )
        return list(dict.fromkeys([*self._version_files(), *main]))

    def _version_files(self) -> list[str]:
        lib = folders.join(self.folder, "lib")
        homes = [
            home for home in self._files.folders_with(*_VERSION_FILES) if f"{home}/".startswith(f"{lib}/")
        ]
        own = (home for home in homes if not folders.is_side_folder(f"{home}/file", lib, public=True))
        return [path for home in own for name in _VERSION_FILES for path in self._files.named(home, name)]


def read_gemspec(files: Files, path: str) -> Gemspec | None:
    document = files.document(path, "ruby")
    return Gemspec(files, path, document) if document else None


def _with_scheme(place: Place) -> Place:
    """A prerelease that is written with a dash goes on so, or it would sort elsewhere."""
    if place.path.endswith(".json"):  # It is npm's file, and npm needs SemVer.
        return place
    return place._replace(scheme=GEM if "-" in place.text else RUBY)


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))
