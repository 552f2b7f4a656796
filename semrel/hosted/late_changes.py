"""Changes that reached the base after the pull request's last update, but before it was merged."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel.errors import ReleaseError
from semrel.git import log
from semrel.notes.commits import Change
from semrel.plan.increments import given
from semrel.plan.landing import Landing
from semrel.plan.past_notes import written_notes
from semrel.plan.request import LEVELS, Request
from semrel.words import listed
from semrel.workspace.commits import history
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Target(NamedTuple):
    commit: str
    warnings: Sequence[str] = ()


def where_to_tag(
    workspace: Workspace, unit: Unit, landing: Landing, request: Request, branch_tip: str | None
) -> Target | None:
    """None if the version does not fit what it would hold, and the request names another in its place."""
    repository, name = workspace.repository, f"{unit.name} {landing.version}"
    head = repository.resolve(f"{landing.arrived}^2")
    late = _late(workspace, unit, landing, head, branch_tip)
    if not late:
        return Target(landing.commit)
    names = listed([f'{change.sha[:7]} "{change.description}"' for change in late])
    if head and (unit.last_tag is None or repository.is_ancestor(unit.last_tag.commit, head)):
        note = f"{name} is tagged on its pull request's last commit, so the next release will have {names}."
        return Target(head, [note])
    if any(change.size == "major" for change in late) and not _allows_breaking(unit, landing.version):
        if request.level not in LEVELS and given(unit, request.level) != landing.version:
            return None
        raise ReleaseError(
            f"{name} is merged, but a breaking change was merged just before it: {names}. It was not tagged.",
            "To propose a higher version in its place: semrel pr VERSION\n"
            f"To release it all the same, tag {landing.commit[:7]} yourself and push the tag.",
        )
    return Target(landing.commit, [f"{name} also has {names}, which its pull request did not list."])


def _late(
    workspace: Workspace, unit: Unit, landing: Landing, head: str | None, branch_tip: str | None
) -> list[Change]:
    """`head` is the pull request's last commit, if it was merged as it is."""
    repository = workspace.repository
    if not (before := repository.resolve(f"{landing.arrived}^")):
        return []
    (since,) = history.whole_logs(workspace, [(unit, unit.last_tag)], before)
    if (
        not head
        and branch_tip
        and unit.source
        and workspace.past.held(unit.source, branch_tip, landing.version)
    ):
        head = branch_tip
    if head:
        unseen = log.graph(repository, [before], without=head)
        return [change for change in since.changes if change.sha in unseen]
    if notes := written_notes(workspace, unit, landing.version):
        return [c for c in since.changes if c.sha[:7] not in notes and c.description not in notes]
    return []


def _allows_breaking(unit: Unit, version: str) -> bool:
    """Whether it raises the major number or, below 1.0.0, the minor one."""
    if unit.last_stable is None:
        return True
    old = unit.last_stable.number.release
    size = 1 if old[0] else 2
    return unit.scheme.parse(version).release[:size] > old[:size]
