"""The keys of a JSON or YAML file that hold an `@`, such as `a@^1.2.3`, as a list of values to be edited."""

import re
from collections.abc import Iterator
from typing import Any

from semrel.formats.document import Span
from semrel.formats.text import TextDocument

_KEY = r"""(?m)(?:^|[{,])[ \t]*+(?:"([^"\n]*)"\s*:|'([^'\n]*)' *:|([^\s"'#{,][^\n"'{,]*?):(?=\s))"""


class KeysDocument(TextDocument):
    def _parse(self, source: str) -> Any:
        return [source[span.start : span.end] for span in _spans(source)]

    def _locate(self) -> Span:
        return Span(0, 0, list(_spans(self._source)))


def _spans(source: str) -> Iterator[Span]:
    for key in re.finditer(_KEY, source):
        if "@" in key[key.lastindex or 0]:
            yield Span(*key.span(key.lastindex or 0))
