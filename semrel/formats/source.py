"""What Ruby and Elixir source share: it is parsed and never run, and a value may be written in parts."""

import re
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from importlib import import_module
from typing import Any

from tree_sitter import Language, Node, Parser

from semrel.errors import FileError
from semrel.formats.bindings import COMPUTED
from semrel.formats.decoding import Text, decode, readable
from semrel.formats.document import Document, Key, Span
from semrel.formats.limits import MAX_SOURCE_BYTES, check_size
from semrel.formats.static_values import Known, Token, source_of

_NUMBERS = re.compile(r"[0-9]+(?:\.[0-9]+)*")
_MOST_FAULTS = 10

_Changes = dict[Token, str | None]


class SourceDocument(Document):
    """A language supplies `_evaluate`. In `data` a value is a text, a Link or COMPUTED."""

    _has_escapes = False

    @abstractmethod
    def _evaluate(self, root: Node) -> dict[str, Any]:
        """The data, with a Known in place of each text that can be changed."""

    def _must_parse_whole(self) -> bool:
        return True

    def _declared_encoding(self) -> str:
        return "utf-8"

    def _decode(self) -> Text:
        check_size(self.path, self.raw, MAX_SOURCE_BYTES)
        return decode(self.path, self.raw, self._declared_encoding())

    def _parse(self, source: str) -> Any:
        return _plain(self._read(source))

    def _read(self, source: str) -> dict[str, Any]:
        encoded = source.encode()
        parser = Parser(_grammar(self._language))
        root = parser.parse(encoded).root_node
        if root.has_error and not (self._must_parse_whole() or self._conflict()):
            root = _without_faulty_lines(parser, encoded, root)
        elif root.has_error:
            fault = _first_fault(root)
            start = source_of(fault).strip().partition("\n")[0].strip()[:40]
            detail = (
                f"{fault.type!r} is missing" if fault.is_missing else f"it breaks off at or after {start!r}"
            )
            raise self._invalid(detail, encoded.count(b"\n", 0, fault.start_byte) + 1)
        return self._evaluate(root)

    @cached_property
    def _values(self) -> dict[Key, Known]:
        return dict(_leaves(self._read(self._source)))

    def _span(self, key: Key) -> Span:
        tokens = self._values[key].tokens if key in self._values else ()
        return self._span_of(tokens[0]) if tokens else self._root

    def _span_of(self, token: Token) -> Span:
        encoded = self._source.encode()
        return Span(len(encoded[: token.start].decode()), len(encoded[: token.end].decode()))

    def _locate(self) -> Span:
        return Span(0, 0)

    def _spell(self, span: Span, old: str, value: str) -> str:
        """For a nil or a number, in whose place a string may have to stand."""
        mark = "'" if self._language == "Ruby" and self.text.count("'") > self.text.count('"') else '"'
        return value if old.isdigit() and value.isdigit() else mark + value + mark

    def _splice(self, changes: Mapping[Key, str]) -> str:
        return self._with(
            {token: text for item in changes.items() for token, text in self._parts_of(*item).items()}
        )

    def _parts_of(self, key: Key, value: str) -> _Changes:
        """New literals with which the value reads back."""
        known = self._values.get(key, Known(None))
        for candidate in _candidates(known, value) if known.tokens else ():
            if self._texts(self._with(candidate)).get(key) == value:
                return candidate
        cause = f"puts {known.text!r} together from parts that cannot spell {value!r}"
        raise FileError(
            self.path, cause, "Choose another version, or write it as one string.", self.line(key)
        )

    def _with(self, changes: _Changes) -> str:
        text = self.text
        for token in sorted(changes, reverse=True):
            span, new = self._span_of(token), changes[token]
            if new == token.text:
                continue
            if new is not None:
                new = new.join(token.quotes) if token.quotes else self._spell(span, token.text or "", new)
            text = text[: span.start] + ("nil" if new is None else new) + text[span.end :]
        return text

    def _texts(self, text: str) -> dict[Key, str | None]:
        try:
            return {key: known.text for key, known in _leaves(self._read(readable(text, self._saved.legacy)))}
        except FileError:
            return {}

    def _verify(self, text: str, changes: Mapping[Key, str]) -> None:
        """Constants may follow the ones that change, but no other dependency's range may."""
        ranges = {key: known.text for key, known in self._values.items() if key[0] == "dependencies"}
        after = self._texts(text)
        for key, expected in {**ranges, **changes}.items():
            if after.get(key) != expected:
                cause = f"cannot be edited: {self._values[key].text!r} is shared by values that must differ"
                raise FileError(self.path, cause, "Write the value out in each place.", self.line(key))


@cache
def _grammar(language: str) -> Language:
    return Language(import_module(f"tree_sitter_{language.lower()}").language())


def _first_fault(node: Node) -> Node:
    while faulty := next((child for child in node.children if child.has_error), None):
        node = faulty
    return node


def _without_faulty_lines(parser: Parser, encoded: bytes, root: Node) -> Node:
    """The tree with such lines blanked, or else with what the parser made of them."""
    lines, mended = encoded.split(b"\n"), root
    for _ in range(_MOST_FAULTS):
        row = encoded.count(b"\n", 0, _first_fault(mended).start_byte)
        lines[row] = b" " * len(lines[row])
        if not (mended := parser.parse(b"\n".join(lines)).root_node).has_error:
            return mended
    return root


def _plain(value: Any) -> Any:
    if isinstance(value, Known):
        return COMPUTED if value.text is None else value.text
    if isinstance(value, dict):
        return {name: _plain(inner) for name, inner in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list) else value


def _leaves(value: Any, key: Key = ()) -> Iterator[tuple[Key, Known]]:
    if isinstance(value, Known):
        yield key, value
    elif isinstance(value, dict | list):
        for step, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(inner, (*key, step))


def _candidates(known: Known, value: str) -> Iterator[_Changes]:
    """Ways to share a value among the literals: all to one, a comparison to each, or a number to each."""
    tokens = known.tokens
    if len(tokens) == 1 and tokens[0].quotes:
        before, _, after = (known.text or "").partition(tokens[0].text or "\0")
        yield {tokens[0]: value.removeprefix(before).removesuffix(after)}
    if len(comparisons := value.split(", ")) == len(tokens) > 1:
        yield dict(zip(tokens, comparisons, strict=True))
    yield from _in_parts(tokens, value)


def _in_parts(tokens: tuple[Token, ...], version: str) -> Iterator[_Changes]:
    """The first literals take three numbers, and the next one whatever follows them."""
    changes: _Changes = {}
    rest, count = version, 0
    for token in tokens:
        if count < 3 and _NUMBERS.fullmatch(token.text or ""):
            own = (token.text or "").count(".") + 1
            if not (found := re.match(r"\.?(" + r"\.".join(["[0-9]+"] * own) + ")", rest)):
                return
            changes[token], rest, count = found[1], rest[found.end() :], count + own
    yield changes
    for last in [token for token in tokens if token not in changes][:1]:
        empty = ("", None) if last.text and last.text[0] in ".-" else (None, "")
        yield from (changes | {last: text} for text in ((rest[1:], rest) if rest else empty))
