"""A stable release's entry also holds what the entries of its prereleases say."""

import re
from collections.abc import Sequence

from semrel.notes.commits import Change
from semrel.notes.outline import DEFINITION, Release
from semrel.notes.render import NO_CHANGES, Entry
from semrel.notes.sections import Item, Section, insertions, read_sections
from semrel.notes.source import Edit, Source
from semrel.notes.style import Style, body_lines, is_dateline
from semrel.notes.versions import version_key

_COMMIT = r"\b[0-9a-f]{7,64}\b"


def prereleases_before(releases: Sequence[Release], version: str) -> list[Release]:
    """Its own, and those of lower versions that no stable release has followed."""
    key, found, unfinished = version_key(version), [], True
    for release in releases:
        other = version_key(release.title.version)
        unfinished = unfinished and not (other.is_final and other < key)
        if not other.is_final and (other.release == key.release or (unfinished and other < key)):
            found.append(release)
    return found if key.is_final else []


def generated_body(source: Source, style: Style, entry: Entry, prereleases: Sequence[Release]) -> list[str]:
    """A change that a prerelease's entry lists keeps the wording that it has there.

    Nor is a subject with no type listed if a prerelease held it: that entry's writer chose what to tell.
    """
    carried = _carried(source, style, entry, prereleases)
    items = [item for section in carried for item in section.items]
    if not items:
        return body_lines(style, entry)
    cited, said = {sha for item in items for sha in _commits(item)}, set(map(_gist, items))

    told = {version_key(r.title.version) for r in prereleases if _carried(source, style, entry, [r])}

    def is_listed(change: Change) -> bool:
        if not change.size and version_key(entry.prereleased.get(change.sha, "")) in told:
            return True
        words = (change.description, f"{change.scope} {change.description}")
        return change.sha[:7] in cited or any(_gist((text,)) in said for text in words)

    rest = entry._replace(changes=[change for change in entry.changes if not is_listed(change)])
    lines = body_lines(style, rest) if rest.changes or rest.dependencies else []
    for at, added in reversed(insertions(read_sections(lines, rst=source.rst), carried, style)):
        lines[at:at] = added
    return lines


def add_to_written(
    source: Source, style: Style, entry: Entry, prereleases: Sequence[Release], start: int, end: int
) -> list[Edit]:
    """For the written lines from `start` to `end`, which take the place of generated notes."""
    if not (carried := _carried(source, style, entry, prereleases)):
        return []
    if entry.dependencies:
        carried += read_sections(body_lines(style, entry._replace(changes=())), rst=source.rst)
    own = read_sections(source.text(start, end), rst=source.rst)
    return [Edit(start + at, start + at, lines) for at, lines in insertions(own, carried, style)]


def _carried(source: Source, style: Style, entry: Entry, prereleases: Sequence[Release]) -> list[Section]:
    reverted = {sha[:7] for sha in entry.reverted}
    raised = tuple(style.markup.text(f"`{name}`", None) + " " for name, _ in entry.dependencies)

    def still_holds(item: Item) -> bool:
        if item == (NO_CHANGES,) or is_dateline(item[0]) or DEFINITION.match(item[0]):
            return False
        words = item[0].lstrip()[1:].lstrip()
        is_old_version = words.startswith(raised) and words.count(" ") == 1
        return not (is_old_version or (_commits(item) and _commits(item) <= reverted))

    return [
        section._replace(items=list(filter(still_holds, section.items)))
        for release in prereleases
        for section in read_sections(source.text(release.heading.end, release.end), rst=source.rst)
    ]


def _commits(item: Item) -> set[str]:
    return {sha[:7] for sha in re.findall(_COMMIT, item[0])}


def _gist(item: Item) -> str:
    """Its first line's words, without links and commit ids."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(rf"https?://[^\s<>()]+|{_COMMIT}", "", item[0]).casefold()))
