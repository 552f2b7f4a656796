"""A shallow clone must never quietly make a smaller release than a full clone would."""

from collections.abc import Iterator, Sequence

from semrel.errors import ReleaseError
from semrel.git.log import cut_commits
from semrel.workspace.commits.history import UNSHALLOW
from semrel.workspace.groups.tagged_together import CANNOT_TELL
from semrel.workspace.learning import signs
from semrel.workspace.learning.judging import Verdict
from semrel.workspace.learning.mentions import Mention
from semrel.workspace.learning.pages import FileHistory
from semrel.workspace.learning.releases import Releases
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def require_releases(
    workspace: Workspace, file: FileHistory, mention: Mention, line: int, verdict: Verdict, releases: Releases
) -> None:
    """Refuses if the releases that the clone lacks might show that the line is to be written."""
    if verdict.certain:
        return
    # Tags may have been fetched without the commits before them, which show what a release commit moved.
    if not releases.lacks_evidence(mention.form) and releases.commit_before(releases.stable[0]):
        return
    page, names = file.now, releases.names
    if mention.form == "whole":
        may_follow = not signs.other_owner(file.path, page, mention, names)
    else:  # Such numbers stand in any file.
        may_follow = signs.assigns_version(file.path, page, mention, names) or signs.names_package(
            page, mention, names
        )
    if may_follow and cut_commits(workspace.repository):
        raise ReleaseError(
            f"{file.path}:{line} has {mention.text}. This clone is shallow, "
            "and lacks the past releases that would show whether that line follows the version.",
            f"Run: {UNSHALLOW}\n"
            "Or list the file under extra-files to have it written, or under keep-files to leave it.",
        )


def require_siblings(workspace: Workspace, units: Sequence[Unit]) -> None:
    """Refuses to release only some of the packages that a full clone might release together."""
    doubts = [decision for decision in workspace.decisions if decision.reason == CANNOT_TELL]
    released = {package for unit in units for package in unit.packages}
    begun = {decision.decision for decision in doubts if decision.package in released}
    for decision in doubts:
        if decision.decision in begun and decision.package not in released:
            raise ReleaseError(
                f"This clone is shallow, so it does not show whether {decision.subject} is always released "
                "along, as it was at the last release.",
                f"Run: {UNSHALLOW}\nOr set independent = true, if each is released on its own.",
            )


def warnings(workspace: Workspace, units: Sequence[Releases]) -> Iterator[str]:
    """Where the clone shows no release at all, another notice says so."""
    thin = [one.unit.last_tag for one in units if one.unit.last_tag and one.lacks_evidence("whole")]
    if thin and cut_commits(workspace.repository):
        yield (
            f"This clone is shallow, and has no release before {thin[0].name} to learn from, "
            f"so a copy of the version may be missed. To fetch the rest: {UNSHALLOW}"
        )
