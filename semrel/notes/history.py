"""Which commits of a range still stand, once reverts have had their effect."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence

from semrel.notes.message import Message
from semrel.notes.pull_titles import without_pull_number
from semrel.notes.revert_titles import undone_title


def merged_commits(parents: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """The commits that each merge brought; those of a merge within it are listed under that one."""
    brought: dict[str, list[str]] = {}
    seen = set()
    for tip in parents:
        stack = [(tip, "")]
        while stack:
            sha, merge = stack.pop()
            if sha in seen or sha not in parents:
                continue
            seen.add(sha)
            if merge:
                brought.setdefault(merge, []).append(sha)
            # The first parent goes on top, so that all its history is seen before the branch's.
            stack += [(parent, sha) for parent in parents[sha][1:]]
            stack += [(parent, merge) for parent in parents[sha][:1]]
    return brought


def apply_reverts(
    messages: Mapping[str, Message],
    parents: Mapping[str, Sequence[str]],
    brought: Mapping[str, Sequence[str]],
) -> tuple[set[str], set[str]]:
    """The commits that were undone, and the reverts that undid nothing outside the range."""
    known = sorted({*messages, *(parent for shas in parents.values() for parent in shas)})
    by_title = _quoted_commits(messages)
    undone: set[str] = set()
    spent: set[str] = set()
    for sha, message in messages.items():  # newest first: a revert that is itself undone has no effect
        if sha in undone:
            continue
        if message.is_revert and any(messages[other].is_revert for other in brought.get(sha, ())):
            spent.add(sha)  # the merged reverts speak for themselves
            continue
        targets = [_expand(short, known) for short in message.reverted]
        # A squash names no commit, and a rebase leaves a name that leads nowhere.
        if not any(targets) and sha in by_title:
            targets = [by_title[sha]]
        stack = [target for target in targets if target in messages]
        if stack and len(stack) == len(targets):
            spent.add(sha)
        while stack:
            if (target := stack.pop()) not in undone:
                undone.add(target)
                stack += brought.get(target, ())
    return undone, spent


def _expand(short: str, known: Sequence[str]) -> str:
    at = bisect_left(known, short)
    matches = [sha for sha in known[at : at + 2] if sha.startswith(short)]
    return matches[0] if len(matches) == 1 else ""


def _quoted_commits(messages: Mapping[str, Message]) -> dict[str, str]:
    """For each revert, the nearest older commit with the title that it quotes."""
    latest: dict[str, str] = {}
    unnumbered: dict[str, str] = {}
    found = {}
    for sha, message in reversed(list(messages.items())):
        if quoted := undone_title(message.title):
            bare = without_pull_number(quoted)
            if target := latest.get(quoted) or unnumbered.get(bare):
                found[sha] = target
        for title in (message.subject, message.title):
            bare = without_pull_number(title)
            latest[title] = latest[bare] = sha
            if bare == title:
                unnumbered[title] = sha
    return found
