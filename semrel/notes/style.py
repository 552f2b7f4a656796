"""A changelog's habits, learnt from its latest entries, and new lines that keep to them."""

import re
from typing import NamedTuple
from unicodedata import east_asian_width

from semrel.notes.markup import MARKDOWN, RST, Markup
from semrel.notes.outline import PLAIN, Heading, Outline, Release, bold_headings
from semrel.notes.render import BREAKING, NO_CHANGES, Entry, render_sections
from semrel.notes.titles import DATE, Title, read_title, redate, write_title

_RECENT = 20
_ABOVE_DATE = 5  # lines; a word of thanks may come before the date
SYNONYMS = {
    BREAKING: r"breaking(?: changes?)?",
    "Features": r"(?:new )?features|added",
    "Fixes": r"(?:bug ?)?fixes|fixed",
    "Performance": r"performance(?: improvements)?",
}


class Style(NamedTuple):
    markup: Markup
    title: Title
    heading: Heading  # the model for a release's heading
    section: Heading
    section_titles: dict[str, str]
    bullet: str
    dateline: str  # such as "Released 2024-05-06", where that stands below the heading
    padding: int  # blank lines below a release's heading
    section_padding: int  # and below a section's
    spacing: int  # blank lines between entries
    is_learned: bool  # from a release, where it might be our own default


def learn_style(outline: Outline, version: str, *, rst: bool, without: Release | None = None) -> Style:
    lines = outline.lines
    recent = [release for release in outline.releases if not release.pending and release is not without][
        :_RECENT
    ]
    model = _model(recent, version) if recent else None
    heading, title = (model.heading, model.title) if model else _first_heading(outline, rst)
    first = recent[0].heading.start if recent else heading.start
    last = recent[-1].end if recent else outline.foot
    starts = {release.heading.start for release in outline.releases}
    below = [h for h in outline.headings if first < h.start < last and h.start not in starts]
    if not recent and not outline.unreleased:
        below = []
    bold = [h for h in bold_headings(lines[:last]) if h.start > first]
    below = bold if len(bold) > len(below) else below
    titles = {
        ours: title.text
        for ours, theirs in SYNONYMS.items()
        for title in reversed(below)
        if re.fullmatch(rf"(?i)(?:\*\*)?[^\w*\[]*(?:{theirs}):?(?:\*\*:?)?", title.text)
    }
    if enhancements := [h.text for h in below if re.fullmatch(r"(?i)\W*enhancements\W*", h.text)]:
        titles.setdefault("Features", enhancements[0])
    sections = (h for h in below if h.text in titles.values() or h.level > heading.level)
    section = next(sections, None)
    bullets = (re.match(r" {0,3}[-*+] {1,3}(?=[^-*+ ]|\*\*)", line) for line in lines[first:last])
    body = [line for line in lines[heading.end : model.end] if line] if model else []
    padding = 0 if body and lines[heading.end] and not rst else 1
    is_tight = section is not None and any(lines[section.end : section.end + 1]) and not rst
    return Style(
        RST if rst else MARKDOWN,
        title,
        heading,
        section or _beneath(heading, outline, rst),
        titles,
        next((match[0] for match in bullets if match), "- "),
        next(filter(is_dateline, body[:_ABOVE_DATE]), ""),
        padding,
        int(not is_tight) if section else padding,
        2 if len(recent) > 1 and not any(lines[recent[0].end - 2 : recent[0].end]) else 1,
        bool(model),
    )


def is_dateline(line: str) -> bool:
    return bool(re.fullmatch(rf"(?i)[*_(]*(?:released?(?: on| date)?:?[*_]* )?(?:{DATE})[*_).]*", line))


def is_patch(version: str) -> bool:
    return bool(re.match(r"\d+\.\d+\.[1-9]", version))


def heading_lines(style: Style, entry: Entry, version: str, url: str | None) -> list[str]:
    title = write_title(style.title, version, entry.date, url, style.markup.text(entry.name, None))
    lines = _like(style.heading, title)
    return [*lines, *[""] * style.padding, redate(style.dateline, entry.date)] if style.dateline else lines


def body_lines(style: Style, entry: Entry) -> list[str]:
    pad = [""] * style.padding
    lines: list[str] = []
    for title, items in render_sections(entry, style.markup, style.bullet).items():
        above = pad if style.section.level < PLAIN and not style.section.underline else [""]
        ours = _dressed(title, style.section.text)
        heading = _like(style.section, style.section_titles.get(title, ours))
        lines += [*above, *heading, *[""] * style.section_padding, *items]
    return lines or [*pad, NO_CHANGES]


def _dressed(title: str, model: str) -> str:
    """With the bold marks and the colon of the file's own section titles."""
    marks = re.fullmatch(r"(\*\*)?[^*:]+(:?(?(1)\*\*):?)", model)
    return f"{marks[1] or ''}{title}{marks[2]}" if marks else title


def _like(model: Heading, text: str) -> list[str]:
    if not model.underline:
        return [text if model.level >= PLAIN else f"{'#' * model.level} {text}"]
    rule = model.underline[0] * sum(2 if east_asian_width(char) in "WF" else 1 for char in text)
    return [rule, text, rule] if model.overlined else [text, rule]


def _model(recent: list[Release], version: str) -> Release:
    """The latest release, or the latest of the same size: some files give patches a smaller heading."""

    def shape(title: Title) -> tuple[str, ...]:
        return title.name, title.v, title.close[:2], title.rest[:2]

    alike = (r for r in recent if shape(r.title) == shape(recent[0].title))
    return next((r for r in alike if is_patch(r.title.version) == is_patch(version)), recent[0])


def _first_heading(outline: Outline, rst: bool) -> tuple[Heading, Title]:
    """The model in a file that has no release yet."""
    text = "`1.0.0 <url>`__ (2000-01-01)" if rst else "[1.0.0](url) (2000-01-01)"
    if outline.unreleased:
        heading = outline.unreleased
        if re.match(r"\[[^\]]*\](?!\()", heading.text):
            text = "[1.0.0] - 2000-01-01"
    elif outline.releases:
        heading = outline.releases[0].heading
        if heading.level == PLAIN:
            return heading, outline.releases[0].title
    else:
        top = outline.headings[0] if outline.headings else Heading(0, 0, 1, "")
        heading = _beneath(top, outline, rst)._replace(start=outline.foot)
    title = read_title(text)
    assert title
    return heading, title


def _beneath(heading: Heading, outline: Outline, rst: bool) -> Heading:
    """A model for the level below `heading`."""
    level = heading.level + 1
    if heading.level == PLAIN:
        return heading
    if not rst:
        underline = "--" if heading.underline and level == 2 else ""
        return Heading(0, 0, min(level, 6), "", underline)
    used = {h.underline[:1] for h in (heading, *outline.headings)}
    fresh = Heading(0, 0, level, "", next((char for char in "-~^\"'+=" if char not in used), "."))
    return next((h for h in outline.headings if h.level == level), fresh)
