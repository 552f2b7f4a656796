"""Add the entries of past releases to a changelog. No line that it has is changed."""

import re
from collections.abc import Sequence

from semrel.notes.changelog import top_of_entries
from semrel.notes.heading_links import define_links, definition, heading_url, learn_links
from semrel.notes.outline import DEFINITION, Release, above_anchors, releases_of
from semrel.notes.prereleases import generated_body
from semrel.notes.render import Entry
from semrel.notes.source import Source, edited, set_apart
from semrel.notes.style import heading_lines, is_patch, learn_style
from semrel.notes.versions import VersionKey, version_key

_VERSION = r"\d++(?:\.\d++)++(?:[-.]?[0-9A-Za-z]++)*+"
_ANOTHER_VERSION = rf"(?:and|[,&/+]) v?({_VERSION})"
_ANOTHER_CHANGELOG = r"(?i)(?:\]\(|https?://)[^\s()]*(?:change|history|news|archive)[^\s()/]*(?:\)|$)"


def unread_heading(source: Source, versions: Sequence[str]) -> int | None:
    """In a file with no entry that can be read, the number of a line that seems to begin one."""
    if source.outline.releases:
        return None
    keys = set(map(version_key, versions))
    for number, line in enumerate(source.outline.lines, 1):
        found = (
            len(line) < 80 and not DEFINITION.match(line) and re.search(rf"(?<![\w/.])v?({_VERSION})", line)
        )
        if found and version_key(found[1]) in keys and not line.endswith("."):
            return number
    return None


def missing_versions(source: Source, versions: Sequence[str], name: str) -> list[str]:
    """Where the file has passed over prereleases, none that a stable release has followed is missing."""
    titles = [release.title for release in releases_of(source.outline, name)]
    written = {version_key(title.version) for title in titles}
    # One entry may stand for several, as "1.2.0 and 1.2.1" does.
    written.update(version_key(also) for title in titles for also in re.findall(_ANOTHER_VERSION, title.rest))
    keys = {version_key(version): version for version in versions}
    highest = max((key for key in keys if key.is_final), default=None)
    finished = {key for key in keys if not key.is_final and highest and key < highest}
    latest_entry = max(written.intersection(keys), default=None)
    if finished.isdisjoint(written) and latest_entry and any(key < latest_entry for key in finished):
        written |= finished
    return [version for key, version in keys.items() if key not in written]


def archived_versions(source: Source, versions: Sequence[str], name: str) -> list[str]:
    """Those below the oldest entry, if the file ends with a link to another changelog for older releases."""
    releases = [release for release in releases_of(source.outline, name) if release.title.version]
    if not releases:
        return []
    last, lines = releases[-1], source.outline.lines
    prose = [
        line for line in lines[last.heading.end : last.end] if not re.match(r"\s|[-*+] |\[[^]]*\]: ", line)
    ]
    tail = [*prose, *lines[last.end : source.outline.foot]]
    if not any(len(line) < 500 and re.search(_ANOTHER_CHANGELOG, line) for line in tail):
        return []
    oldest = version_key(last.title.version)
    if last.title.version.count(".") == 1:  # "## v1.6" stands for all of 1.6.x.
        return [version for version in versions if version_key(version).release[:2] <= oldest.release]
    return [version for version in versions if version_key(version) < oldest]


def add_past_entries(source: Source, entries: Sequence[Entry]) -> str:
    """`entries` are one package's. Each goes above the first entry with a lower version."""
    outline = source.outline
    keyed = sorted(
        ((version_key(e.version), e.version, e) for e in entries if e.version), key=lambda row: row[0]
    )
    releases = [r for r in releases_of(outline, entries[0].name) if r.title.version and not r.pending]
    prereleases = _prereleases(releases)
    habits = learn_links(outline)
    styles = {
        is_patch(version): learn_style(outline, version, rst=source.rst) for version in ("1.0.0", "1.0.1")
    }
    blocks: dict[int, list[str]] = {}
    links = []
    below = 0
    for key, version, entry in reversed(keyed):
        while below < len(releases) and version_key(releases[below].title.version) > key:
            below += 1
        if below < len(releases):
            at = above_anchors(outline.lines, releases[below].heading.start)
        else:
            at = releases[-1].end if releases else top_of_entries(outline)
        style, url = styles[is_patch(version)], heading_url(habits, entry)
        body = generated_body(source, style, entry, prereleases.get(key, ()))
        block = blocks.setdefault(at, [])
        block += [*([""] * style.spacing if block else []), *heading_lines(style, entry, version, url), *body]
        links += definition(style, entry, url)
    edits = [set_apart(source, at, block, styles[False].spacing) for at, block in blocks.items()]
    return edited(source, [*edits, *define_links(source, habits, links)])


def _prereleases(releases: Sequence[Release]) -> dict[VersionKey, list[Release]]:
    """The entries of prereleases, by the stable version that they lead to."""
    found: dict[VersionKey, list[Release]] = {}
    for release in releases:
        if not (key := version_key(release.title.version)).is_final:
            found.setdefault(VersionKey(key.release, True, ()), []).append(release)
    return found
