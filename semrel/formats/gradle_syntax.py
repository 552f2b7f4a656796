"""Splits a Gradle script into statements. Groovy and Kotlin agree on the little that this takes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from semrel.formats.limits import MAX_DEPTH

_CODE = r"""(?:[^{}"'\n]++|"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|\{[^{}\n]*+\})*+"""
_TOKEN = rf"""(?x)
    (?P<gap>[^\S\n]+|\\\r?\n|//[^\n]*|\A\#![^\n]*|/\*(?s:.*?)(?:\*/|\Z))
    | (?P<long>"{{3}}(?s:.*?)(?:"{{3,}}|\Z)|'{{3}}(?s:.*?)(?:'{{3}}|\Z)|\$/(?s:.*?)(?:/\$|\Z))
    | (?P<text>"(?:\\(?s:.)|\$\{{{_CODE}\}}|[^"\\\n])*+"?|'(?:\\(?s:.)|[^'\\\n])*+'?)
    | (?P<number>[0-9](?:[0-9_]|\.[0-9])*+(?!\w))
    | (?P<word>[\w$]+|`[^`\n]*`)
    | (?P<sign>\?[:.]|[-+*=!<>]=|->|&&|\|\||(?s:.))
"""
_PATTERN = r"/(?:\\.|[^/\\\n])++/"
_BEFORE_PATTERN = ("(", ",", "=", "~", ":", "[")
_GOES_ON = frozenset({"=", "+", ",", ".", "?.", "?:", "?", ":", "&&", "||", "by"})
_CONTINUES = frozenset({".", "?.", "?:", "?", ":", "&&", "||"})
_CLOSERS = {"(": ")", "[": "]"}


class Token(NamedTuple):
    kind: str
    text: str
    start: int


class Statement(NamedTuple):
    """`scope` has the first name of each block around it. A block within it is the one token `{}`."""

    scope: tuple[str, ...]
    tokens: list[Token]


class BraceError(ValueError):
    def __init__(self, detail: str, offset: int) -> None:
        super().__init__(detail)
        self.offset = offset


class _Block(NamedTuple):
    scope: tuple[str, ...]
    start: int
    tokens: list[Token]
    closers: list[str]


def statements(source: str) -> Iterator[Statement]:
    blocks = [_Block((), 0, [], [])]
    broken = False
    for token in _tokens(source):
        scope, _, tokens, closers = blocks[-1]
        if token.text == "\n":
            broken = bool(tokens) and not closers and tokens[-1].text not in _GOES_ON
            continue
        if tokens and (token.text in (";", "}") or (broken and token.text not in (*_CONTINUES, "{"))):
            yield Statement(scope, tokens.copy())
            tokens.clear()
        broken = False
        if token.text == "{":
            if len(blocks) > MAX_DEPTH:
                raise RecursionError
            blocks.append(_Block((*scope, _block_name(tokens)), token.start, [], []))
        elif token.text == "}":
            if len(blocks) == 1:
                raise BraceError("a } closes nothing", token.start)
            blocks.pop()
            blocks[-1].tokens.append(token._replace(text="{}"))
        elif token.text != ";":
            tokens.append(token)
            if token.text in _CLOSERS:
                closers.append(_CLOSERS[token.text])
            elif closers[-1:] == [token.text]:
                closers.pop()
    if len(blocks) > 1:
        raise BraceError("a { is not closed", blocks[-1].start)
    if blocks[0].tokens:
        yield Statement((), blocks[0].tokens)


def leading_name(tokens: list[Token]) -> tuple[str, int]:
    """The dotted name at the start, and how many tokens it takes."""
    length = 1 if tokens and tokens[0].kind == "word" else 0
    while (
        0 < length < min(len(tokens) - 1, 32)
        and tokens[length].text == "."
        and tokens[length + 1].kind == "word"
    ):
        length += 2
    return "".join(token.text for token in tokens[:length]), length


def _block_name(tokens: list[Token]) -> str:
    name, length = leading_name(tokens)
    # `configure<ApplicationExtension> { }` is how a script without accessors writes `android { }`.
    if name.endswith("configure") and len(tokens) > length and tokens[length].text == "<":
        return "extension"
    return tokens[1].text if name == "object" and len(tokens) > 1 else name


def _tokens(source: str) -> Iterator[Token]:
    token, pattern = re.compile(_TOKEN), re.compile(_PATTERN)
    position, last = 0, ""
    while found := token.match(source, position):
        kind = found.lastgroup or ""
        if found[0] == "/" and last in _BEFORE_PATTERN and (slashy := pattern.match(source, position)):
            found, kind = slashy, "long"
        position = found.end()
        if kind != "gap":
            last = found[0]
            yield Token(kind, last, found.start())
