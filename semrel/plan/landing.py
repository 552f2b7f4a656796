"""Finds the commit where a release was merged, and tells it from a version that was only written ahead."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from semrel.ecosystems.schemes import same
from semrel.git.log import commits_between
from semrel.notes.history import merged_commits
from semrel.plan.announced import Announcement, Announcements
from semrel.plan.refusals import is_pending
from semrel.workspace.commits import history
from semrel.workspace.commits.logs import Log, log_of
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_BEFORE_A_TAG = 30  # How far before the last tag the commit that wrote its version is looked for.


class Landing(NamedTuple):
    """`arrived` brought the release to the first-parent line. `commit` is the last before the next change."""

    version: str
    commit: str
    reason: str
    arrived: str


def landed(workspace: Workspace, units: Sequence[Unit]) -> dict[Unit, Landing]:
    """The merged releases of a project that uses pull requests for them, so that less evidence will do."""
    waiting = [unit for unit in units if unit.source is None or is_pending(unit)]
    logs = history.whole_logs(workspace, [(unit, unit.last_tag) for unit in waiting])
    found = {u: find_landing(workspace, u, log, presume=True) for u, log in zip(waiting, logs, strict=True)}
    return {unit: landing for unit, landing in found.items() if landing}


def find_landing(workspace: Workspace, unit: Unit, log: Log, *, presume: bool = False) -> Landing | None:
    """None also where the manifest needs no such care: with no change that counts, HEAD is as good."""
    number, source, past = unit.number, unit.source, workspace.past
    if source and (not number or number.in_development or not is_pending(unit)):
        return None
    others = {commit.sha: commit for commit in log.others}
    own = {said.sha for some in (log.changes, log.reading.release_as) for said in some}

    def counts(sha: str) -> bool:
        """A sibling's change ends the release too: a tag after it would be built with that change."""
        return sha in own or (sha in others and bool(log_of(workspace, unit, [others[sha]]).changes))

    if source and log.base and not (presume or any(map(counts, [*own, *others]))):
        return None
    changelog = Announcements(workspace, unit)
    entry = changelog.entry(source.version) if source else changelog.newest()
    version = source.version if source else entry.version if entry else None
    if version is None or (entry and entry.pending):
        return None
    if not (presume or (source and log.base) or (entry and entry.dated)):
        return None
    if not (log.base or log.parents):
        (log,) = history.whole_logs(workspace, [(unit, None)])
        return find_landing(workspace, unit, log, presume=presume) if log.parents else None

    def holds(commit: str) -> bool:
        if source and not past.held(source, commit, version):
            return False
        then = changelog.entry(version, commit) if entry else None
        return not entry or (then is not None and not then.pending and then.dated >= entry.dated)

    line = _first_parents(workspace.commit, log.parents)
    start = _start_of_run(line, holds)
    before = next(iter(log.parents[line[start]]), None) if start is not None else None
    if start is None or before is None or holds(before):
        return None
    commit = _before_next_change(line[: start + 1], log, counts)
    if source and not presume and commit == workspace.commit:
        return None
    earlier = past.version(source, before) if source else None
    if source and earlier is None:
        return None  # The manifest came with this version.
    moved = bool(source and earlier and not same(earlier, version, source.scheme))
    reason = _evidence(workspace, unit, log, entry, moved=moved, presume=presume)
    return Landing(version, commit, reason, line[start]) if reason else None


def writer_of(workspace: Workspace, unit: Unit, log: Log) -> str | None:
    """The commit that wrote the manifest's version, on whichever branch. HEAD if it is not committed yet."""
    source, writer = unit.source, workspace.commit
    assert source

    def holds(commit: str) -> bool:
        return workspace.past.held(source, commit, source.version)

    tip = writer
    while tip:
        line = _first_parents(tip, log.parents)
        start = _start_of_run(line, holds)
        if start is None:
            break
        writer = line[start]
        tip = next(filter(holds, log.parents[writer][1:]), None)
    return writer


def _evidence(
    workspace: Workspace, unit: Unit, log: Log, entry: Announcement | None, *, moved: bool, presume: bool
) -> str | None:
    if entry and entry.dated:
        return f"{entry.path} has a dated entry for it"
    tagged_at_once = _was_tagged_at_once(workspace, unit, log)
    if tagged_at_once and log.base:
        return f"{log.base.name} too was tagged where its version was written"
    if not presume or (tagged_at_once is False and not entry):
        return None
    return f"{entry.path} has an entry for it" if entry else "its version was merged" if moved else None


def _was_tagged_at_once(workspace: Workspace, unit: Unit, log: Log) -> bool | None:
    """Whether no change came between the last release's version and its tag. None if that cannot be told."""
    source, tag, past = unit.source, log.base, workspace.past
    if not (source and tag and past.held(source, tag.commit, tag.number.text)):
        return None
    options = ("--first-parent", f"-{_BEFORE_A_TAG}")
    line = commits_between(workspace.repository, [tag.commit], (), *options)
    start = _start_of_run(
        [commit.sha for commit in line], lambda sha: past.held(source, sha, tag.number.text)
    )
    assert start is not None
    if start == _BEFORE_A_TAG - 1:
        return False
    if start == len(line) - 1 or past.version(source, line[start + 1].sha) is None:
        return None
    if start == 0:
        return True
    between = commits_between(workspace.repository, [tag.commit], [line[start].sha])
    reading = log_of(workspace, unit, between).reading
    return not (reading.changes or len(reading.untyped) > 1)


def _first_parents(tip: str | None, parents: Mapping[str, Sequence[str]]) -> list[str]:
    line = []
    while tip is not None and tip in parents:
        line.append(tip)
        tip = next(iter(parents[tip]), None)
    return line


def _start_of_run(line: Sequence[str], holds: Callable[[str], bool]) -> int | None:
    """The index of the oldest commit since which something has held, in few reads. The newest is first."""
    if not (line and holds(line[0])):
        return None
    step = 1
    while step < len(line) and holds(line[step]):
        step *= 2
    return bisect_left(line, True, step // 2, min(step, len(line)), key=lambda sha: not holds(sha)) - 1


def _before_next_change(line: Sequence[str], log: Log, counts: Callable[[str], bool]) -> str:
    """`line` runs from HEAD down to the commit that brought the release."""
    merges = merged_commits(log.parents)
    for at in reversed(range(len(line) - 1)):
        brought = [line[at]]
        for sha in brought:
            if counts(sha):
                return line[at + 1]
            brought += merges.get(sha, ())
    return line[0]
