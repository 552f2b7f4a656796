"""Finds the commits that make one change under several ids, as a cherry-pick or a rebase leaves them.

Commits are matched by keys, never pair by pair, so the work grows with their number and no faster.
"""

import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence

from semrel.git import diffs
from semrel.git.diffs import FileChange
from semrel.git.log import Commit
from semrel.git.repository import Repository

_ORIGIN = re.compile(r"\(cherry[ -]picked from commit ([0-9a-f]{40,64})\)|^Change-Id: (I[0-9a-f]{40})$", re.M)
_SQUASHED = r"(?m)^(?:[*-] |commit [0-9a-f]{40}|(?:feat|fix|perf)\b[^ :]*: )"
_AROUND_TITLE = re.compile(r"^(?:\[[^\]]*\] *)+|(?: *\([^()]{0,20}[#!]\d+\))+$")

Changed = Mapping[str, tuple[FileChange, ...]]


def find_copies(
    repository: Repository, commits: Sequence[Commit], wanted: Collection[str], changed: Changed | None = None
) -> dict[str, str]:
    """For each commit that has copies, one id that they share. Only those `wanted` are sure to be matched.

    Commits are compared by content if they share a title, or an author and a date. So are all those whose
    files are given in `changed`.
    """
    groups = _Groups()
    for commit in commits:
        for origin in _origins(commit.message):
            groups.join([origin, commit.sha])
    singles = [commit for commit in commits if len(commit.parents) < 2]
    alike = [
        commit
        for same in _sharing((key, commit) for commit in singles for key in _marks(commit))
        if groups.is_open(same, wanted)
        for commit in same
    ]
    files = dict(changed or {})
    files |= read_changed(repository, (commit for commit in alike if commit.sha not in files))
    compared = [commit for commit in singles if commit.sha in files]
    _join_by_files(groups, compared, files)
    by_paths = _sharing((tuple(change.path for change in files[c.sha]), c) for c in compared if files[c.sha])
    _join_by_patch(groups, repository, [c for same in by_paths if groups.is_open(same, wanted) for c in same])
    found = _sharing((groups.root(commit.sha), commit) for commit in commits)
    return {commit.sha: same[0].sha for same in found for commit in same}


def read_changed(repository: Repository, commits: Iterable[Commit]) -> dict[str, tuple[FileChange, ...]]:
    steps = {commit.sha: diffs.step_of(commit) for commit in commits}
    return dict(zip(steps, diffs.file_changes(repository, list(steps.values())), strict=True))


def title_of(message: str) -> str:
    """The subject, less what a backport puts around it: `[1.2] fix: x (#7) (#9)`."""
    return _AROUND_TITLE.sub("", message.lstrip().partition("\n")[0][:300].strip()).casefold()


def _origins(message: str) -> list[str]:
    """In a squash, such a line is about one of its commits, and the others may be new."""
    found = [origin[1] or origin[2] for origin in _ORIGIN.finditer(message)]
    return [] if found and len(re.findall(_SQUASHED, message)) > 1 else found


def _marks(commit: Commit) -> tuple[Hashable, ...]:
    return title_of(commit.message), (commit.author, commit.authored)


def _join_by_files(groups: "_Groups", commits: Sequence[Commit], files: Changed) -> None:
    for same in _sharing((files[c.sha] or (c.message, c.author, c.authored), c) for c in commits):
        groups.join([commit.sha for commit in same])
    # A copy that met a conflict has another patch. It keeps the author's date, and is committed later.
    for same in _sharing(((*_marks(c), change.path), c) for c in commits for change in files[c.sha]):
        if len({commit.committed for commit in same}) > 1:
            groups.join([commit.sha for commit in same])


def _join_by_patch(groups: "_Groups", repository: Repository, commits: Sequence[Commit]) -> None:
    """The same lines amid other lines are one change only under one title."""
    read = zip(commits, diffs.patches(repository, list(map(diffs.step_of, commits))), strict=True)
    for same in _sharing(
        (key, commit)
        for commit, patch in read
        for key in (patch.whole, (patch.lines, title_of(commit.message)))
    ):
        groups.join([commit.sha for commit in same])


def _sharing(keyed: Iterable[tuple[Hashable, Commit]]) -> Iterator[list[Commit]]:
    """The commits of each key that several have."""
    by_key: dict[Hashable, list[Commit]] = {}
    for key, commit in keyed:
        by_key.setdefault(key, []).append(commit)
    return (same for same in by_key.values() if len(same) > 1)


class _Groups:
    def __init__(self) -> None:
        self._above: dict[str, str] = {}

    def root(self, name: str) -> str:
        while (above := self._above.get(name, name)) != name:
            self._above[name] = self._above.get(above, above)
            name = above
        return name

    def join(self, names: Sequence[str]) -> None:
        root = self.root(names[0])
        for name in names[1:]:
            self._above[self.root(name)] = root

    def is_open(self, commits: Sequence[Commit], wanted: Collection[str]) -> bool:
        """Whether comparing these commits could tell something new about a wanted one."""
        return any(c.sha in wanted for c in commits) and len({self.root(c.sha) for c in commits}) > 1
