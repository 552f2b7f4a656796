"""What a Gradle script assigns, read without running it.

`data` has `settings` and `variables`. Each maps a name to a list of the expressions that it is given. An
expression has its `literals`, and a `shape` in which they are numbered: `findProperty(§0)?:§1`.
"""

import re
from collections.abc import Iterator
from typing import Any

from semrel.formats.decoding import line_at
from semrel.formats.document import Key, Span
from semrel.formats.gradle_syntax import BraceError, Statement, Token, leading_name, statements
from semrel.formats.limits import MAX_SOURCE_BYTES, check_size
from semrel.formats.templates import TemplateDocument

_MODIFIERS = ("private", "internal", "public", "const", "static", "final")
_TYPES = ("def", "val", "var", "String", "int", "Integer")
_EXTRAS = ("ext", "extra")
_OWNER = re.compile(r"^(?:(?:rootProject|project|this|it)\.)+(?!name$)")

_Entry = tuple[str, str, list[Token]]


class GradleDocument(TemplateDocument):
    _language = "Groovy or Kotlin"
    _has_escapes = False

    def variable(self, name: str) -> Key | None:
        """Only one that is given a literal, and nothing else later."""
        shapes = [expression["shape"] for expression in self.data["variables"].get(name, ())]
        return ("variables", name, 0, "literals", 0) if shapes == ["§0"] else None

    def _parse(self, source: str) -> Any:
        check_size(self.path, self.raw, MAX_SOURCE_BYTES)
        if conflict := self._conflict():
            raise conflict
        data: dict[str, dict[str, list[Any]]] = {"settings": {}, "variables": {}}
        for table, name, tokens in self._entries(source):
            literals = [source[span.start : span.end] for span in _literals(tokens)]
            data[table].setdefault(name, []).append({"shape": _shape(tokens), "literals": literals})
        return data

    def _locate(self) -> Span:
        tables = {"settings": Span(0, 0, {}), "variables": Span(0, 0, {})}
        for table, name, tokens in self._entries(self._source):
            at = tokens[0].start
            expression = Span(at, at, {"literals": Span(at, at, _literals(tokens))})
            tables[table].parts.setdefault(name, Span(at, at, [])).parts.append(expression)
        return Span(0, 0, tables)

    def _entries(self, source: str) -> Iterator[_Entry]:
        try:
            for statement in statements(source):
                yield from (entry for entry in _assigned(statement) if entry[2])
        except BraceError as error:
            raise self._invalid(str(error), line_at(source, error.offset)) from None

    def _spell(self, span: Span, old: str, value: str) -> str:
        """`version = 1.0` is a number, which 1.0.1 and 1.10 cannot be."""
        quoted = self.text[span.start - 1] in "\"'"
        if quoted or re.fullmatch("[0-9_]+", value):
            return value
        return f'"{value}"' if self.text.count('"') > self.text.count("'") else f"'{value}'"


def _assigned(statement: Statement) -> Iterator[_Entry]:
    scope, tokens = statement
    while tokens[0].text in _MODIFIERS and len(tokens) > 1:
        tokens = tokens[1:]
    texts = [token.text for token in tokens]
    if texts[0] in _TYPES:
        sign = next((n for n, text in enumerate(texts[:7]) if text in ("=", "by")), 0)
        if sign > 1 and "(" not in texts[:sign] and texts[sign + 1 :] not in (["project"], ["settings"]):
            yield from _variable(texts[1], tokens[sign + 1 :])
        return
    name, length = leading_name(tokens)
    value = tokens[length + (texts[length : length + 1] == ["="]) :]
    *owners, last = _OWNER.sub("", name).split(".")
    in_extras = ".".join([*scope, *owners]).removesuffix(".apply").rpartition(".")[2] in _EXTRAS
    named = len(value) > 3 and value[1].kind == "text"
    if named and last in _EXTRAS and texts[length] == "[":
        yield from _variable(value[1].text[1:-1], value[4:])
    elif named and in_extras and last == "set":
        yield from _variable(value[1].text[1:-1], value[3:-1])
    elif in_extras:
        yield from _variable(last, value)
    elif name and [token.text for token in tokens[length:]] != ["{}"]:
        if re.match("set[A-Z]", last):
            last = last[3].lower() + last[4:]
        yield "settings", ".".join([*scope, *owners, last]), value


def _variable(name: str, value: list[Token]) -> Iterator[_Entry]:
    """Each entry of a Groovy map is a variable too: `versions.name`."""
    if [token.text for token in value[:1]] != ["["]:
        yield "variables", name, value
        return
    for key, colon, entry, end in zip(*(value[n:] for n in range(1, 5)), strict=False):
        if colon.text == ":" and end.text in (",", "]"):
            yield "variables", f"{name}.{key.text[1:-1] if key.kind == 'text' else key.text}", [entry]


def _literals(tokens: list[Token]) -> list[Span]:
    edges = ((token, int(token.kind == "text")) for token in tokens if token.kind in ("text", "number"))
    return [Span(token.start + quote, token.start + len(token.text) - quote) for token, quote in edges]


def _shape(tokens: list[Token]) -> str:
    pieces, count, last = [], 0, ""
    for token in tokens:
        literal = token.kind in ("text", "number")
        pieces.append(
            f"§{count}" if literal else f" {token.text}" if token.kind == last == "word" else token.text
        )
        count, last = count + literal, token.kind
    return "".join(pieces)
