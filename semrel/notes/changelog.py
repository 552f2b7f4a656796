"""Add a release to a changelog, in the file's own style, and find what was written for one."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from urllib.parse import quote

from semrel.notes.blocks import split_lines
from semrel.notes.outline import (
    DEFINITION,
    Heading,
    Outline,
    Release,
    above_anchors,
    read_outline,
    section_end,
)
from semrel.notes.render import Entry, entry_url
from semrel.notes.style import Style, body_lines, heading_lines, learn_style
from semrel.notes.titles import is_unreleased, redate, same_version

_COMPARE = re.compile(r"(/compare/)([^\s<>()]{1,300}?)(\.{2,3})([^\s<>()]+)")
_PLACEHOLDER = re.compile(
    r"(?i)\W*+(?:nothing(?: here| new)?(?: yet| so far)?|none(?: yet)?|n/a|tb[ad]|unreleased|"
    r"no (?:unreleased |notable )?changes(?: yet)?)?[\W_]*"
)


class _Edit(NamedTuple):
    start: int
    end: int
    lines: Sequence[str]


def add_entry(text: str | None, entry: Entry, path: str) -> str:
    """The changelog's new text; `text` is None if the file does not exist yet."""
    if entry.version is None:
        return text or ""
    rst = path.lower().endswith(".rst")
    bom = "\ufeff" if text and text.startswith("\ufeff") else ""
    text = (text or "").removeprefix(bom)
    newline = max(("\n", "\r\n", "\r"), key=re.findall(r"\r\n?|\n", text).count)
    if not text.strip():
        text += ("Changelog\n=========\n" if rst else "# Changelog\n").replace("\n", newline)
    source = split_lines(text)
    outline = read_outline(source, rst=rst)
    style = learn_style(outline, entry.version, rst=rst)
    if release := _find(outline, entry.version, entry.name):
        edits = list(_date_pending(release, outline, style, entry))
    else:
        edits = list(_new_entry(source, outline, style, entry, entry.version))
    # From the foot up, so that line numbers hold; of two insertions at one line, the first stays first.
    edits.sort(key=lambda edit: edit[:2])
    for start, end, lines in reversed(edits):
        written = [line + newline for line in lines]
        if end > start:
            old = source[end - 1]
            written[-1] = lines[-1] + old[len(old.rstrip()) :]
        elif start and not source[start - 1].endswith(("\r", "\n")):
            source[start - 1] += newline
        source[start:end] = written
    return bom + "".join(source)


def find_entry(text: str, version: str) -> str | None:
    """What stands below the heading for `version`, with LF line ends."""
    source = [line.rstrip("\r\n") for line in split_lines(text.removeprefix("\ufeff"))]
    is_markdown = any(re.match(r"#{1,6} |```\w*$", line) for line in source)
    for rst in (False,) if is_markdown else (True, False):
        outline = read_outline(source, rst=rst)
        if release := _find(outline, version, ""):
            start, end = release.heading.end, release.end
            if outline.unreleased and outline.unreleased.start >= start:
                end = min(end, outline.unreleased.start)
            return "\n".join(source[start:end]).rstrip().lstrip("\n")
    return None


def _find(outline: Outline, version: str, name: str) -> Release | None:
    named = (release for release in outline.releases if not name or release.title.name == name)
    return next((release for release in named if same_version(release.title.version, version)), None)


def _date_pending(release: Release, outline: Outline, style: Style, entry: Entry) -> Iterator[_Edit]:
    """An entry written ahead under its version says "Unreleased" or "TBD" where its date belongs."""
    if not release.pending:
        return
    at, start, end = release.pending
    heading, line = release.heading, outline.lines[at]
    dated = line[:start] + entry.date + line[end:]
    if at != heading.line and style.dateline:
        dated = redate(style.dateline, entry.date)
    yield _Edit(at, at + 1, [dated])
    if at == heading.line and 0 < len(heading.underline) < len(dated):
        for rule in {heading.start, heading.end - 1} - {at}:
            yield _Edit(rule, rule + 1, [heading.underline[0] * len(dated)])


