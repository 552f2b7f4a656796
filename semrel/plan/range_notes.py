"""Notes for a range of releases."""

from semrel.notes.render import Entry
from semrel.plan.past_notes import past_entries, unreleased_entries, with_written
from semrel.plan.past_releases import PastReleases
from semrel.plan.release_names import ReleaseRange
from semrel.workspace.workspace import Workspace


def range_entries(workspace: Workspace, wanted: ReleaseRange) -> list[Entry]:
    """Newest first. A stable release stands for its prereleases, so that no change is listed twice."""
    unit, after, last = wanted
    past = PastReleases(workspace, [unit])
    steps = past.steps(unit, after, last)
    stable = next((at for at, step in enumerate(steps) if not step.tag.number.prerelease), len(steps))
    steps = [step for at, step in enumerate(steps) if at < stable or not step.tag.number.prerelease]
    entries = with_written(workspace, unit, past_entries(workspace, unit, past.read(unit, steps)))
    coming = [] if last else unreleased_entries(workspace, [unit])
    return [*(entry for entry in coming if entry.changes or entry.dependencies or not entries), *entries]
