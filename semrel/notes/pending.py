"""Entries that were written ahead of a release, under a version that was only a guess."""

import re
from collections.abc import Collection, Iterator
from itertools import takewhile

from semrel.notes.dating import has_date, is_in_development
from semrel.notes.outline import DEFINITION, Release, above_anchors, releases_of
from semrel.notes.source import Edit, Source, reworded
from semrel.notes.versions import version_key

_OF_A_RELEASE = r"\S*/(?:compare|tree|tags?)/\S*"


def pending_entries(source: Source, name: str, tagged: Collection[str]) -> list[Release]:
    """Those at the top that have no tag, and either say that they are not out or lack the others' date."""
    releases = [release for release in releases_of(source.outline, name) if release.title.version]
    found = list(takewhile(lambda release: release.pending or is_in_development(release), releases))
    if not found and releases[1:] and has_date(source, releases[1]) and not has_date(source, releases[0]):
        found = releases[:1]
    keys = set(map(version_key, tagged))
    return [release for release in found if version_key(release.title.version) not in keys]


def is_overtaken(release: Release, version: str, tagged: Collection[str]) -> bool:
    """Whether releasing `version` skips it, as 1.3.0 skips 1.2.4. No earlier release may have done so."""
    own, new = version_key(release.title.version), version_key(version)
    if is_in_development(release) and own.release == new.release:
        return new.is_final
    return own < new and not any(own < version_key(other) < new for other in tagged)


def renamed(source: Source, release: Release, version: str) -> Iterator[Edit]:
    """The version changes in its heading and in the links to that release, but not in its notes."""
    heading, lines = release.heading, source.outline.lines
    old = rf"(?<!\d)(?<!\d\.){re.escape(release.title.version)}(?![-.]?\w)"

    def replace(text: str) -> str:
        return re.sub(old, lambda _: version, text)

    yield from reworded(heading, replace(lines[heading.line]))
    top = above_anchors(lines, heading.start)
    for at, line in enumerate(lines):
        new = line
        if top <= at < heading.start or (
            (defined := DEFINITION.match(line)) and re.search(f"{old}$", defined[1])
        ):
            new = replace(line)
        elif heading.end <= at < release.end:
            new = re.sub(_OF_A_RELEASE, lambda link: replace(link[0]), line)
        if new != line:
            yield Edit(at, at + 1, [new])
