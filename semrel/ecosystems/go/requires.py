"""Which `require` lines on a module of this repository follow its release."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import NewRelease, Place, list_at, table_at
from semrel.formats import Document

_NOT_OURS = frozenset({"vendor", "testdata", "node_modules"})


class Line(NamedTuple):
    """One go.mod's requirement on the module `name`."""

    document: Document
    name: str

    @property
    def folder(self) -> str:
        return folders.parent(self.document.path)

    @property
    def place(self) -> Place:
        return Place(self.document, ("require", self.name, 0, 0), before="v")

    @property
    def places(self) -> list[Place]:
        """With each `replace` that applies to the required version alone."""
        required = f"v{self.place.text}"
        return [
            Place(self.document, (directive, self.name, position, 0), before="v")
            for directive in ("require", "replace")
            for position, words in enumerate(list_at(self.document, directive, self.name))
            if words[:1] == [required]
        ]

    @property
    def is_local(self) -> bool:
        """Whether a `replace` leads to a folder, so that Go needs no download and no checksum."""
        return any(
            words[-1].startswith(".") and words[0] in ("=>", f"v{self.place.text}")
            for words in list_at(self.document, "replace", self.name)
            if words
        )

    def notices(self, files: Files) -> Iterator[str]:
        where = "" if self.folder == "." else f" in {self.folder}"
        sums, vendored = (folders.join(self.folder, name) for name in ("go.sum", "vendor/modules.txt"))
        if not self.is_local and self.name.encode() + b" v" in (files.read(sums) or b""):
            yield f"{sums} needs a checksum of the new release. After the push, run{where}: go mod tidy"
        if vendored in files.paths:
            yield f"{vendored} cannot be edited safely. To bring it up to date, run{where}: go mod vendor"


def module_name(document: Document | None) -> str:
    return next(iter(table_at(document, "module")), "")


def following(files: Files, name: str, release: NewRelease) -> dict[Line, str]:
    """The lines that get the new version, each with the reason. Placeholders (`v0.0.0-…`) never do."""
    modules = list(_modules(files))
    own = {module_name(document) for document in modules}
    lines = [line for document in modules for line in _lines(document, [name])]
    habits = {line: _habit(line, own, release) for line in lines}
    usual = True in habits.values() or False not in habits.values()
    found = {}
    for line, followed in habits.items():
        if followed:
            found[line] = "this go.mod required the new version at the last release too"
        elif followed is None and usual and line.is_local and _is_current(line, release):
            found[line] = "this go.mod is new since the last release, and is built with the module's folder"
    return _with_dependents(found, lines)


def _modules(files: Files) -> Iterator[Document]:
    """Examples and tools too. One that does not parse is a fault only if it is a package."""
    for folder in files.folders_with("go.mod"):
        if _NOT_OURS.isdisjoint(folder.split("/")):
            yield from filter(None, [files.optional(folders.join(folder, "go.mod"), "gomod")])


def _lines(document: Document, names: Sequence[str]) -> Iterator[Line]:
    for name in names:
        version = document.get("require", name, 0, 0)
        if version and version.startswith("v") and not version.startswith("v0.0.0"):
            yield Line(document, name)


def _habit(line: Line, own: set[str], release: NewRelease) -> bool | None:
    """Whether a line of its file followed the last release. None if it had no line to show that.

    Lines on other modules count only where the line itself is free to move, needing no checksum.
    """
    names = [name for name in table_at(line.document, "require") if name in own]
    asked = _lines(line.document, names) if line.is_local else [line]
    answers = {release.followed(one.place) for one in asked}
    return True in answers or (False if False in answers else None)


def _is_current(line: Line, release: NewRelease) -> bool:
    """A module that others fetch must require what it was built with. An example is free to trail."""
    aside = line.folder != "." and (folders.is_doubtful(line.folder) or "internal" in line.folder.split("/"))
    return line.place.text == release.last_version or not aside


def _with_dependents(found: dict[Line, str], lines: Sequence[Line]) -> dict[Line, str]:
    """Go refuses a go.mod that requires less than a module which it takes from a folder does."""
    queue, found = list(found), dict(found)
    for raised in queue:
        through = module_name(raised.document)
        for line in lines:
            uses = line.document.get("require", through, 0, 0) and Line(line.document, through).is_local
            if uses and line not in found:
                found[line] = f"it uses {through}, which now requires that version"
                queue.append(line)
    return found
