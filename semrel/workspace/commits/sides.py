"""Compares a branch with releases that it does not simply continue."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from semrel.git.log import Commit, built_on, commits_between, common_ancestors, reached_from
from semrel.git.repository import Repository, UnfetchedError
from semrel.workspace.commits import squashes
from semrel.workspace.commits.copies import Changed, find_copies, read_changed


class Sides:
    """The history of `tip` and of some releases, back to where they meet. Children come first."""

    def __init__(self, tip: str, releases: Iterable[str], commits: Sequence[Commit]) -> None:
        self.commits = {commit.sha: commit for commit in commits}
        self.parents = {commit.sha: commit.parents for commit in commits}
        ends = list(dict.fromkeys([tip, *releases]))
        self._bits = {sha: 1 << bit for bit, sha in enumerate(ends)}
        self._reached = reached_from(ends, self.parents)
        self._built = built_on(ends, self.parents)

    @staticmethod
    def read(
        repository: Repository, tip: str, releases: Collection[str], meeting: Collection[str]
    ) -> "Sides":
        """Back to what all of `meeting` have; without any, to the first commit."""
        floor = common_ancestors(repository, meeting)
        return Sides(tip, releases, commits_between(repository, [tip, *releases], floor))

    def has(self, release: str, sha: str) -> bool:
        return bool(self._reached.get(sha, 0) & self._bits[release])

    def follows(self, sha: str, release: str) -> bool:
        return bool(self._built.get(sha, 0) & self._bits[release])

    def split(self, releases: Iterable[str]) -> tuple[list[Commit], list[Commit]]:
        """The commits of the tip that none of the releases has, and those that one of them has."""
        mask = sum({self._bits[release] for release in releases})
        reached, commits = self._reached, self.commits.values()
        return (
            [c for c in commits if reached[c.sha] & 1 and not reached[c.sha] & mask],
            [c for c in commits if reached[c.sha] & mask],
        )

    def only_in(self, release: str) -> list[Commit]:
        bit = self._bits[release]
        return [c for c in self.commits.values() if self._reached[c.sha] & (bit | 1) == bit != 1]

    def fork(self, release: str) -> str | None:
        """The newest commit that the tip shares with a release."""
        own = {commit.sha for commit in self.only_in(release)}
        shared = [
            parent for sha in self.commits if sha in own for parent in self.parents[sha] if parent not in own
        ]
        return next(filter(set(shared).__contains__, self.commits), next(iter(shared), None))

    def same_files(self, release: str) -> Commit | None:
        """The commit of the tip that brought its files to the very state that the release has."""
        trees = {sha: commit.tree for sha, commit in self.commits.items()}
        tree = trees.get(release)
        if tree == trees.get(self.fork(release) or ""):
            return None
        alike = (commit for commit in self.split([release])[0] if commit.tree == tree)
        return next((c for c in alike if not c.parents or trees.get(c.parents[0]) != tree), None)


class Likeness(NamedTuple):
    """`changed` is empty if the clone could not show the commits' files; `gap` then says how to get them."""

    groups: dict[str, str]
    changed: Changed
    gap: UnfetchedError | None = None


def compare(
    repository: Repository, sides: Sides, wanted: Collection[str], others: Collection[str]
) -> Likeness:
    """The `wanted` commits with the `others`. A partial clone is refused only where a copy seems likely."""
    commits = [commit for sha, commit in sides.commits.items() if sha in wanted or sha in others]
    changed: Changed = {}
    try:
        changed = read_changed(repository, (commit for commit in commits if len(commit.parents) < 2))
        return Likeness(find_copies(repository, commits, wanted, changed), changed)
    except UnfetchedError as gap:
        return Likeness(find_copies(repository, commits, wanted), changed, gap)


def find_carriers(
    repository: Repository, sides: Sides, releases: Iterable[str], likeness: Likeness, share: float
) -> dict[str, list[tuple[Commit, bool]]]:
    """For each release, the tip's commits that it was squashed into, and whether each has nothing else."""
    forks = {release: fork for release in releases if (fork := sides.fork(release))}
    suspects = {
        release: [c for c in sides.split([release])[0] if c.sha in likeness.changed] for release in forks
    }
    found: dict[str, list[tuple[Commit, bool]]] = {}
    compared = {release: fork for release, fork in forks.items() if suspects[release]}
    for release, commit, exactly in squashes.carriers(
        repository, compared, suspects, likeness.changed, share
    ):
        found.setdefault(release, []).append((commit, exactly))
    return found
