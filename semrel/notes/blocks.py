"""Lines of Markdown that are only quoted: code fences, comments and HTML blocks."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

_FENCE = re.compile(r"\s*(?:(`{3,})[^`]*|(~{3,}).*)")
_TAGS = "details|blockquote|pre|ul|ol|table"
# The tag must end the line or meet another, so that wrapped prose about <details> opens nothing.
_OPENING = re.compile(rf"\s*<({_TAGS})(?:\s[^<>]*)?>\s*(?:<|$)", re.IGNORECASE)


class Block(NamedTuple):
    kind: Literal["fence", "comment", "html"]
    start: int
    end: int  # the line after it
    closed: bool


def split_lines(text: str) -> list[str]:
    """Lines with their ends. Unlike `str.splitlines`, only CR and LF end a line."""
    return re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text)


def find_blocks(lines: Sequence[str], *, html: bool = False) -> Iterator[Block]:
    """The blocks among lines without ends. One that is never closed takes all the rest."""
    at = 0
    while at < len(lines):
        kind: Literal["fence", "comment", "html"]
        if fence := _FENCE.fullmatch(lines[at]):
            kind, last = "fence", _fence_end(lines, at, fence[1] or fence[2])
        elif lines[at].lstrip().startswith("<!--"):
            kind, last = "comment", next((n for n in range(at, len(lines)) if "-->" in lines[n]), None)
        elif html and (tag := _OPENING.match(lines[at])):
            kind, last = "html", _element_end(lines, at, tag[1].lower())
        else:
            at += 1
            continue
        end = len(lines) if last is None else last + 1
        yield Block(kind, at, end, last is not None)
        at = end


def _fence_end(lines: Sequence[str], start: int, fence: str) -> int | None:
    for at in range(start + 1, len(lines)):
        line = lines[at].strip()
        if line.startswith(fence) and not line.strip(fence[0]):
            return at
    return None


def _element_end(lines: Sequence[str], start: int, tag: str) -> int | None:
    depth = 0
    for at in range(start, len(lines)):
        depth += sum(-1 if slash else 1 for slash in re.findall(rf"<(/?){tag}[\s>]", lines[at].lower()))
        if depth <= 0:
            return at
    return None
