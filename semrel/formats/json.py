"""JSON, as npm reads it: strict, and the last of two equal keys wins."""

import json
import re
from typing import Any, NoReturn

from semrel.errors import FileError
from semrel.formats.decoding import line_at
from semrel.formats.document import Document, Span
from semrel.formats.limits import check_depth
from semrel.formats.quoting import escape

_GAP = re.compile(r"[ \t\r\n,:]*")
_STRING = r'"(?:[^"\\]++|\\.)*+"'

# Finds the end of a value at the C parser's speed, and keeps none of its objects.
_skim = json.JSONDecoder(object_pairs_hook=len).raw_decode


class JsonDocument(Document):
    _language = "JSON"

    def _parse(self, source: str) -> Any:
        def refuse(constant: str) -> NoReturn:
            found = next(m for m in re.finditer(f"{_STRING}|{constant}", source) if m[0] == constant)
            raise self._invalid(f"{constant} is not allowed", line_at(source, found.start()), "Quote it.")

        if not source or source.isspace():
            raise FileError(self.path, "is empty", "Restore its content, or delete it.")
        try:
            data = json.loads(source, parse_constant=refuse)
        except json.JSONDecodeError as error:
            raise self._explain(error) from None
        except ValueError:
            raise self._invalid("a number has too many digits", 1, "Quote it.") from None
        check_depth(self.path, data)
        return data

    def _explain(self, error: json.JSONDecodeError) -> FileError:
        before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
        if rest.startswith(("//", "/*", "#")):
            return self._invalid("comments are not allowed", error.lineno, "Remove the comment.")
        # Python 3.13 points at the comma, and earlier versions at the bracket.
        if "trailing comma" in error.msg or (before.endswith(",") and rest.startswith(("}", "]"))):
            line = error.lineno if rest.startswith(",") else line_at(before, len(before))
            return self._invalid("a trailing comma is not allowed", line, "Remove the comma.")
        if rest.startswith(("'", "\u201c", "\u201d")):
            return self._invalid("strings need straight double quotes", error.lineno, 'Use " instead.')
        if not rest:
            return self._invalid("it ends too early", error.lineno, "Restore the rest of it.")
        detail = error.msg.removesuffix(" at").removesuffix(" starting")
        return self._invalid(f"{detail[0].lower()}{detail[1:]} at column {error.colno}", error.lineno)

    def _locate(self) -> Span:
        return Span(self._after_gap(0), len(self._source.rstrip()))

    def _parts(self, span: Span) -> Any:
        source = self._source
        items: list[Any] = []
        start = self._after_gap(span.start + 1)
        while source[start] not in "]}":
            value, end = _skim(source, start)
            is_key = source[span.start] == "{" and len(items) % 2 == 0
            items.append(value if is_key else Span(start, end))
            start = self._after_gap(end)
        return dict(zip(items[::2], items[1::2], strict=True)) if source[span.start] == "{" else items

    def _after_gap(self, start: int) -> int:
        gap = _GAP.match(self._source, start)
        return gap.end() if gap else start

    def _spell(self, span: Span, old: str, value: str) -> str:
        return f'"{escape(value)}"'
