"""An entry's text as sections of items, so that several entries can be joined into one."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel.notes.blocks import find_blocks
from semrel.notes.outline import PLAIN, bold_headings, read_outline
from semrel.notes.render import ALL, DEPENDENCIES, OTHER
from semrel.notes.style import SYNONYMS, Style

Item = tuple[str, ...]  # a paragraph, or a bullet with all that is indented below it
_BULLET = re.compile(r" {0,3}(?:[-*+]|\d+[.)]) ")
_LAST = [title.casefold() for title in (ALL, OTHER, DEPENDENCIES)]


class Section(NamedTuple):
    name: str  # the same for "Fixed" and "Bug fixes"; "" for the text above the first heading
    heading: Sequence[str]
    items: list[Item]
    start: int
    end: int  # the line after its last text

    @property
    def rank(self) -> int:
        names = ["", *SYNONYMS, None, *_LAST]
        return names.index(self.name if self.name in names else None)


def read_sections(lines: Sequence[str], *, rst: bool) -> list[Section]:
    outline = read_outline(lines, rst=rst)
    headings = [h for h in outline.headings if h.level < PLAIN] or list(bold_headings(outline.lines))
    starts = [(0, 0, ""), *((heading.start, heading.end, _name(heading.text)) for heading in headings)]
    sections = []
    for (start, top, name), stop in zip(starts, [*(h.start for h in headings), len(lines)], strict=True):
        end = next((at + 1 for at in reversed(range(top, stop)) if lines[at].strip()), top)
        sections.append(Section(name, lines[start:top], list(_items(lines[top:end])), start, end))
    return sections


def insertions(own: Sequence[Section], added: Sequence[Section], style: Style) -> list[tuple[int, list[str]]]:
    """Where the items of `added` go among the lines of `own`, which all stay. In the order to insert them."""
    seen = {item for section in own for item in section.items}
    joined: dict[str, Section] = {}
    for section in added:
        if items := [item for item in section.items if item not in seen]:
            joined.setdefault(section.name, section._replace(items=[])).items.extend(items)
            seen.update(items)
    pad = [""] * style.section_padding
    grown = []
    fresh: list[tuple[int, list[str]]] = []
    for section in sorted(joined.values(), key=lambda section: section.rank):
        if home := next((other for other in own if other.name == section.name), None):
            grown.append((home.end, _lines(section.items, home.items[-1] if home.items else None, pad)))
        else:
            later = (at for at, other in enumerate(own) if other.rank > section.rank)
            above = own[next(later, len(own)) - 1]
            gap = [""] if above.end or len(section.heading) > 1 or fresh else [""] * style.padding
            fresh.append((above.end, [*gap, *section.heading, *_lines(section.items, None, pad)]))
    return sorted([*grown, *fresh], key=lambda insertion: insertion[0])


def _name(text: str) -> str:
    words = re.sub(r"^\W+|\W+$", "", text).casefold()
    return next((name for name, pattern in SYNONYMS.items() if re.fullmatch(pattern, words)), words or text)


def _items(lines: Sequence[str]) -> Iterator[Item]:
    quoted = {at for block in find_blocks(lines) for at in range(block.start + 1, block.end)}
    starts = [
        at
        for at, line in enumerate(lines)
        if line.strip() and at not in quoted and (_BULLET.match(line) or not at or not lines[at - 1].strip())
    ]
    # Some files indent all their bullets. What is indented further belongs to the item above.
    margin = min((_indent(lines[at]) for at in starts if _BULLET.match(lines[at])), default=0)
    starts = [at for n, at in enumerate(starts) if not n or _indent(lines[at]) <= margin]
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=False):
        yield tuple("\n".join(lines[start:stop]).rstrip().split("\n"))


def _indent(line: str) -> int:
    return len(line.expandtabs(4)) - len(line.expandtabs(4).lstrip())


def _lines(items: Sequence[Item], previous: Item | None, pad: Sequence[str]) -> list[str]:
    lines: list[str] = []
    for item in items:
        if previous is None:
            lines += pad
        elif "" in previous or not (_BULLET.match(previous[0]) and _BULLET.match(item[0])):
            lines.append("")
        lines += item
        previous = item
    return lines
