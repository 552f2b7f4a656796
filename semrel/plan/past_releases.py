"""What each past release held. The log is read once, however many releases and packages ask."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel import progress
from semrel.git.log import Commit, commits_between, reached_from
from semrel.workspace.commits import history
from semrel.workspace.commits.elsewhere import previous_release
from semrel.workspace.commits.logs import Log
from semrel.workspace.commits.territories import Territories
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Step(NamedTuple):
    """A release and the one that it followed: a stable one, for a stable release."""

    tag: Tag
    previous: Tag | None


class PastRelease(NamedTuple):
    tag: Tag
    previous: Tag | None
    log: Log


class PastReleases:
    def __init__(self, workspace: Workspace, units: Sequence[Unit]) -> None:
        progress.step("Reading history")
        self._workspace = workspace
        tags = (tag for unit in units for tag in (*unit.tags, unit.last_tag) if tag)
        tips = list(dict.fromkeys([*filter(None, [workspace.commit]), *(tag.commit for tag in tags)]))
        self._territories = {unit: Territories(workspace, [unit]) for unit in units}
        paths = any(territory.needs_paths for territory in self._territories.values())
        self._listing = commits_between(workspace.repository, tips, (), paths=paths) if tips else []
        self._positions = {commit.sha: at for at, commit in enumerate(self._listing)}
        self._bits = {tip: bit for bit, tip in enumerate(tips)}
        self._reached = reached_from(tips, {commit.sha: commit.parents for commit in self._listing})

    def steps(self, unit: Unit, after: Tag | None = None, last: Tag | None = None) -> list[Step]:
        """The releases above `after` that `last`, or else this branch, has. The highest comes first."""
        tip = last.commit if last else self._workspace.commit
        last = last or history.release_before(unit, unit.last_tag)  # A prerelease above it was abandoned.
        if last is None:
            return []
        here = {last.number.key}
        # Of two tags for one version, the one that the tip reaches is better.
        ranked = sorted(unit.tags, key=lambda tag: (tag.number.key, self._has(tip, tag.commit)))
        tags = list({tag.number.key: tag for tag in ranked}.values())
        stable = [tag for tag in tags if not tag.number.prerelease]
        steps = []
        while tags and not (after and tags[-1].number.key <= after.number.key):
            tag = tags.pop()
            lower = tags if tag.number.prerelease else stable
            if not tag.number.prerelease:
                stable.pop()
            if tag.number.key <= last.number.key and (tag.number.key in here or self._has(tip, tag.commit)):
                steps.append(Step(tag, previous := self._previous(unit, tag, lower, after)))
                here.update([previous.number.key] if previous else ())
        return steps

    def read(self, unit: Unit, steps: Sequence[Step]) -> list[PastRelease]:
        territory = self._territories[unit]
        if steps:
            territory.learn(self._listing)
        releases = []
        for tag, previous in steps:
            listing = [(commit, 0) for commit in self._between(previous, tag)]
            (log,) = history.logs_in(self._workspace, tag.commit, [unit], [previous], listing, territory)
            if log is None:
                raise history.ShallowError(unit)
            releases.append(PastRelease(tag, previous, log))
        return releases

    def _previous(self, unit: Unit, tag: Tag, lower: Sequence[Tag], after: Tag | None) -> Tag | None:
        """A release never reaches back beyond an `after` that it has, even if that is a prerelease."""
        previous = lower[-1]._replace(reachable=True) if lower else None
        if previous and not self._has(tag.commit, previous.commit):
            previous = previous_release(self._workspace, unit, tag)
        is_beyond = after and (previous is None or previous.number.key < after.number.key)
        if after and is_beyond and self._has(tag.commit, after.commit):
            return after._replace(reachable=True)
        return previous

    def _between(self, previous: Tag | None, tag: Tag) -> list[Commit]:
        found: set[int] = set()
        stack, floor = [tag.commit], previous.commit if previous else None
        while stack:
            at = self._positions[sha := stack.pop()]
            if at not in found and not self._has(floor, sha):
                found.add(at)
                stack += self._listing[at].parents
        return [self._listing[at] for at in sorted(found)]

    def _has(self, tip: str | None, sha: str) -> bool:
        return tip is not None and bool(self._reached.get(sha, 0) >> self._bits[tip] & 1)
