"""go.mod and go.work. Each directive maps its first word to the rest: `require/example.com/a/0/0`."""

import re
from collections.abc import Iterator
from typing import Any

from semrel.formats.decoding import line_at
from semrel.formats.document import Document, Span

_TOKEN = r"""//.*|"(?:[^"\\\n]|\\.)*"|`[^`\n]*`|=>|[()\n]|(?:(?!//|=>)[^\s()])+"""


class GomodDocument(Document):
    """`data[directive][first word]` has a list of the other words, for each line that starts so."""

    _language = "go.mod syntax"
    _has_escapes = False

    def _parse(self, source: str) -> Any:
        if conflict := self._conflict():
            raise conflict
        data: dict[str, dict[str, list[list[str]]]] = {}
        for words in self._statements(source):
            directive, first, *rest = (source[word.start : word.end] for word in words)
            data.setdefault(directive, {}).setdefault(first, []).append(rest)
        return data

    def _locate(self) -> Span:
        root = Span(0, 0, {})
        for directive, first, *rest in self._statements(self._source):
            above = root
            for word, empty in ((directive, {}), (first, list[Span]())):
                name = self._source[word.start : word.end]
                above = above.parts.setdefault(name, Span(word.start, word.end, empty))
            above.parts.append(Span(first.start, first.end, rest))
        return root

    def _spell(self, span: Span, old: str, value: str) -> str:
        return value

    def _statements(self, source: str) -> Iterator[list[Span]]:
        """The words of each line. Within a block, its directive comes first."""
        block: list[Span] = []
        words: list[Span] = []
        for token in re.finditer(_TOKEN, f"{source}\n"):
            if token[0] == "(":
                block, words = words[:1], []
            elif token[0] in (")", "\n"):
                if words and len(block + words) > 1:
                    yield block + words
                block, words = block if token[0] == "\n" else [], []
            elif not token[0].startswith("//"):
                quoted = len(token[0]) > 1 and token[0][0] == token[0][-1] and token[0][0] in '"`'
                words.append(Span(token.start() + quoted, token.end() - quoted))
        if block:
            raise self._invalid("a block is not closed", line_at(source, block[0].start), "Add its `)`.")
