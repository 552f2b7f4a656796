"""Commit text as Markdown or reStructuredText that shows it and does nothing else."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from semrel.notes.links import Links

_HIDDEN = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]"
)
# Addresses and @names are set as code, where no host makes a link of them or notifies anyone.
_LIVE = re.compile(
    r"(?:(?<=\()|(?<=\d, ))(?P<issue>(?:[#!]|pull request #)[0-9]{1,12})(?=\)|, [#!]\d)"
    r"|(?i:(?:https?|ftp)://|\bwww\.)(?:[^\s`<>]*[^\s`<>.,;:!?'\")\]])?"
    r"|(?<![A-Za-z0-9])@\w(?:[\w./@-]*\w)?"
)
_MARKDOWN_INLINE = re.compile(
    r"(?P<plain>(?<=[^\W_])_++(?=[^\W_])|(?<= )[*_](?= )|(?<=\w)\[\w*+\](?![(\[:]))"
    r"|_+|[`*~$\[]|\\(?![A-Za-z0-9])|<(?!=? )|&(?=#?\w+;)"
)
_MARKDOWN_START = re.compile(r"^(?:\d{1,9}(?=[.)](?: |$))|(?=>|#+(?: |$)|[+*](?: |$)|_{3,}$|-(?: |-*$|-+ )))")
_RST_START = re.compile(r"[^\w\\`]|\\+$|\w+[.)](?: |$)")


class Piece(NamedTuple):
    kind: Literal["text", "code", "issue"]
    text: str


class Markup(NamedTuple):
    """One language's way to write each part of an entry."""

    text: Callable[[str, Links | None], str]
    strong: Callable[[str], str]
    link: Callable[[str, str], str]
    code_block: Callable[[Sequence[str]], list[str]]


def visible(text: str) -> str:
    """Without control and direction characters; bytes that were not UTF-8 become U+FFFD."""
    return re.sub("[\ud800-\udfff]", "\ufffd", _HIDDEN.sub("", text))


def _pieces(text: str) -> Iterator[Piece]:
    text = " ".join(visible(text).split())
    runs = list(re.finditer("`+", text))
    closers: dict[int, re.Match[str] | None] = {}
    following: dict[str, re.Match[str]] = {}
    for run in reversed(runs):
        closers[run.start()] = following.get(run[0])
        following[run[0]] = run
    at = 0
    for run in runs:
        if run.start() >= at and (closer := closers[run.start()]):
            yield from _prose(text[at : run.start()])
            if code := text[run.end() : closer.start()].strip():
                yield Piece("code", code)
            at = closer.end()
    yield from _prose(text[at:])


def _prose(text: str) -> Iterator[Piece]:
    at = 0
    for match in _LIVE.finditer(text):
        if match.start() > at:
            yield Piece("text", text[at : match.start()])
        yield Piece("issue", match["issue"]) if match["issue"] else Piece("code", match[0])
        at = match.end()
    if text[at:]:
        yield Piece("text", text[at:])


def _backticks(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def _markdown_text(text: str, links: Links | None, *, within: str = "") -> str:
    pieces = list(_pieces(text))
    prose = ".".join(piece for kind, piece in pieces if kind == "text")
    marks = [match[0][0] for match in _MARKDOWN_INLINE.finditer(prose) if not match["plain"]]
    # Emphasis, strikethrough and mathematics each take two marks, so one alone can stay as it is.
    lone = {mark for mark in "*_~$" if marks.count(mark) < 2 and mark not in within}

    def escape(match: re.Match[str]) -> str:
        if match["plain"] or match[0][0] in lone:
            return match[0]
        # Entities, because not every renderer honours a backslash before these two.
        return {"<": "&lt;", "&": "&amp;"}.get(match[0]) or "\\" + "\\".join(match[0])

    parts: list[str] = []
    for kind, piece in pieces:
        if kind == "issue":
            part = _markdown_link(piece, url) if links and (url := links.reference(piece)) else piece
        elif kind == "code":
            ticks, pad = _backticks(piece, 1), " " * ("`" in piece)
            part = f"{ticks}{pad}{piece}{pad}{ticks}"
        else:
            part = _MARKDOWN_INLINE.sub(escape, piece)
        parts.append(f" {part}" if parts and parts[-1][-1] == part[0] == "`" else part)
    return _MARKDOWN_START.sub(r"\g<0>\\", "".join(parts).strip(), count=1)


def _markdown_link(label: str, url: str) -> str:
    return f"[{label}]({url})"


def _markdown_block(lines: Sequence[str]) -> list[str]:
    fence = _backticks("\n".join(lines), 3)
    return [fence, *lines, fence]


def _rst_escape(text: str) -> str:
    return re.sub(r"[\\`*|]|_(?![^\W_])|(?<=:):$", r"\\\g<0>", text)


def _rst_text(text: str, links: Links | None) -> str:
    parts: list[str] = []
    after_code = False
    for kind, piece in _pieces(text):
        is_code = kind == "code" and "`" not in piece
        if kind == "issue":
            part = _rst_link(piece, url) if links and (url := links.reference(piece)) else piece
        else:
            part = f"``{piece}``" if is_code else _rst_escape(piece)
        # Inline markup must be set off from its neighbours; an escaped space does so unseen.
        if (is_code and parts and parts[-1][-1] != " ") or (after_code and part[0] not in " .,;:!?)"):
            parts.append("\\ ")
        parts.append(part)
        after_code = is_code
    line = "".join(parts).strip()
    return f"\\ {line}" if _RST_START.match(line) else line


def _rst_link(label: str, url: str) -> str:
    return f"`{label} <{url}>`__"


MARKDOWN = Markup(
    _markdown_text,
    lambda text: f"**{_markdown_text(text, None, within='*')}**",
    _markdown_link,
    _markdown_block,
)
RST = Markup(
    _rst_text,
    lambda text: f"**{_rst_escape(' '.join(visible(text).split()))}**",
    _rst_link,
    lambda lines: ["::", "", *(f"    {line}" for line in lines)],
)
