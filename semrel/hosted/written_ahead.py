"""Tells a merged release pull request from a commit that only starts work on the next version."""

from semrel.git import log
from semrel.hosted.branch import has_trailer
from semrel.hosted.stored import with_changelog
from semrel.plan import changelog
from semrel.plan.announced import Announcements
from semrel.plan.landing import Landing, find_landing
from semrel.plan.request import Request
from semrel.workspace.commits import history
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def is_written_ahead(
    workspace: Workspace, unit: Unit, landing: Landing, request: Request, branch_tip: str | None
) -> bool:
    """Such a version is proposed in a pull request, and not tagged."""
    entry = Announcements(workspace, unit).entry(landing.version)
    if (entry and entry.dated) or _was_proposed(workspace, unit, landing, branch_tip):
        return False
    (since,) = history.whole_logs(workspace, [(unit, unit.last_tag)])
    if find_landing(workspace, unit, since):
        return False  # `bump` would tag it there too.
    if not entry and changelog.is_wanted(with_changelog(workspace), unit, request.changelog):
        return True  # A pull request would have added an entry.
    # Straight after a release there is nothing to release, unless a level says so or a candidate goes final.
    last = unit.last_tag
    return bool(
        last
        and not last.number.prerelease
        and request.level.lower() == "auto"
        and workspace.repository.resolve(f"{landing.arrived}^") == last.commit
    )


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
