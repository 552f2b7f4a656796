"""The changes that a range of commits makes, and how large a release they call for."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple, Protocol

from semrel.notes.history import apply_reverts, merged_commits
from semrel.notes.message import (
    Header,
    Message,
    original_title,
    read_header,
    read_message,
    without_pull_number,
)

Size = Literal["major", "minor", "patch"]
DEFAULT_TYPES: Mapping[str, Size] = MappingProxyType({"feat": "minor", "fix": "patch", "perf": "patch"})
_SIZES: tuple[Size, ...] = ("major", "minor", "patch")


class Logged(Protocol):
    @property
    def sha(self) -> str: ...
    @property
    def parents(self) -> tuple[str, ...]: ...
    @property
    def message(self) -> str: ...


class Change(NamedTuple):
    sha: str
    type: str  # in lower case
    scope: str
    description: str
    breaking: str  # the BREAKING CHANGE footer's text, or the description for `!`, else ""
    size: Size | None
    subject: str  # the header line as written


def read_changes(
    commits: Sequence[Logged],
    types: Mapping[str, Size] = DEFAULT_TYPES,
    merges: Mapping[str, Sequence[str]] | None = None,
) -> list[Change]:
    """The changes that call for a release, newest first as `commits` are.

    Where `commits` are picked from a range, `merges` must be `merged_commits` of the whole of it.
    """
    types = {name.lower(): size for name, size in types.items()}
    parents = {commit.sha: commit.parents for commit in commits}
    messages = {c.sha: read_message(c.message, is_merge=len(c.parents) > 1) for c in commits}
    merges = merged_commits(parents) if merges is None else merges
    picked = {merge: [sha for sha in merges.get(merge, ()) if sha in parents] for merge in parents}
    brought = {merge: shas for merge, shas in picked.items() if shas}
    undone, spent = apply_reverts(messages, parents, brought)
    changes = []
    for sha, message in messages.items():
        if sha in undone or (sha in spent and message.is_revert):
            continue
        if sha in brought and _merge_is_undone(message, brought[sha], messages, undone):
            continue
        for header in message.headers:
            change = _revert(sha, header, types) if message.is_revert else _change(sha, header, types)
            # A revert may be worded as a fix. A feature or a squash does more than it undoes.
            only_undoes = sha in spent and change.size == "patch" and not message.is_squash
            if change.size and not only_undoes:
                changes.append(change)
    return _without_echoes(changes, {sha for sha in parents if len(parents[sha]) > 1}, brought)


def largest(changes: Iterable[Change]) -> Size | None:
    sizes = {change.size for change in changes}
    return next((size for size in _SIZES if size in sizes), None)


def _change(sha: str, header: Header, types: Mapping[str, Size]) -> Change:
    size = "major" if header.breaking else types.get(header.type)
    return Change(sha, header.type, header.scope, header.description, header.breaking, size, header.line)


def _revert(sha: str, header: Header, types: Mapping[str, Size]) -> Change:
    """The change made by reverting something that was released before."""
    title, undone = original_title(header.line)
    change = _change(sha, header, types)
    if original := read_header(title):
        first = _change(sha, original, types)
        if not undone and not header.breaking:
            return first._replace(subject=header.line)
        change = change._replace(scope=header.scope or first.scope, description=first.description)
        matters = first.size is not None
    else:
        matters = read_header(header.line) is not None  # "revert: …" in the author's own words
        change = change._replace(description=title if undone else header.description)
    return (
        change if header.breaking else change._replace(size=types.get("revert", "patch") if matters else None)
    )


def _merge_is_undone(
    merge: Message, brought: Sequence[str], messages: Mapping[str, Message], undone: set[str]
) -> bool:
    """Whether the commits that a merge's title stands for were reverted one by one."""
    title = without_pull_number(merge.title)
    namesakes = [sha for sha in brought if without_pull_number(messages[sha].title) == title]
    return undone.issuperset(namesakes or brought)


def _without_echoes(
    changes: Sequence[Change], merges: set[str], brought: Mapping[str, Sequence[str]]
) -> list[Change]:
    """Where a merge says what another commit says, keep the commit, unless only the merge is breaking."""
    merged_by = {sha: merge for merge, shas in brought.items() for sha in shas}

    def gists(change: Change) -> list[tuple[str, ...]]:
        """Within one pull request the scopes may differ."""
        words = without_pull_number(change.description).rstrip(".").casefold()
        merge = change.sha if change.sha in merges else merged_by.get(change.sha, change.sha)
        return [(change.type, words, change.scope, ""), (change.type, words, "", merge)]

    def weight(change: Change) -> tuple[bool, bool]:
        return bool(change.breaking), change.sha not in merges

    best: dict[tuple[str, ...], Change] = {}
    for change in changes:
        for gist in gists(change):
            best[gist] = max(best.get(gist, change), change, key=weight)
    return [
        change
        for change in changes
        if all(
            best[gist] is change or merges.isdisjoint((change.sha, best[gist].sha)) for gist in gists(change)
        )
    ]
