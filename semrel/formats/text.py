"""A file that holds just a version, such as VERSION."""

import re
from typing import Any

from semrel.formats.document import Document, Span


class TextDocument(Document):
    _has_escapes = False

    def _parse(self, source: str) -> Any:
        if conflict := self._conflict():
            raise conflict
        return {name: source[span.start : span.end] for name, span in _find(source).items()}

    def _locate(self) -> Span:
        return Span(0, 0, _find(self._source))

    def _spell(self, span: Span, old: str, value: str) -> str:
        return value


def _find(source: str) -> dict[str, Span]:
    found = re.search(r"(?m)^[^\S\n]*([^\s#](?:.*\S)?)", source)
    return {"version": Span(*found.span(1))} if found else {}
