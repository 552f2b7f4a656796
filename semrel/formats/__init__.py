"""Read a file as it was saved, find where a value is written, and change that value alone."""

from importlib import import_module

from semrel.formats.bindings import COMPUTED, Imported, Reference
from semrel.formats.decoding import Text, decode
from semrel.formats.document import Document, Key
from semrel.formats.limits import MAX_BYTES

__all__ = [
    "COMPUTED",
    "MAX_BYTES",
    "Document",
    "Imported",
    "Key",
    "Kind",
    "Reference",
    "Text",
    "decode",
    "load",
]

Kind = str  # A module of this package: "json" has a JsonDocument.


def load(path: str, raw: bytes, kind: Kind, *, pattern: str | None = None) -> Document:
    """Parse `raw`, or raise FileError. `path` only names the file in messages; `pattern` is for text."""
    if kind == "text" and pattern is not None:
        from semrel.formats.pattern import PatternDocument

        return PatternDocument(path, raw, pattern)
    reader: type[Document] = getattr(import_module(f"{__name__}.{kind}"), f"{kind.title()}Document")
    return reader(path, raw)
