"""One unit's commits, while those that a release held are taken out."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from semrel.decisions import Decision
from semrel.git.log import Commit
from semrel.notes.commits import Change, Size, largest
from semrel.workspace.commits.logs import Log, log_of, tags_among
from semrel.workspace.commits.squashes import Squash
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

Merges = Mapping[str, Sequence[str]]
RANKS: Mapping[Size | None, int] = {None: 0, "patch": 1, "minor": 2, "major": 3}


class Sieve:
    """`releases` are those whose changes must not count again, the lowest first."""

    def __init__(self, workspace: Workspace, unit: Unit, log: Log, merges: Merges) -> None:
        self.unit = unit
        self.log = log
        self.merges = merges
        self.releases = [*tags_among(unit, log), *filter(None, [log.base])]
        self.commits = {commit.sha: commit for commit in log.commits}
        self.dropped: dict[str, Tag | None] = {}
        self.doubtful: list[Change] = []
        self.lacking: list[Change] = []
        self.notices: list[str] = []
        self._workspace = workspace
        self._decisions: list[Decision] = []
        self._stale = False
        self._changes: dict[str, list[Change]] = {}
        for change in log.changes:
            self._changes.setdefault(change.sha, []).append(change)
        reading = log.reading
        self._telling = {
            said.sha for some in (reading.listed, reading.release_as, reading.unclear) for said in some
        }

    @property
    def wanted(self) -> set[str]:
        """The commits that bear on the version or the notes, with those that such a merge brought."""
        found, queue = set(), [sha for sha in self._telling if sha in self.commits]
        for sha in queue:
            if sha not in found:
                found.add(sha)
                queue += self.merges.get(sha, ())
        return found.intersection(self.commits)

    def changes_of(self, sha: str) -> Sequence[Change]:
        return self._changes.get(sha, ())

    def rank(self, sha: str) -> int:
        return RANKS[largest(self.changes_of(sha))]

    def read(self, commits: Sequence[Commit]) -> Log:
        return log_of(self._workspace, self.unit, commits, self.merges)

    def drop(self, sha: str, reason: str, release: Tag | None = None) -> None:
        """Without a reason, it is left out as plainly as any commit of the last release."""
        self.dropped.setdefault(sha, release)
        if self.commits.pop(sha, None):
            self._stale = True
            if reason and sha in self._telling:
                self._decisions.append(self.unit.decided("next", sha, "does not count", reason))

    def reword(self, sha: str, squash: Squash, reason: str) -> None:
        if sha in self.commits:
            self._stale = True
            self.commits[sha] = self.commits[sha]._replace(message=squash.message)
            self._decisions.append(self.unit.decided("next", sha, "counts in part", reason))

    def outgrows(self, sha: str, release: Tag) -> bool:
        """Whether a commit's message says more than that release can have held: a feature in 1.2.4."""
        major, minor, patch = (*release.number.release, 0, 0)[:3]
        return self.rank(sha) > RANKS["patch" if patch else "minor" if minor and major else "major"]

    def result(self) -> Log:
        log = self.log
        if self._stale:
            log = self.read(list(self.commits.values()))._replace(base=log.base, parents=log.parents)
        return log._replace(
            decisions=[*log.decisions, *self._decisions],
            doubtful=self.doubtful,
            lacking=self.lacking,
            notices=self.notices,
        )


def reverted_by(commits: Iterable[Commit]) -> dict[str, str]:
    """Each commit that one of these names as undone, with that one."""
    return {
        sha: commit.sha
        for commit in commits
        if "This reverts" in commit.message
        for sha in re.findall(r"(?m)^This reverts commit ([0-9a-f]{40,64})", commit.message)
    }


def commits_of(tags: Collection[Tag]) -> list[str]:
    return list(dict.fromkeys(tag.commit for tag in tags))
