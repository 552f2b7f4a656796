"""A lockfile read by its indents: Yarn's has keys that must change, and Bun's is no strict JSON."""

import re
from collections.abc import Iterator
from functools import cached_property

from semrel.ecosystems.model import Place
from semrel.ecosystems.npm.locks import NodeLock
from semrel.formats import Document

_FIELD = r' *(?:"([^"]*)"|([^\s":]+)): ?"?(.*?)"?,?'


class OutlineLock(NodeLock):
    @cached_property
    def lines(self) -> Document:
        document = self.files.any_document(self.path, "lines")
        assert document
        return document

    def fields(self, above: int | None) -> dict[str, int]:
        """The line of each key that stands directly under the line `above`."""
        return {field(self.lines.data[n])[0]: n for n in children(self.lines.data, above)}

    def value(self, line: int, text: str) -> Place | None:
        """The place of `text` at the end of a line's value, which may start with Yarn's `npm:`."""
        written: str = self.lines.data[line]
        if field(written)[1] not in (text, f"npm:{text}"):
            return None
        before, _, after = written.rpartition(text) if text else (written, "", "")
        return Place(self.lines, (line,), before=before, after=after)


def field(line: str) -> tuple[str, str]:
    """A line's key and value, without quotes."""
    found = re.fullmatch(_FIELD, line)
    return (found[2] or found[1], found[3]) if found else ("", "")


def children(lines: list[str], above: int | None) -> Iterator[int]:
    if above is None:
        return
    depth = _indent(lines[above])
    for n in range(above + 1, len(lines)):
        if _indent(lines[n]) <= depth:
            return
        if _indent(lines[n]) == depth + 2:
            yield n


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))
