"""What one commit message says, read as Conventional Commits 1.0.0."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from semrel.notes.blocks import find_blocks, split_lines
from semrel.notes.footers import BREAKING, Line, breaking_text, release_as
from semrel.notes.headers import Header, has_other_type, read_header
from semrel.notes.pull_titles import has_title_in_body, title_in_subject, without_pull_number
from semrel.notes.revert_titles import is_revert, undone_title

_REVERTS_COMMIT = re.compile(r"This reverts commit ([0-9a-f]{4,64})\b", re.IGNORECASE)
_SQUASH_LOG = "Squashed commit of the following:"


class Message(NamedTuple):
    subject: str
    title: str  # the subject, or the pull request's title where a host wrote the subject
    body: Sequence[Line]
    headers: tuple[Header, ...]
    from_bullets: bool  # whether the headers are those of squashed commits
    is_merge: bool
    is_revert: bool  # by its title
    is_squash: bool
    is_fixup: bool
    reverted: tuple[str, ...]  # the commits that it names as undone, perhaps abbreviated
    release_as: str


def read_message(text: str, types: Collection[str], *, is_merge: bool) -> Message:
    first, *rest = [line.rstrip() for line in split_lines(text.lstrip("\ufeff").strip())] or [""]
    body = _read_body(_with_log_as_bullets(first, rest))
    is_fixup = first.startswith(("fixup! ", "squash! ", "amend! "))
    title = first if is_fixup else _title(first, body, types, is_merge=is_merge)
    # Azure DevOps, and people who describe a pull request, list its commits with dashes.
    marks = ("* ", "- ") if title != first or without_pull_number(first) != first else ("* ",)
    lead, *squashed = _parts(body, types, marks)
    lead = [Line(first if title == first or not title_in_subject(first) else title, True), *lead]
    footer = breaking_text([lead, *map(_without_bullet, squashed)])
    reverts = is_revert(title)
    from_bullets = False
    if not BREAKING.match(title) and (header := read_header(title, types, footer)):
        headers = [header]
    elif reverts:
        headers = [Header("revert", "", title, footer, title)]
    elif squashed and not (is_merge or is_fixup or has_other_type(title)):
        headers = [*_untyped(title, breaking_text([lead])), *_squashed(squashed, types)]
        from_bullets = True
    else:
        headers = _untyped(title, footer)
    return Message(
        first,
        title,
        body,
        tuple(headers),
        from_bullets,
        is_merge,
        reverts,
        bool(squashed),
        is_fixup,
        () if is_fixup else _reverted(body, reverts),
        release_as([lead[0], *body]),
    )


def _title(subject: str, body: Sequence[Line], types: Collection[str], *, is_merge: bool) -> str:
    if title := title_in_subject(subject):
        return title
    if not (is_merge or has_title_in_body(subject)) or read_header(subject, types) or is_revert(subject):
        return subject
    title = next((line.text for line in body if line.own and line.text), subject)
    return subject if title.startswith("* ") else re.sub(r"^\d+: (.*) r=\S+ a=\S+$", r"\1", title)  # bors


def _untyped(title: str, footer: str) -> list[Header]:
    """A breaking footer needs no type in the subject, and may be the subject itself."""
    token = BREAKING.match(title)
    description = (title[token.end() :] or footer.partition("\n")[0]) if token else title
    return [Header("", "", description, footer, title)] if footer else []


def _read_body(lines: Sequence[str]) -> list[Line]:
    body = [Line(text, True) for text in lines]
    for block in find_blocks(lines, html=True):
        # Bots cut long HTML short, but a stray fence must not hide the footers below it.
        if block.closed or block.kind == "html":
            for at in range(block.start, block.end):
                body[at] = Line(lines[at] if block.kind == "fence" else "", False)
    return body


def _with_log_as_bullets(subject: str, lines: list[str]) -> list[str]:
    """The log that `git merge --squash` writes, in the form that GitHub gives a squash."""
    if subject != _SQUASH_LOG and _SQUASH_LOG not in lines:
        return lines
    start = 0 if subject == _SQUASH_LOG else lines.index(_SQUASH_LOG)
    commits: list[list[str]] = []
    own = lines[:start]
    for line in lines[start:]:
        if line.startswith("commit "):
            commits.append([])
        elif commits and (line.startswith("    ") or (commits[-1] and not line)):
            commits[-1].append(line[4:] if commits[-1] else f"* {line[4:]}")
        elif line != _SQUASH_LOG and (not commits or commits[-1]):
            own.append(line)
    return [*own, *(line for commit in reversed(commits) for line in commit)]


def _parts(body: Sequence[Line], types: Collection[str], marks: tuple[str, ...]) -> list[list[Line]]:
    """The text above the first squashed commit, and then each of those from its bullet on."""
    parts: list[list[Line]] = [[]]
    for line in body:
        if line.own and line.text.startswith(marks):
            text = line.text[2:]
            if read_header(text, types) or is_revert(text) or (line.text[0] == "*" and BREAKING.match(text)):
                parts.append([])
        parts[-1].append(line)
    return parts


def _without_bullet(part: Sequence[Line]) -> list[Line]:
    return [Line(part[0].text[2:], True), *part[1:]]


def _squashed(parts: Sequence[Sequence[Line]], types: Collection[str]) -> list[Header]:
    headers: dict[str, Header] = {}
    undone: set[str] = set()
    for part in map(_without_bullet, reversed(parts)):
        line, footer = part[0].text, breaking_text([part])
        if line in undone:
            undone.remove(line)
        elif quoted := undone_title(line):
            undone.add(quoted)
        elif footer or line not in headers:
            typed = read_header(line, types, footer)
            headers.update((line, header) for header in ([typed] if typed else _untyped(line, footer)))
    return list(headers.values())


def _reverted(body: Sequence[Line], by_title: bool) -> tuple[str, ...]:
    shas = []
    for text, own in body:
        if own and (match := _REVERTS_COMMIT.match(text)):
            shas.append(match[1].lower())
        elif own and by_title and text.lower().startswith("refs: "):
            shas += [
                word for word in re.split(r"[\s,]+", text.lower()) if re.fullmatch("[0-9a-f]{7,64}", word)
            ]
    return tuple(shas)
