"""Each unit's commits since a release. History is read once, however many units ask."""

from collections.abc import Sequence
from itertools import takewhile

from semrel import progress
from semrel.errors import ReleaseError
from semrel.git.log import Commit, commits_since, cut_commits
from semrel.notes.history import merged_commits
from semrel.workspace.commits.logs import Log, log_of, tags_among
from semrel.workspace.commits.territories import Territories
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

Span = tuple[Unit, Tag | None]

UNSHALLOW = "git fetch --unshallow --tags"


class ShallowError(ReleaseError):
    def __init__(self, unit: Unit) -> None:
        super().__init__(
            f"This clone is shallow, and may hide the last release of {unit.name}.",
            f"Run: {UNSHALLOW}\nIn GitHub Actions, give actions/checkout `fetch-depth: 0`.",
        )


def read_logs(workspace: Workspace, spans: Sequence[Span], tip: str | None = None) -> list[Log | None]:
    """For each unit, what came after its tag. None where a shallow clone cuts that short."""
    bases = [tag if tip else release_before(unit, tag) for unit, tag in spans]
    tip = tip or workspace.commit
    if tip is None or not spans:
        return [Log() for _ in spans]
    progress.step("Reading history")
    units = [unit for unit, _ in spans]
    touched = Territories(workspace, units)
    listing = commits_since(
        workspace.repository, tip, [tag.commit if tag else None for tag in bases], paths=touched.needs_paths
    )
    touched.learn([commit for commit, _ in listing])
    return logs_in(workspace, tip, units, bases, listing, touched)


def logs_in(
    workspace: Workspace,
    tip: str,
    units: Sequence[Unit],
    bases: Sequence[Tag | None],
    listing: Sequence[tuple[Commit, int]],
    touched: Territories,
) -> list[Log | None]:
    """Each unit's share of a listing, which is as `commits_since` gives it."""
    commits = [commit for commit, _ in listing]
    cut = cut_commits(workspace.repository)
    found: list[list[Commit]] = [[] for _ in units]
    whole = -1
    for commit, released in listing:
        if commit.sha in cut:
            whole &= released
        for position in touched.by(commit):
            if not released >> position & 1:
                found[position].append(commit)
    parents = {commit.sha: commit.parents for commit in commits}
    merges = merged_commits(parents)
    logs = {
        position: log_of(workspace, units[position], own, merges)._replace(
            base=bases[position], parents=parents
        )
        for position, own in enumerate(found)
        if whole >> position & 1
    }
    has_merges = any(len(own) > 1 for own in parents.values())
    if tangled := {
        at: log for at, log in logs.items() if log.commits and (has_merges or _may_repeat(units[at], log))
    }:
        from semrel.workspace.commits.held import without_held

        logs |= without_held(workspace, tip, units, tangled, commits, merges, touched)
    for at, log in logs.items():
        decisions = [*touched.decisions(at, log.commits), *log.decisions]
        logs[at] = log._replace(decisions=decisions, others=commits if touched.needs_paths else ())
    return [logs.get(position) for position in range(len(units))]


def whole_logs(workspace: Workspace, spans: Sequence[Span], tip: str | None = None) -> list[Log]:
    logs = read_logs(workspace, spans, tip)
    for (unit, _), log in zip(spans, logs, strict=True):
        if log is None:
            raise ShallowError(unit)
    return [log for log in logs if log]


def require_last_tags(workspace: Workspace, units: Sequence[Unit]) -> None:
    """Refuse where only tags hold a version, and the clone may lack the last of them."""
    if workspace.repository.shallow:
        whole_logs(workspace, [(unit, unit.last_tag) for unit in units if unit.source is None])


def release_before(unit: Unit, tag: Tag | None) -> Tag | None:
    """`tag`, unless the manifest has gone past a higher release that was made on another branch."""
    written = unit.number if unit.source else None
    if written is None:
        return tag
    higher = takewhile(lambda other: not tag or other.number.key > tag.number.key, reversed(unit.tags))
    apart = [t for t in higher if t.number.key < written.key and not (t.reachable or t.number.prerelease)]
    return apart[0] if apart else tag


def _may_repeat(unit: Unit, log: Log) -> bool:
    """Whether a history without merges shows any sign that a change in it was released before."""
    return bool((log.base and not log.base.reachable) or log.squashes or tags_among(unit, log))
