"""What one commit message says, read as Conventional Commits 1.0.0."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from semrel.notes.blocks import find_blocks, split_lines

_HEADER = re.compile(r"([A-Za-z][\w-]*+)(?:\(((?:[^()]|\([^()]*+\))*+)\))?(!)?:[ \t]+(\S.*)")
_BREAKING = re.compile(r"BREAKING[ -]CHANGE:(?:\s|$)")
_FOOTER_END = re.compile(r"[\w-]++(?:: | #\S)|-{3,}$|\(cherry picked from |See merge request ")
_REVERT = re.compile(r"(?i:(revert)(?:\([^()]*\))?!?: +[\"']?|(revert) [\"']|reapply \")")
_REVERTS_COMMIT = re.compile(r"This reverts commit ([0-9a-f]{4,64})\b", re.IGNORECASE)
_PULL_NUMBER = re.compile(r" \([#!]\d{1,12}\)$")


class Header(NamedTuple):
    type: str  # in lower case
    scope: str
    description: str
    breaking: str
    line: str


class Message(NamedTuple):
    subject: str
    title: str  # the subject, or the pull request's title where a merge's subject says nothing
    headers: tuple[Header, ...]
    is_revert: bool  # by its title
    is_squash: bool
    reverted: tuple[str, ...]  # the commits that it names as undone, perhaps abbreviated


class _Line(NamedTuple):
    text: str
    own: bool  # not code, and not quoted from elsewhere


def read_message(text: str, *, is_merge: bool) -> Message:
    first, *rest = [line.rstrip() for line in split_lines(text.lstrip("\ufeff").strip())] or [""]
    if first.startswith(("fixup! ", "squash! ", "amend! ")):
        return Message(first, first, (), False, False, ())
    body = _read_body(_as_bullets(rest) if first == "Squashed commit of the following:" else rest)
    title = re.sub(r"^Merged PR \d+: ", "", first)  # Azure DevOps
    if is_merge and not _HEADER.fullmatch(title) and not _REVERT.match(title):
        title = next((line.text for line in body if line.own and line.text), title)
    bullets = [at for at, line in enumerate(body) if line.own and _is_bullet(line.text)]
    is_revert = bool(_REVERT.match(title))
    if header := read_header(title, _breaking_text(body)):
        headers = [header]
    elif is_revert:
        headers = [Header("revert", "", title, _breaking_text(body), title)]
    else:
        headers = [] if is_merge else _squashed(body, bullets)
    return Message(first, title, tuple(headers), is_revert, bool(bullets), _reverted(body, is_revert))


def read_header(line: str, footer: str = "") -> Header | None:
    if not (match := _HEADER.fullmatch(line)):
        return None
    kind, scope, bang, description = match.groups("")
    return Header(kind.lower(), scope.strip(), description, footer or (description if bang else ""), line)


def undone_title(title: str) -> str:
    """The title that a revert quotes; "" if this is no revert."""
    if not (match := _REVERT.match(title)):
        return ""
    quoted, quote = title[match.end() :], match[0][-1]
    quoted = quoted.rsplit(quote, 1)[0] if quote in "\"'" else without_pull_number(quoted)
    return quoted if match.lastindex else f'Revert "{quoted}"'


def original_title(title: str) -> tuple[str, bool]:
    """The title inside any depth of reverts, and whether they leave it undone."""
    at, undone, quotes = 0, False, 0
    while match := _REVERT.match(title, at):
        at, undone, quotes = match.end(), undone != bool(match.lastindex), quotes + match[0].endswith('"')
    return title[at:].rsplit('"', quotes)[0], undone


def without_pull_number(title: str) -> str:
    return _PULL_NUMBER.sub("", title)


def _read_body(lines: Sequence[str]) -> list[_Line]:
    body = [_Line(text, True) for text in lines]
    for block in find_blocks(lines, html=True):
        # Bots cut long HTML short, but a stray fence must not hide the footers below it.
        if block.closed or block.kind == "html":
            for at in range(block.start, block.end):
                body[at] = _Line(lines[at] if block.kind == "fence" else "", False)
    return body


def _as_bullets(lines: Sequence[str]) -> list[str]:
    """The log that `git merge --squash` writes, in the form that GitHub gives a squash."""
    commits: list[list[str]] = []
    for line in lines:
        if line.startswith("commit "):
            commits.append([])
        elif commits and (line.startswith("    ") or (commits[-1] and not line)):
            commits[-1].append(line[4:] if commits[-1] else f"* {line[4:]}")
    return [line for commit in reversed(commits) for line in commit]


def _is_bullet(text: str) -> bool:
    return text.startswith("* ") and bool(_HEADER.fullmatch(text, 2) or _REVERT.match(text, 2))


def _squashed(body: Sequence[_Line], bullets: Sequence[int]) -> list[Header]:
    headers: dict[str, Header] = {}
    undone: set[str] = set()
    end = len(body)
    for start in reversed(bullets):
        line = body[start].text[2:]
        if line in undone:
            undone.remove(line)
        elif quoted := undone_title(line):
            undone.add(quoted)
        elif (header := read_header(line, _breaking_text(body[start + 1 : end]))) and (
            header.breaking or line not in headers
        ):
            headers[line] = header
        end = start
    return list(headers.values())


def _breaking_text(body: Sequence[_Line]) -> str:
    """Every BREAKING CHANGE footer's value, each of which runs to the next footer."""
    values: list[list[str]] = []
    inside = False
    for text, own in body:
        if own and (token := _BREAKING.match(text)):
            values.append([text[token.end() :]])
            inside = True
        elif inside and values[-1] == [""] and re.match(r"\w+: ", text):
            values[-1].append(text)  # a value that begins on the next line, with "Note: " or the like
        elif own and (_FOOTER_END.match(text) or _is_bullet(text)):
            inside = False
        elif inside:
            values[-1].append(text)
    texts = dict.fromkeys("\n".join(lines).strip() for lines in values)
    # A pull request template's unanswered "BREAKING CHANGE:" has no value, so it is no footer.
    return "\n\n".join(filter(None, texts))


def _reverted(body: Sequence[_Line], is_revert: bool) -> tuple[str, ...]:
    shas = []
    for text, own in body:
        if own and (match := _REVERTS_COMMIT.match(text)):
            shas.append(match[1].lower())
        elif own and is_revert and text.lower().startswith("refs: "):
            shas += [
                word for word in re.split(r"[\s,]+", text.lower()) if re.fullmatch("[0-9a-f]{7,64}", word)
            ]
    return tuple(shas)
