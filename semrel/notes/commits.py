"""The changes that a range of commits makes, and how large a release they call for."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple, Protocol

from semrel.notes.bot_updates import updated_dependency
from semrel.notes.headers import COMMON_TYPES, Header, read_header
from semrel.notes.history import apply_reverts, merged_commits
from semrel.notes.message import Message, read_message
from semrel.notes.near_misses import looks_meant
from semrel.notes.pull_titles import title_in_subject, without_pull_number
from semrel.notes.release_chores import is_release_chore
from semrel.notes.revert_titles import original_title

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
    type: str  # in lower case; "" where the subject has none
    scope: str
    description: str
    breaking: str  # the BREAKING CHANGE footer's text, or the description for `!`, else ""
    size: Size | None
    subject: str  # the header line as written
    from_bullet: bool = False  # one of the commits that a squash lists

    @property
    def effect(self) -> str:
        """For a message, after its subject."""
        return "is a breaking change" if self.size == "major" else f"calls for a {self.size} release"


class ReleaseAs(NamedTuple):
    sha: str
    version: str  # as written, without a "v"


class Unclear(NamedTuple):
    sha: str
    subject: str


class Reading(NamedTuple):
    """What a list of commits says, newest first. Reverted commits are in none of the lists."""

    changes: Sequence[Change] = ()  # those that call for a release
    release_as: Sequence[ReleaseAs] = ()
    unclear: Sequence[Unclear] = ()  # they look meant to count, or to count for more, and were not understood
    untyped: Sequence[Change] = ()  # with no type and no size, except merges, fixups and release commits
    typed: int = 0  # how many commits have a type, counting or not, except updates of dependencies
    reverted: Collection[str] = ()  # the commits that a later one undid

    @property
    def listed(self) -> list[Change]:
        """What the notes list."""
        left_out = set(self.left_out)
        return [*self.changes, *(change for change in self.untyped if change not in left_out)]

    @property
    def left_out(self) -> list[Change]:
        """Where a project uses types, a stray subject with none is noise, unless it looks meant to count."""
        written = sum(updated_dependency(change.subject) is None for change in self.untyped)
        if not self.changes or (written > 1 and 3 * written >= self.typed):
            return []
        unclear = {commit.sha for commit in self.unclear}
        return [change for change in self.untyped if change.sha not in unclear]


def read_commits(
    commits: Sequence[Logged],
    types: Mapping[str, Size | Literal["none"]] = DEFAULT_TYPES,
    merges: Mapping[str, Sequence[str]] | None = None,
) -> Reading:
    """`commits` are newest first. If picked from a range, `merges` is `merged_commits` of all of it."""
    sizes: dict[str, Size] = {name.lower(): size for name, size in types.items() if size != "none"}
    known = COMMON_TYPES.union(name.lower() for name in types)
    parents = {commit.sha: commit.parents for commit in commits}
    messages = {c.sha: read_message(c.message, known, is_merge=len(c.parents) > 1) for c in commits}
    merges = merged_commits(parents) if merges is None else merges
    picked = {merge: [sha for sha in merges.get(merge, ()) if sha in parents] for merge in parents}
    brought = {merge: shas for merge, shas in picked.items() if shas}
    undone, spent = apply_reverts(messages, parents, brought)
    standing = {
        sha: message
        for sha, message in messages.items()
        if sha not in undone
        and not (sha in spent and message.is_revert)
        and not (sha in brought and _merge_is_undone(message, brought[sha], messages, undone))
    }
    changes = []
    for sha, message in standing.items():
        for header in message.headers:
            change = _revert(sha, header, sizes, known) if message.is_revert else _change(sha, header, sizes)
            # A revert may be worded as a fix. A feature or a squash does more than it undoes.
            only_undoes = sha in spent and change.size == "patch" and not message.is_squash
            if change.size and not only_undoes:
                changes.append(
                    change._replace(from_bullet=message.from_bullets and header.line != message.title)
                )
    counted = {change.sha for change in changes}
    single = {sha: message for sha, message in standing.items() if not message.is_merge}
    return Reading(
        _without_echoes(changes, {sha for sha in parents if len(parents[sha]) > 1}, brought),
        [ReleaseAs(sha, message.release_as) for sha, message in standing.items() if message.release_as],
        [
            Unclear(sha, message.title)
            for sha, message in standing.items()
            # A merge's title adds nothing where the commits that it brought were understood.
            if (message.headers or counted.isdisjoint(brought.get(sha, ())))
            and looks_meant(message, known, sizes)
        ],
        [
            Change(sha, "", "", message.title, "", None, message.title)
            for sha, message in single.items()
            if sha not in counted and sha not in spent and _is_untyped(message, known)
        ],
        sum(any(map(_is_own_work, message.headers)) for message in single.values()),
        undone,
    )


def largest(changes: Iterable[Change]) -> Size | None:
    sizes = {change.size for change in changes}
    return next((size for size in _SIZES if size in sizes), None)


def _change(sha: str, header: Header, types: Mapping[str, Size]) -> Change:
    size = "major" if header.breaking else types.get(header.type)
    return Change(sha, header.type, header.scope, header.description, header.breaking, size, header.line)


def _is_own_work(header: Header) -> bool:
    return header.type != "deps" and not header.scope.startswith("deps")


def _is_untyped(message: Message, known: Collection[str]) -> bool:
    if (
        message.is_fixup
        or not message.title
        or (message.headers and not (message.from_bullets or message.is_revert))
    ):
        return False
    title = original_title(message.title)[0] if message.is_revert else message.title
    return not (read_header(title, known) or is_release_chore(title))


def _revert(sha: str, header: Header, types: Mapping[str, Size], known: Collection[str]) -> Change:
    """The change made by reverting something that was released before."""
    title, undone = original_title(header.line)
    change = _change(sha, header, types)
    if original := read_header(title_in_subject(title) or title, known):
        first = _change(sha, original, types)
        if not undone and not header.breaking:
            return first._replace(subject=header.line)
        change = change._replace(scope=header.scope or first.scope, description=first.description)
        matters = first.size is not None
    else:
        matters = read_header(header.line, known) is not None  # "revert: …" in the author's own words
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
