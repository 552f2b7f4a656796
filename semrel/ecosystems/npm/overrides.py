"""The overrides of npm, pnpm and Bun, and Yarn's resolutions, whatever the form of their keys."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Place, table_at, text_at
from semrel.formats import Document, Key

SECTION = ("overrides",)

_NAME = r"(?:@[\w.-]+/)?[\w.-]+"
# A range ends where the next name starts: after pnpm's `>`, or after Yarn's `/`. A path may hold a `/` too.
_STEP = rf"({_NAME})(?:@(workspace:[\w.][^>@]*(?=/{_NAME}(?:@|$))|(?:[^>/]|(?<=[@ |])>)*))?"


class Selector(NamedTuple):
    """`name@range`, within the key at `key`. The range starts at `start` of that key's text."""

    name: str
    range: str
    key: Key
    start: int

    def place(self, files: Files, document: Document) -> Place | None:
        """Where the range is written. A lockfile may pass its own document, and repeat the key."""
        keys, text = files.any_document(document.path, "keys"), str(self.key[-1])
        if not (keys and self.range):
            return None
        end = document.line(self.key)
        found = [n for n, key in enumerate(keys.data) if key == text and keys.line((n,)) <= end]
        before, after = text[: self.start], text[self.start + len(self.range) :]
        return Place(keys, (found[-1],), before=before, after=after) if found else None


class Override(NamedTuple):
    """`selectors` lead from a parent, if there is any, to the dependency that gets the value."""

    selectors: tuple[Selector, ...]
    value: Place
    referred: Place | None = None  # Where the value is `$name`: the root's own range on that name.

    @property
    def target(self) -> Selector:
        return self.selectors[-1]

    @property
    def parent(self) -> Selector | None:
        return self.selectors[-2] if len(self.selectors) > 1 else None


def read(root: Document | None, pnpm: Document | None) -> list[Override]:
    tables = (
        (root, ("overrides",)),
        (root, ("resolutions",)),
        (root, ("pnpm", "overrides")),
        (pnpm, SECTION),
    )
    found = (override for document, key in tables if document for override in _within(document, key, ()))
    return [override._replace(referred=_referred(root, override.value.text)) for override in found]


def _referred(root: Document | None, text: str) -> Place | None:
    sections = ("dependencies", "devDependencies", "optionalDependencies") if text.startswith("$") else ()
    return next(
        (Place(root, (one, text[1:])) for one in sections if root and text_at(root, one, text[1:])), None
    )


def _within(document: Document, table: Key, above: tuple[Selector, ...]) -> Iterator[Override]:
    """npm nests its tables, and writes the value for the parent itself under `.`."""
    for name, value in table_at(document, *table).items():
        key = (*table, name)
        steps = () if name == "." else re.finditer(_STEP, name)
        selectors = (*above, *(Selector(step[1], step[2] or "", key, step.start(2)) for step in steps))
        if isinstance(value, dict):
            yield from _within(document, key, selectors)
        elif isinstance(value, str) and selectors:
            yield Override(selectors, Place(document, key))
