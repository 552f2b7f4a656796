"""The syntax of `$(…)` in MSBuild: a property, or a call such as `$(Name.EndsWith('Tests'))`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_CALL = re.compile(r"(?s)\s*(?:\[([\w.]+)\]::|([\w-]+)\.)(\w+)\((.*)\)\s*")
_QUOTES = "'`\""


class Call(NamedTuple):
    """`owner` is the property whose method it is; empty for a function, whose `name` has its class."""

    owner: str
    name: str
    arguments: list[str]


def closing(text: str, start: int) -> int:
    """The end of the `$(…)` at `start`. Raises ValueError."""
    depth = 0
    for bracket in re.compile("[()]").finditer(text, start):
        depth += 1 if bracket[0] == "(" else -1
        if not depth:
            return bracket.end()
    raise ValueError(text)


def pieces(text: str) -> Iterator[str]:
    """Each `$(…)`, and the text between them."""
    done = 0
    while (start := text.find("$(", done)) >= 0:
        try:
            end = closing(text, start)
        except ValueError:
            break
        yield from filter(None, (text[done:start], text[start:end]))
        done = end
    if done < len(text):
        yield text[done:]


def call(body: str) -> Call | None:
    found = _CALL.fullmatch(body.removesuffix(".Trim()") if body.count("(") > 1 else body)
    if not found:
        return None
    arguments = [""]
    for piece in pieces(found[4]):
        if not piece.startswith("$(") and ")" in piece:
            return None  # One call follows another.
        first, *others = [piece] if piece.startswith("$(") else piece.split(",")
        arguments[-1:] = [arguments[-1] + first, *others]
    name = f"{found[1]}::{found[3]}" if found[1] else found[3]
    return Call(found[2] or "", name.lower(), [argument.strip().strip(_QUOTES) for argument in arguments])
