"""A changelog's text as lines, and edits to them that keep its byte order mark and line ends."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from semrel.notes.blocks import split_lines
from semrel.notes.outline import Heading, Outline, read_outline


class Edit(NamedTuple):
    """Replaces or removes one line, or inserts above `start` if `end` is the same."""

    start: int
    end: int
    lines: Sequence[str]


class Source(NamedTuple):
    bom: str
    newline: str
    lines: Sequence[str]  # with their ends
    outline: Outline
    rst: bool

    def text(self, start: int, end: int) -> list[str]:
        return [line.rstrip("\r\n") for line in self.lines[start:end]]

    def after(self, edits: Iterable[Edit]) -> "Source":
        if not (edits := list(edits)):
            return self
        lines = split_lines(edited(self, edits).removeprefix(self.bom))
        return self._replace(lines=lines, outline=read_outline(lines, rst=self.rst))


def read_source(text: str | None, path: str) -> Source:
    """`text` is None if the file does not exist yet. An empty file gets a title."""
    rst = path.lower().endswith(".rst")
    bom = "\ufeff" if text and text.startswith("\ufeff") else ""
    text = (text or "").removeprefix(bom)
    newline = max(("\n", "\r\n", "\r"), key=re.findall(r"\r\n?|\n", text).count)
    if not text.strip():
        text += ("Changelog\n=========\n" if rst else "# Changelog\n").replace("\n", newline)
    lines = split_lines(text)
    return Source(bom, newline, lines, read_outline(lines, rst=rst), rst)


def edited(source: Source, edits: Iterable[Edit]) -> str:
    """Of two insertions at one line, the first stays first."""
    lines: list[str] = []
    at = 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        lines += source.lines[at:start]
        if lines and not lines[-1].endswith(("\r", "\n")):
            lines[-1] += source.newline
        lines += [line + source.newline for line in new]
        if end > start and new:
            old = source.lines[start]
            lines[-1] = new[-1] + old[len(old.rstrip()) :]
        at = end
    return source.bom + "".join([*lines, *source.lines[at:]])


def reworded(heading: Heading, line: str) -> Iterator[Edit]:
    """A heading with a new line of text, and an underline that is long enough for it."""
    yield Edit(heading.line, heading.line + 1, [line])
    if 0 < len(heading.underline) < len(line):
        for rule in {heading.start, heading.end - 1} - {heading.line}:
            yield Edit(rule, rule + 1, [heading.underline[0] * len(line)])


def set_apart(source: Source, at: int, lines: Sequence[str], spacing: int) -> Edit:
    """An insertion with blank lines between it and its neighbours."""
    before = source.lines[at - 1] if at else ""
    above = [""] if before.strip() and not before.startswith("<!--") else []
    return Edit(at, at, [*above, *lines, *([""] * spacing if at < len(source.lines) else [])])
