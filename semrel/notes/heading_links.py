"""The links of a changelog's headings, inline or defined at its foot."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel.notes.link_forms import Comparison, for_version, read_comparison
from semrel.notes.outline import DEFINITION, Outline, Release
from semrel.notes.render import Entry, entry_url
from semrel.notes.source import Edit, Source, reworded
from semrel.notes.style import Style
from semrel.notes.titles import is_unreleased
from semrel.notes.versions import version_key

_URL = r"https?://[^\s<>()]+"


class LinkHabits(NamedTuple):
    definitions: Sequence[tuple[int, str]]  # line and label
    unreleased: tuple[int, Comparison] | None  # with its line
    comparison: Comparison | None  # the latest release's, or else the Unreleased section's
    page: tuple[str, str] | None  # a link to one release's page, and that version
    prefers_pages: bool
    defines_below_headings: bool  # and not at the foot


def learn_links(outline: Outline) -> LinkHabits:
    defined = [(at, match) for at, line in enumerate(outline.lines) if (match := DEFINITION.match(line))]
    urls = {match[1].lower(): match[2].strip("<>") for _, match in defined}
    places = [at for at, match in defined if is_unreleased(match[1])]
    found = (
        (at, comparison)
        for at in ([outline.unreleased.line, *places] if outline.unreleased else [])
        if (url := re.search(_URL, outline.lines[at])) and (comparison := read_comparison(url[0], None))
    )
    unreleased = next(found, None)
    out = [release for release in outline.releases if not release.pending and release.title.version]
    latest = next((release for release in out if _url(release, urls)), None)
    comparison = page = None
    if latest:
        link, version = _url(latest, urls), latest.title.version
        comparison = read_comparison(link, version)
        page = (link, version) if not comparison and for_version(link, version, version) else None
    return LinkHabits(
        [(at, match[1]) for at, match in defined],
        unreleased,
        comparison or (unreleased[1] if unreleased else None),
        page,
        bool(page) and latest is not out[-1],  # a first release has nothing to be compared with
        len(out) > 1 and any(at == out[0].heading.end for at, _ in defined),
    )


def heading_url(habits: LinkHabits, entry: Entry) -> str | None:
    page = for_version(*habits.page, entry.version) if habits.page and entry.version else None
    if habits.prefers_pages:
        return page
    if habits.comparison and entry.previous_tag and entry.tag:
        return habits.comparison.between(entry.previous_tag, entry.tag)
    return entry_url(entry) or page


def move_unreleased_link(source: Source, habits: LinkHabits, tag: str | None) -> Iterator[Edit]:
    if habits.unreleased and tag:
        at, link = habits.unreleased
        line = source.lines[at].rstrip().replace(link.url, link.between(tag))
        heading = source.outline.unreleased
        yield from reworded(heading, line) if heading and heading.line == at else [Edit(at, at + 1, [line])]


def define_links(source: Source, habits: LinkHabits, links: Sequence[tuple[str, str, str]]) -> Iterator[Edit]:
    """Adds each (version, label, address), newest first, among the definitions of the other releases."""
    outline, labels = source.outline, {label for _, label in habits.definitions}
    versions = [
        (at, match[0]) for at, label in habits.definitions if (match := re.search(r"\d+\.\d.*", label))
    ]
    places = [(at, version_key(version)) for at, version in versions if at >= outline.foot]
    last = [at for at, label in habits.definitions if is_unreleased(label) and at >= outline.foot]
    last = [at for at, _ in places] or last
    lines = [
        (version_key(version), f"[{label}]: {url}") for version, label, url in links if label not in labels
    ]
    if last:
        below = 0
        for key, line in lines:
            while below < len(places) and places[below][1] > key:
                below += 1
            at = places[below][0] if below < len(places) else last[-1] + 1
            yield Edit(at, at, [line])
    elif lines and (versions or not outline.releases):
        at, block = outline.foot, [line for _, line in lines]
        yield Edit(at, at, ["", *block] if at == len(source.lines) else [*block, ""])


def definition(style: Style, entry: Entry, url: str | None) -> list[tuple[str, str, str]]:
    """What `define_links` must add for a heading in this style, if anything."""
    if not (url and entry.version and style.title.close[:2] in ("]", "][")):
        return []
    return [(entry.version, f"{'' if entry.name else style.title.inner}{style.title.v}{entry.version}", url)]


def _url(release: Release, defined: dict[str, str]) -> str:
    title = release.title
    if inline := re.search(_URL, title.close):
        return inline[0]
    label = title.close[2:-1] or f"{title.inner}{title.v}{title.version}"
    return defined.get(label.lower(), "") if title.open == "[" else ""
