"""A generated file whose layout is fixed, as a list of its lines. Empty lines are left out."""

import re
from typing import Any

from semrel.formats.document import Span
from semrel.formats.text import TextDocument

_LINE = r"[^\r\n]+"


class LinesDocument(TextDocument):
    def _parse(self, source: str) -> Any:
        if conflict := self._conflict():
            raise conflict
        return re.findall(_LINE, source)

    def _locate(self) -> Span:
        return Span(0, 0, [Span(*line.span()) for line in re.finditer(_LINE, self._source)])