def _new_entry(
    source: Sequence[str], outline: Outline, style: Style, entry: Entry, version: str
) -> Iterator[_Edit]:
    out = (release.heading.start for release in outline.releases if not release.pending)
    at = above_anchors(outline.lines, next(out, outline.foot))
    unreleased = outline.unreleased
    link_line = _unreleased_link(outline)
    url = entry_url(entry)
    if link_line is not None and entry.tag:
        line, tag = source[link_line].rstrip(), quote(entry.tag)
        if not url and (old := re.search(r"https?://[^\s<>()]+", line)):
            url = _COMPARE.sub(lambda match: "".join(match.groups()[:3]) + tag, old[0])
        moved = _COMPARE.sub(lambda match: match[1] + tag + match[3] + match[4], line)
        yield _Edit(link_line, link_line + 1, [moved])
        if unreleased and link_line == unreleased.line and 0 < len(unreleased.underline) < len(moved):
            for rule in {unreleased.start, unreleased.end - 1} - {link_line}:
                yield _Edit(rule, rule + 1, [unreleased.underline[0] * len(moved)])
    heading = heading_lines(style, entry, version, url)
    if unreleased and not outline.releases:
        at = section_end(unreleased, outline.headings, at)
    if unreleased and _is_written(source, outline, unreleased, at):
        after = [""] if style.dateline and source[unreleased.end].strip() else []
        yield _Edit(unreleased.end, unreleased.end, ["", *heading, *after])
    else:
        above = [""] if at and source[at - 1].strip() and not source[at - 1].startswith("<!--") else []
        below = [""] * style.spacing if at < len(source) else []
        yield _Edit(at, at, [*above, *heading, *body_lines(style, entry), *below])
    if url and style.title.close[:2] in ("]", "]["):
        label = f"{'' if entry.name else style.title.inner}{style.title.v}{version}"
        yield from _define(source, outline, label, url)


def _is_written(source: Sequence[str], outline: Outline, section: Heading, end: int) -> bool:
    """Whether there is more than empty subheadings, comments and a word that holds the place."""
    start = section.end
    later = [release.heading.start for release in outline.releases if release.heading.start >= start]
    later += [
        h.start
        for h in outline.headings
        if h.start >= start and (h.level < section.level or h.text == section.text)
    ]
    skipped = {at for heading in outline.headings for at in range(heading.start, heading.end)}
    text = "".join(source[at] for at in range(start, min([end, *later])) if at not in skipped)
    lines = re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", text).splitlines()
    return not all(
        _PLACEHOLDER.fullmatch(line) or DEFINITION.match(line) or line[:3] == ".. " for line in lines
    )


def _unreleased_link(outline: Outline) -> int | None:
    """The line that compares the last release with the branch."""
    if not outline.unreleased:
        return None
    definitions = (at for at, label in _definitions(outline) if is_unreleased(label))
    return next(
        (at for at in (outline.unreleased.line, *definitions) if _COMPARE.search(outline.lines[at])), None
    )


def _definitions(outline: Outline) -> list[tuple[int, str]]:
    return [(at, match[1]) for at, line in enumerate(outline.lines) if (match := DEFINITION.match(line))]


def _define(source: Sequence[str], outline: Outline, label: str, url: str) -> Iterator[_Edit]:
    """Adds the heading's reference link above those of earlier releases."""
    definitions = _definitions(outline)
    if any(other == label for _, other in definitions):
        return
    places = [at for at, other in definitions if re.search(r"\d\.\d", other) and at >= outline.foot]
    places += [at + 1 for at, other in definitions if is_unreleased(other) and at >= outline.foot]
    line = f"[{label}]: {url}"
    if places:
        yield _Edit(places[0], places[0], [line])
    elif not outline.releases or any(re.search(r"\d\.\d", other) for _, other in definitions):
        at = outline.foot
        yield _Edit(at, at, ["", line] if at == len(source) else [line, ""])
