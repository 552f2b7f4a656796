"""TOML 1.1, which Cargo and uv accept and `tomllib` before Python 3.15 does not."""

import math
import re
from typing import Any

import tomli

from semrel.formats.document import Document, Span
from semrel.formats.limits import MAX_DEPTH, check_depth, too_deep
from semrel.formats.quoting import escape

_KEY_PART = r"""[A-Za-z0-9_-]+|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*'"""


class TomlDocument(Document):
    _language = "TOML"

    def _parse(self, source: str) -> Any:
        self._refuse_long_keys(source)
        try:
            data = tomli.loads(source, parse_float=_float)
        except tomli.TOMLDecodeError as error:
            detail = f"{error.msg[0].lower()}{error.msg[1:]} at column {error.colno}"
            raise self._invalid(detail, error.lineno) from None
        except ValueError:
            raise self._invalid("a number has too many digits", 1, "Quote it.") from None
        check_depth(self.path, data)
        return data

    def _refuse_long_keys(self, source: str) -> None:
        """The parser takes time and memory that are quadratic in the parts of a dotted key."""
        if source.count(".") < MAX_DEPTH:
            return
        for number, line in enumerate(source.split("\n"), 1):
            if len(line) > MAX_DEPTH and re.match(
                rf"[ \t\[]*(?:(?:{_KEY_PART})\s*\.\s*){{{MAX_DEPTH}}}", line
            ):
                raise too_deep(self.path, number)

    def _locate(self) -> Span:
        from semrel.formats.toml_spans import scan_document

        return scan_document(self._source)

    def _parts(self, span: Span) -> Any:
        from semrel.formats.toml_spans import scan_inline

        return scan_inline(self._source, span.start)

    def _spell(self, span: Span, old: str, value: str) -> str:
        # A line break straight after three quotes is not part of the value.
        opening = re.match(r"""("{3}|'{3})(?:\r\n?|\n)?|'""", old)
        start, quote = (opening[0], opening[1] or "'") if opening else ('"', '"')
        if quote[0] == "'" and quote not in value and value.isprintable():
            return start + value + quote
        return start.replace("'", '"') + escape(value) + '"' * len(quote)


def _float(text: str) -> float:
    """One object stands for every NaN, so that a document that holds one equals itself."""
    return math.nan if text.endswith("nan") else float(text)
