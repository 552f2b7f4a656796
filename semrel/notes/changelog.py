"""Add a release to a changelog, in the file's own style, and find what was written for one."""

import re
from collections.abc import Iterator

from semrel.notes.dating import date_entry, is_in_development
from semrel.notes.heading_links import (
    define_links,
    definition,
    heading_url,
    learn_links,
    move_unreleased_link,
)
from semrel.notes.outline import (
    DEFINITION,
    Heading,
    Outline,
    Release,
    above_anchors,
    releases_of,
    section_end,
)
from semrel.notes.prereleases import add_to_written, generated_body, prereleases_before
from semrel.notes.render import Entry
from semrel.notes.source import Edit, Source, edited, read_source, set_apart
from semrel.notes.style import heading_lines, learn_style
from semrel.notes.versions import VersionKey, version_key

_PLACEHOLDER = re.compile(
    r"(?i)\W*+(?:nothing(?: here| new)?(?: yet| so far)?|none(?: yet)?|n/a|tb[ad]|unreleased|"
    r"no (?:unreleased |notable )?changes(?: yet)?)?[\W_]*|[-*+] \\?\[[^\[\]]*\]"
)


def add_entry(text: str | None, entry: Entry, path: str) -> str:
    """The changelog's new text; `text` is None if the file does not exist yet."""
    if entry.version is None:
        return text or ""
    source = read_source(text, path)
    outline = source.outline
    release = _find(outline, entry.version, entry.name) or _in_development(outline, entry.version, entry.name)
    if not release:
        return edited(source, _new_entry(source, entry, entry.version))
    style = learn_style(outline, entry.version, rst=source.rst, without=release)
    return edited(source, date_entry(source, release, style, entry.version, entry.date))


def find_entry(text: str, version: str, name: str = "") -> str | None:
    """What stands below the heading for `version`, with LF line ends."""
    return find_entries(text, name).get(version_key(version))


def find_entries(text: str, name: str = "") -> dict[VersionKey, str]:
    """The text of every entry, by the `version_key` of its version."""
    is_markdown = re.search(r"(?:^\ufeff?|[\r\n])(?:#{1,6} |```\w*[\r\n])", text)
    found: dict[VersionKey, str] = {}
    for path in (".md",) if is_markdown else (".rst", ".md"):
        source = read_source(text, path)
        unreleased = source.outline.unreleased
        for release in releases_of(source.outline, name):
            start, end = release.heading.end, release.end
            if unreleased and unreleased.start >= start:
                end = min(end, unreleased.start)
            body = "\n".join(source.text(start, end)).rstrip().lstrip("\n")
            found.setdefault(version_key(release.title.version), body)
    return found


def top_of_entries(outline: Outline) -> int:
    """The line where a new latest release goes."""
    out = (release.heading.start for release in outline.releases if not release.pending)
    at = above_anchors(outline.lines, next(out, outline.foot))
    if outline.unreleased and not outline.releases:
        return section_end(outline.unreleased, outline.headings, at)
    return at


def _find(outline: Outline, version: str, name: str) -> Release | None:
    key = version_key(version)
    return next((r for r in releases_of(outline, name) if version_key(r.title.version) == key), None)


def _in_development(outline: Outline, version: str, name: str) -> Release | None:
    key = version_key(version)
    first = next(iter(releases_of(outline, name)), None)
    fits = first and key.is_final and version_key(first.title.version).release == key.release
    return first if first and fits and is_in_development(first) else None


def _new_entry(source: Source, entry: Entry, version: str) -> Iterator[Edit]:
    outline = source.outline
    style, habits = learn_style(outline, version, rst=source.rst), learn_links(outline)
    if habits.unreleased and not entry.previous_tag and outline.releases:
        entry = entry._replace(previous_tag=habits.unreleased[1].old_tag)
    at, url = top_of_entries(outline), heading_url(habits, entry)
    heading = heading_lines(style, entry, version, url)
    prereleases = prereleases_before(releases_of(outline, entry.name), version)
    yield from move_unreleased_link(source, habits, entry.tag)
    if (unreleased := outline.unreleased) and (end := _written_end(source, unreleased, at)):
        after = [""] if style.dateline and source.lines[unreleased.end].strip() else []
        yield Edit(unreleased.end, unreleased.end, ["", *heading, *after])
        yield from add_to_written(source, style, entry, prereleases, unreleased.end, end)
    else:
        body = generated_body(source, style, entry, prereleases)
        yield set_apart(source, at, [*heading, *body], style.spacing)
    yield from define_links(source, habits, definition(style, entry, url))


def _written_end(source: Source, section: Heading, limit: int) -> int | None:
    """Where the section ends, if it has more than empty subheadings, comments and a placeholder."""
    outline, start = source.outline, section.end
    later = [release.heading.start for release in outline.releases if release.heading.start >= start]
    later += [
        h.start
        for h in outline.headings
        if h.start >= start and (h.level < section.level or h.text == section.text)
    ]
    end = min([limit, *later])
    skipped = {at for heading in outline.headings for at in range(heading.start, heading.end)}
    text = "".join(source.lines[at] for at in range(start, end) if at not in skipped)
    lines = re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", text).splitlines()
    empty = all(_PLACEHOLDER.fullmatch(line) or DEFINITION.match(line) or line[:3] == ".. " for line in lines)
    return None if empty else end
