"""The headings of a changelog, and which of them begin a release."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel.notes.blocks import find_blocks
from semrel.notes.titles import Title, is_unreleased, read_title

_ATX = re.compile(r" {0,3}(#{1,6})[ \t]+(\S.*)")
_RULE = re.compile(r"([!-/:-@\[-`{-~])\1{2,}")
_PENDING = re.compile(
    r"(?i)\b(?:unreleased|not (?:yet )?released(?: yet)?|to be released|TBD|TBA|in development)\b"
    r"|(?<=\()(?:next|upcoming|pending)(?=\))|(?<![\w.])[\dxy?]{4}[-/][\dxm?]{2}[-/][xd?]{2}"
)
_PLAIN_TITLE = re.compile(r"(?i)(?:=+ )?[*\[]{0,3}(?:(?:changes in )?(?:version |release |v)?)\d+\.\d")
DEFINITION = re.compile(r"\[([^\]]+)\]: +(\S+)")
PLAIN = 9  # the level of a line that serves as a heading with no markup


class Heading(NamedTuple):
    start: int
    end: int  # the line after it
    level: int
    text: str
    underline: str = ""
    overlined: bool = False

    @property
    def line(self) -> int:
        return self.start + self.overlined


class Release(NamedTuple):
    heading: Heading
    title: Title
    end: int
    pending: tuple[int, int, int] | None  # line and columns of the word that says it is not out yet


class Outline(NamedTuple):
    lines: Sequence[str]  # without their ends; code and comments are blank
    headings: Sequence[Heading]
    releases: Sequence[Release]
    unreleased: Heading | None
    foot: int  # where the entries end: at the closing link definitions, or a fence that is never closed


def read_outline(source: Sequence[str], *, rst: bool) -> Outline:
    lines = [line.rstrip() for line in source]
    foot = len(lines) if rst else _blank_quoted(lines)
    headings = list(_rst_headings(lines) if rst else _markdown_headings(lines))
    titled = list(_titled(headings))
    if not titled:
        titled = list(_titled(list(_plain_headings(lines))))
        headings = sorted([*headings, *(heading for heading, _ in titled)])
    for at in reversed(range(foot)):
        if DEFINITION.match(lines[at]):
            foot = at
        elif lines[at] or (source[at].strip() and not source[at].startswith("<!--")):
            break
    releases = []
    for (heading, title), after in zip(titled, [*titled[1:], None], strict=False):
        end = above_anchors(lines, after[0].start) if after else section_end(heading, headings, foot)
        releases.append(Release(heading, title, end, _pending(heading, lines, end)))
    first = next((release.heading.start for release in releases if not release.pending), len(lines))
    above = [heading for heading in headings if heading.start < first]
    if (
        above
        and releases
        and above[0].level < releases[0].heading.level
        and "latest" in above[0].text.lower()
    ):
        del above[0]  # "Latest changes" is the file's title.
    unreleased = next((heading for heading in above if is_unreleased(heading.text)), None)
    return Outline(lines, headings, releases, unreleased, foot)


def releases_of(outline: Outline, name: str) -> list[Release]:
    """`name` is set in a changelog that several packages share."""
    return [release for release in outline.releases if not name or release.title.name == name]


def section_end(heading: Heading, headings: Sequence[Heading], limit: int) -> int:
    return min([limit, *(h.start for h in headings if h.start > heading.start and h.level <= heading.level)])


def above_anchors(lines: Sequence[str], start: int) -> int:
    """Where a heading really begins: a link target just above it belongs to it."""
    for at in range(start - 1, max(start - 3, -1), -1):
        if re.fullmatch(r"<a (?:name|id)=[^<>]*>(?:</a>)?|\.\. _[^:]*\d[^:]*:", lines[at]):
            return at
        if lines[at]:
            break
    return start


def bold_headings(lines: Sequence[str]) -> Iterator[Heading]:
    """Lines such as `**Bugfixes**`, which some files use for the sections of an entry."""
    for at, line in enumerate(lines):
        if re.fullmatch(r"\*\*\w[\w ]{0,30}:?\*\*:?", line):
            yield Heading(at, at + 1, PLAIN, line)


def _blank_quoted(lines: list[str]) -> int:
    """Blanks front matter, code and comments. Returns the line from which all is quoted."""
    if lines[:1] == ["---"] and "---" in lines[1:] and re.match(r"[\w-]+:", lines[1]):
        end = lines.index("---", 1)
        lines[:end] = [""] * end
    foot = len(lines)
    for block in list(find_blocks(lines)):
        lines[block.start : block.end] = [""] * (block.end - block.start)
        if not block.closed:
            foot = block.start
    return foot


def _markdown_headings(lines: Sequence[str]) -> Iterator[Heading]:
    free = 0  # the line after the last heading
    for at, (line, below) in enumerate(zip(lines, [*lines[1:], ""], strict=False)):
        if match := _ATX.fullmatch(line):
            yield Heading(at, at + 1, len(match[1]), re.sub(r" #+$", "", match[2]))
            free = at + 1
        elif (
            re.fullmatch("={2,}|-{2,}", below)
            and re.match(r"(?![-*+>] )\S", line)
            and (at == free or not lines[at - 1] or lines[at - 1].startswith("<a "))
        ):
            yield Heading(at, at + 2, 1 if below[0] == "=" else 2, line, below)
            free = at + 2


def _rst_headings(lines: Sequence[str]) -> Iterator[Heading]:
    levels: dict[tuple[str, bool], int] = {}
    free = 0
    for at, (line, below) in enumerate(zip(lines, [*lines[1:], ""], strict=False)):
        if not line or not _RULE.fullmatch(below) or _RULE.fullmatch(line):
            continue
        overlined = at > free and lines[at - 1] == below
        if overlined or (line[0] != " " and (below[0] in "=-" or len(below) >= min(len(line), 4))):
            level = levels.setdefault((below[0], overlined), len(levels) + 1)
            yield Heading(at - overlined, at + 2, level, line.strip(), below, overlined)
            free = at + 2


def _plain_headings(lines: Sequence[str]) -> Iterator[Heading]:
    for at, line in enumerate(lines):
        if _PLAIN_TITLE.match(line) and not DEFINITION.match(line) and not (at and lines[at - 1]):
            yield Heading(at, at + 1, PLAIN, line)


def _titled(headings: Sequence[Heading]) -> Iterator[tuple[Heading, Title]]:
    """Headings that name a release, without such subheadings as "Python 3.13 support"."""
    level, name = PLAIN, ""
    for heading in headings:
        if is_unreleased(heading.text):
            level = min(level, heading.level)
        elif (title := read_title(heading.text)) and (
            heading.level <= level or (title.name == name and title.version.count(".") > 1)
        ):
            level, name = heading.level, title.name
            yield heading, title


def _pending(heading: Heading, lines: Sequence[str], end: int) -> tuple[int, int, int] | None:
    if match := _PENDING.search(lines[heading.line]):
        return heading.line, *match.span()
    first = next((at for at in range(heading.end, end) if lines[at]), None)
    if first is not None and _PENDING.fullmatch(lines[first].strip("*_().")):
        match = _PENDING.search(lines[first].replace("_", " "))
    return (first, *match.span()) if match and first is not None else None
