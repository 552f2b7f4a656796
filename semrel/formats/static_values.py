"""What an expression in Ruby or Elixir source stands for, as far as that is plain without running it."""

import posixpath
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from tree_sitter import Node

from semrel.formats.bindings import COMPUTED

LONGEST = 4096

# Stands for the repository's folder, so that a path which leaves it can be told.
_ROOT = "/:repository:/"


class Token(NamedTuple):
    """A literal and its bytes in the source. `quotes` stand around a string, and `text` is None for nil."""

    start: int
    end: int
    text: str | None
    quotes: tuple[str, str] | None = None


class Known(NamedTuple):
    """A text, or None for nil, with the literals that it is made of."""

    text: str | None
    tokens: tuple[Token, ...] = ()


class Link(NamedTuple):
    """A value that is written elsewhere, with `prefix` before it.

    It is the first of the constants `names` that exists; all of the `file` at `path`; a constant that a
    `search` of that file finds; a key of it as `json`; or this manifest's own `version`. A search of a file
    whose path is computed has no `path`.
    """

    kind: Literal["constant", "file", "search", "json", "version"]
    names: tuple[str, ...] = ()
    path: str = ""
    prefix: str = ""


UNSET = Known(None)  # An environment variable. The version is what a build without any would get.


def source_of(node: Node | None) -> str:
    return (node.text or b"").decode() if node else ""


def children(node: Node | None) -> list[Node]:
    return [child for child in node.named_children if child.type != "comment"] if node else []


def literal(node: Node, text: str | None, quotes: tuple[str, str] | None = None) -> Known:
    return Known(text, (Token(node.start_byte, node.end_byte, text, quotes),))


def quoted(node: Node, content: Node | None) -> Known:
    """A string with no escape or interpolation. An empty one has no `content`."""
    whole = node.text or b""
    start = content.start_byte - node.start_byte if content else len(whole) - 1
    end = content.end_byte - node.start_byte if content else start
    return literal(node, source_of(content), (whole[:start].decode(), whole[end:].decode()))


def text_of(value: Any) -> str | None:
    return value.text if isinstance(value, Known) else None


def joined(parts: Iterable[Any], glue: str = "") -> Any:
    parts = list(parts)
    if len(parts) == 2 and not glue and isinstance(parts[1], Link) and (prefix := text_of(parts[0])):
        return parts[1]._replace(prefix=(prefix + parts[1].prefix)[:LONGEST])
    if len(parts) == 1 and isinstance(parts[0], Link):
        return parts[0]
    if not all(isinstance(part, Known) and part != UNSET for part in parts):
        return COMPUTED
    text = glue.join(part.text or "" for part in parts)
    return depending_on(Known(text), *parts) if len(text) <= LONGEST else COMPUTED


def depending_on(value: Any, *others: Known) -> Any:
    """The value, which a change to the literals of `others` may change too."""
    if not isinstance(value, Known):
        return value
    tokens = (token for known in (value, *others) for token in known.tokens)
    return Known(value.text, tuple(dict.fromkeys(tokens)))


def as_range(parts: list[Any], version: Any) -> Any:
    """A dependency's comparisons as one text. One that is made from the version follows it by itself."""
    value = joined(parts, ", ") if len(parts) > 1 else parts[0]
    if not isinstance(value, Known | Link) or value == UNSET:
        return COMPUTED
    if (
        isinstance(value, Link)
        or not isinstance(version, Known)
        or not set(value.tokens) & set(version.tokens)
    ):
        return value
    if len(parts) == 1 and value.text and version.text and value.text.endswith(version.text):
        return Link("version", prefix=value.text.removesuffix(version.text))
    return COMPUTED


def absolute(path: str) -> Known:
    return Known(posixpath.normpath(_ROOT + path))


def path_of(*steps: Any) -> Any:
    """Each step leads on from the one before, unless it is absolute."""
    texts = [text for step in steps if (text := text_of(step)) is not None]
    known = texts and len(texts) == len(steps) and sum(map(len, texts)) <= LONGEST
    return Known(posixpath.normpath(posixpath.join(*texts))) if known else COMPUTED


def in_repository(*steps: Any) -> str | None:
    """The path from the repository's root, if it is known and lies within."""
    path = f"{text_of(path_of(*steps))}/"
    return (path.removeprefix(_ROOT).removesuffix("/") or ".") if path.startswith(_ROOT) else None


def file_at(*steps: Any) -> Any:
    path = in_repository(*steps)
    return Link("file", path=path) if path else COMPUTED
