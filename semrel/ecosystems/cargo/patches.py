"""The `[patch]` tables of a workspace's root, and of Cargo's configuration."""

from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import table_at, text_at
from semrel.formats import Document


class Patch(NamedTuple):
    """Its path starts from the folder `start`."""

    document: Document
    start: str
    section: tuple[str, ...]
    alias: str

    @property
    def name(self) -> str:
        return text_at(self.document, *self.section, self.alias, "package") or self.alias

    @property
    def folder(self) -> str | None:
        path = text_at(self.document, *self.section, self.alias, "path")
        return folders.join(self.start, path) if path else None


def read_patches(files: Files, folder: str, root: Document) -> list[Patch]:
    """In the order in which Cargo prefers them: the nearest configuration first, and the manifest last."""
    sources = [
        (document, above)
        for above in folders.upwards(folder)
        for name in (".cargo/config", ".cargo/config.toml")
        if (path := folders.join(above, name)) in files.paths and b"patch" in (files.read(path) or b"")
        if (document := files.document(path, "toml"))
    ]
    return [
        Patch(document, start, ("patch", registry), alias)
        for document, start in (*sources, (root, folder))
        for registry in table_at(document, "patch")
        for alias in table_at(document, "patch", registry)
    ]
