"""Tells a merged release pull request from a commit that only starts work on the next version."""

from semrel.git import log
from semrel.hosted.branch import has_trailer
from semrel.hosted.stored import with_changelog
from semrel.plan import changelog
from semrel.plan.announced import Announcements
from semrel.plan.edits import Edit
from semrel.plan.landing import Landing, find_landing
from semrel.plan.past_notes import written_notes
from semrel.plan.request import Request
from semrel.workspace.commits import history
from semrel.workspace.commits.logs import log_of
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def is_written_ahead(
    workspace: Workspace, unit: Unit, landing: Landing, request: Request, branch_tip: str | None
) -> bool:
    """Such a version is proposed in a pull request, and not tagged."""
    entry = Announcements(workspace, unit).entry(landing.version)
    if (entry and entry.dated) or _was_proposed(workspace, unit, landing, branch_tip):
        return False
    parent = workspace.repository.resolve(f"{landing.arrived}^")
    (before,) = history.whole_logs(workspace, [(unit, unit.last_tag)], parent)
    notes = written_notes(workspace, unit, landing.version) or ""
    if any(commit.sha[:7] in notes for commit in before.commits):
        return False
    if entry and notes != _notes_at(workspace, unit, landing.version, entry.path, landing.arrived):
        return True  # Later changes were added to it, so it is still being written.
    if find_landing(workspace, unit, history.whole_logs(workspace, [(unit, unit.last_tag)])[0]):
        return False  # `bump` would tag it there too.
    if not entry and changelog.is_wanted(with_changelog(workspace), unit, request.changelog):
        return True  # A pull request would have added an entry.
    # Without a level, a pull request needs a change to release, unless it makes a prerelease final.
    reading = log_of(workspace, unit, before.others or before.commits).reading
    asked = request.level.lower() != "auto" or reading.changes or reading.release_as
    return not (asked or unit.last_tag is None or unit.last_tag.number.prerelease)


def _notes_at(workspace: Workspace, unit: Unit, version: str, path: str, commit: str) -> str:
    then = Edit(path, None, workspace.past.read(commit, path) or b"", {})
    return written_notes(workspace, unit, version, [then]) or ""


def _was_proposed(workspace: Workspace, unit: Unit, landing: Landing, branch_tip: str | None) -> bool:
    repository = workspace.repository
    brought = log.commits_between(repository, [landing.arrived], [f"{landing.arrived}^"])
    if any(map(has_trailer, brought)):
        return True
    # A branch that was made after the version arrived has it too, and proves nothing.
    return bool(
        branch_tip
        and unit.source
        and workspace.past.held(unit.source, branch_tip, landing.version)
        and not repository.is_ancestor(landing.arrived, branch_tip)
    )
