"""A unit's commits since a release, and what they say."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.git.log import Commit
from semrel.notes.commits import DEFAULT_TYPES, Change, Reading, read_commits
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Log(NamedTuple):
    """The commits that touch a unit and that no release has held, newest first."""

    commits: Sequence[Commit] = ()
    reading: Reading = Reading()
    decisions: Sequence[Decision] = ()
    base: Tag | None = None  # The release that they follow.
    parents: Mapping[str, Sequence[str]] = MappingProxyType({})  # Of these and the other commits since then.
    others: Sequence[Commit] = ()  # In a workspace, every package's commits since then.
    doubtful: Sequence[Change] = ()  # Titles of squashes that have all of `base`, and more.
    lacking: Sequence[Change] = ()  # What `base` held and this branch does not.
    notices: Sequence[str] = ()

    @property
    def changes(self) -> Sequence[Change]:
        return self.reading.changes

    @property
    def squashes(self) -> set[str]:
        """The commits that list others, where that list matters."""
        telling = {change.sha for change in self.changes if change.from_bullet or change.breaking}
        return {
            commit.sha
            for commit in self.commits
            if commit.sha in telling and any(mark in commit.message for mark in ("\n* ", "\n- ", "\ncommit "))
        }


def log_of(
    workspace: Workspace,
    unit: Unit,
    commits: Sequence[Commit],
    merges: Mapping[str, Sequence[str]] | None = None,
) -> Log:
    """`merges` is `merged_commits` of the range that the commits were picked from."""
    reading = read_commits(commits, {**DEFAULT_TYPES, **workspace.settings.types}, merges)
    if len(workspace.units) == 1 or not any(
        change.from_bullet and change.scope for change in reading.changes
    ):
        return Log(commits, reading)
    from semrel.workspace.commits.scopes import other_owner

    by_sha = {commit.sha: commit for commit in commits}
    changes, decisions = [], []
    for change in reading.changes:
        if change.from_bullet and change.scope and (owner := other_owner(workspace, unit, change, by_sha)):
            reason = f'the scope of its bullet "{change.subject}" names {owner.name}'
            decisions.append(unit.decided("next", change.sha, "counts in part", reason))
        else:
            changes.append(change)
    return Log(commits, reading._replace(changes=changes), decisions)


def tags_among(unit: Unit, log: Log) -> list[Tag]:
    """The releases below the base that reached this branch apart from it: 1.2.4, merged after 1.3.0."""
    base = log.base
    if base is None:
        return []
    places = _tag_places(unit)
    among = (unit.tags[at] for at in sorted(at for sha in log.parents for at in places.get(sha, ())))
    lower = (tag for tag in among if tag.number.key < base.number.key)
    return [tag for tag in lower if base.number.prerelease or not tag.number.prerelease]


@lru_cache(maxsize=1)
def _tag_places(unit: Unit) -> dict[str, list[int]]:
    """By commit, the indexes of its tags. A whole changelog asks once for each release."""
    places: dict[str, list[int]] = {}
    for at, tag in enumerate(unit.tags):
        places.setdefault(tag.commit, []).append(at)
    return places
