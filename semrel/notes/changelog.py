"""Add a release to a changelog, in the file's own style, and find what was written for one."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from semrel.notes.dating import date_entry
from semrel.notes.heading_links import (
    define_links,
    definition,
    heading_url,
    learn_links,
    move_unreleased_link,
)
from semrel.notes.outline import (
    DEFINITION,
    Outline,
    Release,
    above_anchors,
    releases_of,
    section_end,
)
from semrel.notes.pending import is_overtaken, pending_entries, renamed
from semrel.notes.placeholders import has_notes, without_placeholders
from semrel.notes.prereleases import add_to_written, generated_body, prereleases_before
from semrel.notes.render import Entry, about_left_out
from semrel.notes.source import Edit, Source, edited, read_source, set_apart
from semrel.notes.style import heading_lines, learn_style
from semrel.notes.versions import VersionKey, version_key


class Addition(NamedTuple):
    text: str  # the whole changelog
    remarks: Sequence[str] = ()  # for the user


def add_entry(text: str | None, entry: Entry, path: str, tagged: Collection[str] = ()) -> Addition:
    """`text` is None if the file does not exist yet. `tagged` are the versions released before."""
    if (version := entry.version) is None:
        return Addition(text or "")
    source = read_source(text, path)
    pending = pending_entries(source, entry.name, tagged)
    release = _find(source.outline, version, entry.name)
    written, remarks = _unreleased_notes(source), []
    overtaken = next((other for other in pending if is_overtaken(other, version, tagged)), None)
    if overtaken and not release:
        if version_key(overtaken.title.version).release == version_key(version).release:
            release = overtaken
        elif not written:
            release = overtaken
            remarks.append(
                f"{path}: the entry written for {release.title.version} becomes that of {version}."
            )
    remarks += [
        f"{path}: the entry written for {other.title.version} stays, and is no part of {version}."
        for other in pending
        if other != release
    ]
    if release:
        source, is_generated = _finished(source, release, entry, version, is_pending=release in pending)
    else:
        source, is_generated = source.after(_new_entry(source, entry, version, written)), not written
        if written and (release := _find(source.outline, version, entry.name)):
            source = source.after(without_placeholders(source, release))
    return Addition(edited(source, ()), [*remarks, *about_left_out([entry] if is_generated else [])])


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


def top_of_entries(outline: Outline, version: str = "") -> int:
    """The line where a new latest release goes. Only entries for later versions stay above it."""
    key = version_key(version)
    out = (r.heading.start for r in outline.releases if not r.pending or version_key(r.title.version) < key)
    at = above_anchors(outline.lines, next(out, outline.foot))
    if outline.unreleased and not outline.releases:
        return section_end(outline.unreleased, outline.headings, at)
    return at


def _find(outline: Outline, version: str, name: str) -> Release | None:
    key = version_key(version)
    return next((r for r in releases_of(outline, name) if version_key(r.title.version) == key), None)


def _finished(
    source: Source, release: Release, entry: Entry, version: str, *, is_pending: bool
) -> tuple[Source, bool]:
    """An entry that was written ahead, as it is released. True if it was empty, and got generated notes."""
    style = learn_style(source.outline, version, rst=source.rst, without=release)
    is_empty = is_pending and not has_notes(source, release.heading.end, release.end)
    is_marked = bool(release.pending)
    if version_key(release.title.version) != version_key(version):
        source, is_marked = source.after(renamed(source, release, version)), True

    def own() -> Release:
        return _find(source.outline, version, entry.name) or release

    source = source.after(date_entry(source, own(), style, entry.date))
    if is_pending:
        source = source.after(without_placeholders(source, own(), is_empty=is_empty))
    start, end = own().heading.end, own().end
    prereleases = prereleases_before(releases_of(source.outline, entry.name), version)
    if is_empty:
        at = next((at + 1 for at in reversed(range(start, end)) if source.lines[at].strip()), start)
        source = source.after([Edit(at, at, generated_body(source, style, entry, prereleases))])
    elif is_marked:
        source = source.after(add_to_written(source, style, entry, prereleases, start, end))
    return source, is_empty


def _new_entry(source: Source, entry: Entry, version: str, written: tuple[int, int] | None) -> Iterator[Edit]:
    outline = source.outline
    style, habits = learn_style(outline, version, rst=source.rst), learn_links(outline)
    if habits.unreleased and not entry.previous_tag and outline.releases:
        entry = entry._replace(previous_tag=habits.unreleased[1].old_tag)
    url = heading_url(habits, entry)
    heading, link = heading_lines(style, entry, version, url), definition(style, entry, url)
    if habits.defines_below_headings:
        heading, link = [*heading, *(f"[{label}]: {url}" for _, label, _ in link)], []
    prereleases = prereleases_before(releases_of(outline, entry.name), version)
    yield from move_unreleased_link(source, habits, entry.tag)
    if written:
        start, end = written
        after = [""] if style.dateline and source.lines[start].strip() else []
        yield Edit(start, start, ["", *heading, *after])
        yield from add_to_written(source, style, entry, prereleases, start, end)
    else:
        body = generated_body(source, style, entry, prereleases)
        yield set_apart(source, top_of_entries(outline, version), [*heading, *body], style.spacing)
    yield from define_links(source, habits, link)


def _unreleased_notes(source: Source) -> tuple[int, int] | None:
    """Where the notes under the Unreleased heading start and end, if there are any."""
    outline = source.outline
    if not (section := outline.unreleased):
        return None
    start = section.end + any(map(DEFINITION.match, outline.lines[section.end : section.end + 1]))
    later = [release.heading.start for release in outline.releases if release.heading.start >= start]
    later += [
        h.start
        for h in outline.headings
        if h.start >= start and (h.level < section.level or h.text == section.text)
    ]
    end = min([top_of_entries(outline), *later])
    return (start, end) if has_notes(source, start, end) else None
