"""The next snapshot gets a pull request of its own, since a squash with the release would lose that."""

from collections.abc import Sequence
from copy import copy

from semrel.hosted.merged import find_tagged
from semrel.plan import next_snapshot
from semrel.plan.edits import Edit
from semrel.plan.past_snapshots import is_snapshot
from semrel.plan.request import Request
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_COMMITS = 30
_RELEASES = 3


def next_snapshot_edits(workspace: Workspace, request: Request) -> tuple[Sequence[Edit], str]:
    """With the commit's message. There are none unless a manifest still has the version that was tagged."""
    waiting = {
        tag
        for unit in workspace.units
        if unit.packages[0].traits.next_snapshot and (number := unit.number)
        for tag in unit.tags
        if tag.number.key == number.key
    }
    if not (tagged := find_tagged(workspace, request, waiting.__contains__)):
        return (), ""
    then, releases = tagged.workspace, tagged.plan.releases
    after = next_snapshot.plan(then, releases, ())[0]
    if not after and then.settings.next_snapshot is None:
        # A release may have taken the place of the last snapshot's pull request, which ends no habit.
        then = copy(then)
        then.settings = then.settings._replace(next_snapshot="patch")
        after = next_snapshot.plan(then, [r for r in releases if _had_snapshot(then, r.bump.unit)], ())[0]
    return (after.edits, after.message) if after else ((), "")


def _had_snapshot(workspace: Workspace, unit: Unit) -> bool:
    """Whether one of the last few releases was made from a snapshot."""
    if not (source := unit.source):
        return False
    query = ("--first-parent", f"-{_COMMITS}", str(workspace.commit), "--", f":(literal){source.path}")
    commits = workspace.repository.git.text("rev-list", *query).split()
    versions = dict.fromkeys(workspace.past.version(source, commit) for commit in commits)
    return any(map(is_snapshot, list(versions)[: _RELEASES + 1]))
