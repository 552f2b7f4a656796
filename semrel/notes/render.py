"""Release notes: an entry's changes, grouped under headings."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from semrel.notes.blocks import find_blocks
from semrel.notes.bot_updates import updated_dependency
from semrel.notes.commits import Change
from semrel.notes.links import Links
from semrel.notes.markup import MARKDOWN, Markup, visible
from semrel.words import counted

BREAKING = "Breaking changes"
DEPENDENCIES = "Dependencies"
OTHER = "Other changes"
ALL = "Changes"  # in place of that, where there is no section above it
NO_CHANGES = "No notable changes."
_TITLES = {
    "feat": "Features",
    "fix": "Fixes",
    "perf": "Performance",
    "revert": "Reverts",
    "refactor": "Refactoring",
    "docs": "Documentation",
    "test": "Tests",
    "ci": "CI",
    "chore": "Chores",
    "deps": DEPENDENCIES,
    "": OTHER,
}


class Entry(NamedTuple):
    version: str | None  # None for what is unreleased
    date: str  # ISO 8601
    tag: str | None
    previous_tag: str | None
    changes: Sequence[Change]
    links: Links | None
    dependencies: Sequence[tuple[str, str]] = ()  # siblings whose range was raised, with their new versions
    name: str = ""  # set only where several packages are told together
    reverted: Collection[str] = ()  # commits that were undone, which a prerelease's entry may still list
    written: str = ""  # the changelog's entry, which is shown in place of the changes
    left_out: Sequence[Change] = ()  # commits with no known type that are not among the changes
    prereleased: Mapping[str, str] = MappingProxyType({})  # by commit, the first prerelease that held it


def render_notes(entry: Entry) -> str:
    title = entry.version or ("unreleased" if entry.name else "Unreleased")
    if url := entry_url(entry):
        title = MARKDOWN.link(title, url)
    if entry.name:
        title = f"{MARKDOWN.text(entry.name, None)} {title if entry.version else f'({title})'}"
    date = f" ({entry.date})" if entry.version and entry.date else ""
    return f"## {title}{date}\n\n{entry.written or _generated(entry)}\n"


def about_left_out(entries: Sequence[Entry]) -> list[str]:
    """A note for the user, if commits are missing from these entries for lack of a type."""
    changes = list(dict.fromkeys(change for entry in entries for change in entry.left_out))
    if not changes:
        return []
    example = f'{", such as" if changes[1:] else ":"} {changes[0].sha[:7]} "{changes[0].subject}"'
    return [f"The notes leave out {counted(len(changes), 'commit')} with no known type{example}."]


def render_body(entry: Entry) -> str:
    """Without the heading, for a page that has a title of its own."""
    if entry.written:
        return entry.written
    url = entry_url(entry) if entry.previous_tag else None
    return _generated(entry) + (f"\n\n{MARKDOWN.link('All changes', url)}" if url else "")


def _generated(entry: Entry) -> str:
    sections = render_sections(entry, MARKDOWN, "- ").items()
    return "\n\n".join("\n".join([f"### {title}", "", *items]) for title, items in sections) or NO_CHANGES


def entry_url(entry: Entry) -> str | None:
    """The comparison with the release before, or else the page of a first release."""
    tag = entry.tag if entry.version else "HEAD"
    if not entry.links or not tag:
        return None
    if entry.previous_tag:
        return entry.links.compare(entry.previous_tag, tag)
    return entry.links.tag(tag) if entry.version else None


def render_sections(entry: Entry, markup: Markup, bullet: str) -> dict[str, list[str]]:
    """Each section's title and lines, in reading order."""
    sections: dict[str, list[str]] = {title: [] for title in (BREAKING, *_TITLES.values())}
    dependencies = sections.pop(DEPENDENCIES)
    seen = set()
    for change in entry.changes:
        title = _TITLES.get(change.type) or markup.text(change.type.capitalize(), None)
        if change.breaking:
            title = BREAKING
        elif not change.type:  # Of like subjects, and of updates of one dependency, the newest is enough.
            updated = updated_dependency(change.description)
            title = DEPENDENCIES if updated else title
            if (gist := (title, (updated or change.description).casefold())) in seen:
                continue
            seen.add(gist)
        lines = dependencies if title == DEPENDENCIES else sections.setdefault(title, [])
        lines += _item(change, entry.links, markup, bullet)
    dependencies += [
        bullet + markup.text(f"`{name}` {version}", None) for name, version in entry.dependencies
    ]
    other = sections.pop(OTHER)
    sections[OTHER if any(sections.values()) else ALL] = other
    sections[DEPENDENCIES] = dependencies
    return {title: lines if lines[-1] else lines[:-1] for title, lines in sections.items() if lines}


def _item(change: Change, links: Links | None, markup: Markup, bullet: str) -> list[str]:
    short = change.sha[:7]
    words = [
        markup.strong(f"{change.scope}:") if visible(change.scope).strip() else "",
        markup.text(change.description, links),
        f"({markup.link(short, links.commit(change.sha)) if links else short})",
    ]
    lines = [bullet + " ".join(filter(None, words))]
    if change.breaking not in ("", change.description):
        indent = " " * len(bullet)
        for block in _explanation(change.breaking, links, markup, bullet):
            lines += ["", *((indent + line).rstrip() for line in block)]
        lines.append("")
    return lines


def _explanation(text: str, links: Links | None, markup: Markup, bullet: str) -> Iterator[list[str]]:
    """A footer's paragraphs, lists and code, which are all the structure that it may keep."""
    lines = visible(text).expandtabs(4).splitlines()
    at = 0
    for block in find_blocks(lines):
        if block.kind == "fence":
            yield from _paragraphs(lines[at : block.start], links, markup, bullet)
            code = lines[block.start + 1 : block.end - block.closed]
            if any(line.strip() for line in code):
                yield markup.code_block(code)
            at = block.end
    yield from _paragraphs(lines[at:], links, markup, bullet)


def _paragraphs(
    lines: Sequence[str], links: Links | None, markup: Markup, bullet: str
) -> Iterator[list[str]]:
    for paragraph in re.split(r"\n{2,}", "\n".join(line.strip() for line in lines)):
        lead, *items = re.split(r"(?m)^[-*+] ", paragraph)
        # Wrapped lines are joined, but "Before: …" and "After: …" keep a line each.
        parts = (markup.text(part, links) for part in re.split(r"\n(?=[A-Z]\w*: )", lead))
        if labelled := list(filter(None, parts)):
            yield labelled
        if shown := list(filter(None, (markup.text(item, links) for item in items))):
            yield [bullet + item for item in shown]
