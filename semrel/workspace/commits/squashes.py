"""Tells which commits a squash stands for."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from semrel.git import diffs
from semrel.git.diffs import FileChange
from semrel.git.log import Commit
from semrel.git.repository import Repository
from semrel.notes.headers import COMMON_TYPES, read_header
from semrel.notes.message import read_message
from semrel.notes.pull_titles import without_pull_number
from semrel.workspace.commits.copies import Changed, title_of


class Squash(NamedTuple):
    """A message in its parts. `lead` is the lines above the bullets, which have a title and lines."""

    title: str
    lead: list[str]
    bullets: list[tuple[str, list[str]]]

    def without(self, titles: Collection[str]) -> "Squash":
        return self._replace(bullets=[bullet for bullet in self.bullets if bullet[0] not in titles])

    def titles_above(self, titles: Collection[str]) -> list[tuple[str, list[str]]]:
        """The bullets that head a squash within this one, whose own list starts with one of the `titles`."""
        return [
            (title, lines)
            for (title, lines), (below, _) in pairwise(self.bullets)
            if below in titles and title not in titles and without_pull_number(lines[0]) != lines[0]
        ]

    @property
    def untitled(self) -> "Squash":
        return self._replace(lead=["Squashed commits", ""])

    @property
    def message(self) -> str:
        return "\n".join([*self.lead, *(line for _, lines in self.bullets for line in lines)])


def read_squash(commit: Commit) -> Squash:
    if not any(mark in commit.message for mark in ("\n* ", "\n- ", "\ncommit ", "Merge", "Pull request")):
        return Squash(title_of(commit.message), [commit.message], [])
    message = read_message(commit.message, COMMON_TYPES, is_merge=False)
    squash = Squash(title_of(message.title), [message.subject], [])
    for text, own in message.body:
        if own and (text.startswith("* ") or (text.startswith("- ") and read_header(text[2:], COMMON_TYPES))):
            squash.bullets.append((title_of(text[2:]), []))
            text = f"* {text[2:]}"
        (squash.bullets[-1][1] if squash.bullets else squash.lead).append(text)
    return squash


def titles_in(commit: Commit) -> set[str]:
    """What a squash of this commit would list: its subject and, if it is a squash itself, its bullets."""
    return {title_of(commit.message), *(title for title, _ in read_squash(commit).bullets)}


def listed_in(
    squashes: Iterable[Commit], originals: Iterable[Commit], changed: Changed
) -> Iterator[tuple[Commit, Commit]]:
    """Each squash with a commit that one of its bullets names, if it is later and touches its files."""
    by_file: dict[tuple[str, str], list[Commit]] = {}
    for original in originals:
        first = next((change.path for change in changed[original.sha]), "")
        by_file.setdefault((title_of(original.message), first), []).append(original)
    for squash in squashes:
        bullets = {title for title, _ in read_squash(squash).bullets}
        paths = {"", *(change.path for change in changed[squash.sha])} if bullets else set()
        for original in (c for title in bullets for path in paths for c in by_file.get((title, path), ())):
            if original.authored <= squash.committed and original is not squash:
                yield squash, original


def containing(
    squashes: Iterable[Commit], originals: Iterable[Commit], changed: Changed
) -> Iterator[tuple[Commit, Commit]]:
    """Each squash with a commit whose very changes to files it makes, among others."""
    by_first = {changed[original.sha][0]: original for original in originals if changed[original.sha]}
    for squash in squashes:
        own = set(changed[squash.sha])
        for original in filter(None, map(by_first.get, changed[squash.sha])):
            if own > set(changed[original.sha]):
                yield squash, original


def summed_up(
    squashes: Iterable[Commit], originals: Sequence[Commit], changed: Changed
) -> Iterator[tuple[Commit, list[Commit]]]:
    """Each squash with a run of commits that leaves the same files as it does. Children must come first."""
    by_sum = {_sum(changed[squash.sha]): squash for squash in squashes if changed[squash.sha]}
    by_sha = {commit.sha: commit for commit in originals}
    sums: dict[str, int] = {}
    for commit in reversed(originals):
        before = sums.get(commit.parents[0], 0) if commit.parents else 0
        sums[commit.sha] = before ^ _sum(changed[commit.sha])
        if squash := by_sum.pop(sums[commit.sha], None):
            run = [commit]
            while run[-1].parents and run[-1].parents[0] in by_sha:
                run.append(by_sha[run[-1].parents[0]])
            yield squash, run


def _sum(changes: Iterable[FileChange]) -> int:
    """A file's states between two commits of a run cancel out, which leaves its first and its last."""
    total = 0
    for path, before, after in changes:
        total ^= hash((path, before)) ^ hash((path, after))
    return total


def carriers(
    repository: Repository,
    releases: Mapping[str, str],
    suspects: Mapping[str, Sequence[Commit]],
    changed: Changed,
    share: float,
) -> Iterator[tuple[str, Commit, bool]]:
    """Each release with a commit that has over this share of its lines, and whether that has no others.

    `releases` has the commit at which each one left this branch.
    """
    pairs = []
    for release, files in zip(releases, diffs.file_changes(repository, list(releases.items())), strict=True):
        paths = {change.path for change in files}
        for commit in suspects[release] if paths else ():
            if changed[commit.sha] == files:
                yield release, commit, True
            elif sum(change.path in paths for change in changed[commit.sha]) > share * len(paths):
                pairs.append((release, commit))
    steps = list({step: 0 for r, c in pairs for step in ((r, releases[r]), diffs.step_of(c))})
    lines = {
        step[0]: patch.lines for step, patch in zip(steps, diffs.patches(repository, steps), strict=True)
    }
    for release, commit in pairs:
        if len(lines[release] & lines[commit.sha]) > share * len(lines[release]):
            yield release, commit, lines[commit.sha] <= lines[release]
