"""Java's properties files, such as gradle.properties. The last of two equal keys wins."""

import re
from collections.abc import Iterator
from typing import Any

from semrel.formats.decoding import line_at
from semrel.formats.document import Key, Span
from semrel.formats.limits import MAX_SOURCE_BYTES, check_size
from semrel.formats.templates import TemplateDocument

_JOIN = r"\\\r?\n[ \t\f]*+"
_BLANKS = rf"(?:[ \t\f]|{_JOIN})*+"
_ENTRY = (
    rf"[#!][^\r\n]*|(?=[^ \t\f\r\n])(?P<key>(?:{_JOIN}|\\.|[^ \t\f\r\n=:\\])*+){_BLANKS}[=:]?{_BLANKS}"
    rf"(?P<value>(?:{_JOIN}|\\.|[^\r\n\\])*+)\\?"
)
_LETTERS = {"t": "\t", "n": "\n", "r": "\r", "f": "\f"}


class PropertiesDocument(TemplateDocument):
    """As in Java, blanks and `# text` after a value are part of it."""

    _language = "Java properties"
    _has_escapes = False

    def variable(self, name: str) -> Key | None:
        return (name,) if name in self.data else None

    def _parse(self, source: str) -> Any:
        check_size(self.path, self.raw, MAX_SOURCE_BYTES)
        if conflict := self._conflict():
            raise conflict
        return {self._read(entry, "key"): self._read(entry, "value") for entry in _entries(source)}

    def _locate(self) -> Span:
        entries = _entries(self._source)
        return Span(0, 0, {self._read(entry, "key"): Span(*entry.span("value")) for entry in entries})

    def _read(self, entry: re.Match[str], part: str) -> str:
        def unescaped(escape: re.Match[str]) -> str:
            if escape[1] == "u":
                line = line_at(entry.string, entry.start())
                raise self._invalid(r"\u needs four hexadecimal digits", line, r"Write a backslash as \\.")
            return chr(int(escape[1][1:], 16)) if len(escape[1]) > 1 else _LETTERS.get(escape[1], escape[1])

        if "\\" not in entry[part]:
            return entry[part]
        joined = re.sub(rf"{_JOIN}|(\\.)", r"\1", entry[part])
        return re.sub(r"\\(u[0-9a-fA-F]{4}|.)", unescaped, joined)

    def _spell(self, span: Span, old: str, value: str) -> str:
        separator = "" if self.text[span.start - 1] in " \t\f=:" or old else "="
        return separator + value.replace("\\", "\\\\")


def _entries(source: str) -> Iterator[re.Match[str]]:
    return (entry for entry in re.finditer(_ENTRY, source) if entry["key"] is not None)
