"""What all formats share: look-up, line numbers, and edits that are checked by parsing them again."""

import re
from abc import ABC, abstractmethod
from array import array
from bisect import bisect_right
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from semrel.errors import FileError
from semrel.formats.decoding import LEGACY_BYTE, SAVE_AS_UTF8, Text, decode, line_at, readable
from semrel.formats.limits import out_of_memory, too_deep

Key = tuple[str | int, ...]

_MISSING = object()
_BY_HAND = "Change it by hand."


class Span:
    """Where a value is written. `parts` has the spans within a table or list, once they are known."""

    __slots__ = ("end", "parts", "start")

    def __init__(self, start: int, end: int, parts: Any = None) -> None:
        self.start = start
        self.end = end
        self.parts = parts


class Document(ABC):
    """A parsed file. A format supplies `_parse`, `_locate` and `_spell`."""

    _language: str
    _has_escapes = True

    def __init__(self, path: str, raw: bytes) -> None:
        self.path = path
        self.raw = raw
        self._saved = self._decode()
        self.text = self._saved.text
        # With a backslash as its second byte, a character would hide the quote that ends its string.
        if self._has_escapes and (fault := self._double_byte_fault(r"""\\["'\\]""")):
            raise fault
        try:
            self._source = readable(self.text, self._saved.legacy)
            self.data: Any = self._parse(self._source)
        except FileError as error:
            raise self._conflict() or self._double_byte_fault(r"[\\\[\]{}]", error.line) or error from None
        except RecursionError:
            raise too_deep(path) from None
        except MemoryError:
            raise out_of_memory(path) from None

    def get(self, *key: str | int) -> Any:
        """The value at `key`, or None where a step is missing or of the wrong type."""
        value = _follow(self.data, key)
        return None if value is _MISSING else value

    def line(self, key: Key) -> int:
        """The line of the value, else of its nearest ancestor, else 1."""
        while key and _follow(self.data, key) is _MISSING:
            key = key[:-1]
        try:
            return bisect_right(self._line_starts, self._span(key).start) + 1 if key else 1
        except MemoryError:
            raise out_of_memory(self.path) from None

    def offsets(self, key: Key) -> tuple[int, int]:
        """Where the value starts and ends in `text`, with its quotes."""
        span = self._span(key)
        return span.start, span.end

    def replace(self, changes: Mapping[Key, str]) -> bytes:
        """The file with these scalars changed and every other byte as it was."""
        changes = {key: value for key, value in changes.items() if self._scalar(key) != value}
        if not changes:
            return self.raw
        try:
            text = self._splice(changes)
            self._verify(text, changes)
        except MemoryError:
            raise out_of_memory(self.path) from None
        return self._saved.encode(text)

    @abstractmethod
    def _parse(self, source: str) -> Any:
        """The data, from the real parser."""

    @abstractmethod
    def _locate(self) -> Span:
        """The span of the whole, in `_source`."""

    @abstractmethod
    def _spell(self, span: Span, old: str, value: str) -> str:
        """`value` in the style of `old`, the text that it replaces."""

    def _parts(self, span: Span) -> Any:
        """The spans within a table or list that `_locate` did not enter."""
        return span.parts

    def _decode(self) -> Text:
        return decode(self.path, self.raw)

    def _intended(self, changes: Mapping[Key, str]) -> Mapping[Key, str]:
        return changes

    def _invalid(self, detail: str, line: int, remedy: str = "Correct the syntax there.") -> FileError:
        if pasted := re.search("[\xa0\u200b\u202f\ufeff]", self._line_text(line)):
            remedy = (
                f"{remedy} The line holds an invisible U+{ord(pasted[0]):04X}, which is not a plain space."
            )
        return FileError(self.path, f"is not valid {self._language}: {detail}", remedy, line)

    def _line_text(self, line: int) -> str:
        return "".join(re.split(r"\r\n?|\n", self.text, maxsplit=line)[line - 1 : line])

    def _conflict(self) -> FileError | None:
        marker = "<<<<<<<" in self.text and re.search(r"(?<![^\r\n])<{7}(?!\S)", self.text)
        if not marker:
            return None
        line = line_at(self.text, marker.start())
        return FileError(self.path, "has merge-conflict markers", "Resolve the conflict.", line)

    def _double_byte_fault(self, trail: str, line: int | None = None) -> FileError | None:
        """Shift-JIS, GBK and Big5 have characters whose second byte looks like ASCII syntax."""
        if not self._saved.legacy:
            return None
        scope = self.text if line is None else self._line_text(line)
        found = re.search(rf"[^\0-\x7f]{trail}", scope)
        if not found:
            return None
        cause = (
            "is not UTF-8, and has a character that reads as syntax (as happens in Shift-JIS, GBK and Big5)"
        )
        return FileError(self.path, cause, SAVE_AS_UTF8, line or line_at(scope, found.start()))

    @cached_property
    def _root(self) -> Span:
        return self._locate()

    @cached_property
    def _line_starts(self) -> "array[int]":
        return array("L", map(re.Match.end, re.finditer("\n", self._source)))

    def _span(self, key: Key) -> Span:
        span = self._root
        for step in key:
            if span.parts is None:
                span.parts = self._parts(span)
            span = span.parts[step]
        return span

    def _scalar(self, key: Key) -> Any:
        value = _follow(self.data, key)
        if value is _MISSING or isinstance(value, dict | list):
            raise FileError(self.path, f"has no single value at {_name(key)}", _BY_HAND, self.line(key))
        return value

    def _splice(self, changes: Mapping[Key, str]) -> str:
        edits = {self._span(key): value for key, value in changes.items()}
        pieces: list[str] = []
        done = 0
        for span in sorted(edits, key=lambda span: span.start):
            old = self.text[span.start : span.end]
            new = self._spell(span, old, edits[span])
            if self._saved.legacy:
                for byte in set(re.findall(LEGACY_BYTE, old)):
                    new = new.replace(readable(byte, legacy=True), byte)
            pieces += self.text[done : span.start], new
            done = span.end
        return "".join([*pieces, self.text[done:]])

    def _verify(self, text: str, changes: Mapping[Key, str]) -> None:
        expected = _changed(self.data, self._intended(changes))
        try:
            stray = _difference(expected, self._parse(readable(text, self._saved.legacy)))
        except FileError:
            stray = ()
        if stray is None:
            return
        key = stray if stray in changes else next(iter(changes))
        if stray not in changes and not isinstance(self.get(*stray), dict | list):
            cause = f"cannot be edited: {_name(stray)} shares its text with a value that changes"
            raise FileError(self.path, cause, "Write the value out in each place.", self.line(stray))
        cause = f"cannot be edited: {_name(key)} would not read back as {changes[key]!r}"
        raise FileError(self.path, cause, _BY_HAND, self.line(key))


def _name(key: Key) -> str:
    return repr(".".join(map(str, key)))


def _follow(value: Any, key: Key) -> Any:
    for step in key:
        if isinstance(value, dict):
            value = value.get(step, _MISSING)
        elif isinstance(value, list) and isinstance(step, int) and 0 <= step < len(value):
            value = value[step]
        else:
            return _MISSING
    return value


def _changed(data: Any, changes: Mapping[Key, str]) -> Any:
    """A copy of `data` with `changes`, which shares all that they do not touch."""
    if () in changes:
        return changes[()]
    within: dict[str | int, dict[Key, str]] = {}
    for key, value in changes.items():
        within.setdefault(key[0], {})[key[1:]] = value
    copy = data.copy()
    for step, inner in within.items():
        copy[step] = _changed(data[step], inner)
    return copy


def _difference(left: Any, right: Any) -> Key | None:
    """The first key at which the two differ."""
    if left is right or left == right:
        return None
    if isinstance(left, list) and isinstance(right, list):
        left, right = dict(enumerate(left)), dict(enumerate(right))
    if isinstance(left, dict) and isinstance(right, dict) and left.keys() == right.keys():
        for step in left:
            if (rest := _difference(left[step], right[step])) is not None:
                return (step, *rest)
    return ()
