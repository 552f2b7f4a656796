"""Changes that reached the base after the pull request's last update, but before it was merged."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel.errors import ReleaseError
from semrel.git import log
from semrel.notes.commits import Change
from semrel.plan.changelog import changelog_path
from semrel.plan.increments import given
from semrel.plan.landing import Landing
from semrel.plan.past_notes import written_notes
from semrel.plan.refusals import FIRST_YEAR
from semrel.plan.request import LEVELS, Request
from semrel.words import listed
from semrel.workspace.commits import history
from semrel.workspace.commits.logs import Log
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Target(NamedTuple):
    commit: str
    warnings: Sequence[str] = ()


def where_to_tag(
    workspace: Workspace, unit: Unit, landing: Landing, request: Request, branch_tip: str | None
) -> Target | None:
    """None if the version is too small for what it would hold, and the request names another."""
    repository, name = workspace.repository, f"{unit.name} {landing.version}"
    head = repository.resolve(f"{landing.arrived}^2")
    (since,) = history.whole_logs(
        workspace, [(unit, unit.last_tag)], repository.resolve(f"{landing.arrived}^")
    )
    late = _late(workspace, unit, landing, since, head or _unchanged(workspace, unit, landing, branch_tip))
    if late and head and (unit.last_tag is None or repository.is_ancestor(unit.last_tag.commit, head)):
        note = f"{name} is tagged on its pull request's last commit, so the next release will have"
        return Target(head, [f"{note} {_named(late)}."])
    level = request.level.lower()
    # If it cannot be told what came late, any change may have, unless a level overrules the commits anyway.
    suspects = late if late is not None else since.changes if level == "auto" or level not in LEVELS else []
    breaking = [change for change in suspects if change.size == "major"]
    if breaking and not _allows_breaking(unit, landing.version):
        if level in LEVELS:
            raise ReleaseError(
                f"{name} is merged, but it is too small for the breaking change {_named(breaking)}, "
                "which was merged before it. It was not tagged.",
                "To propose a higher version in its place: semrel pr VERSION\n"
                f"To release it anyway: semrel pr {landing.version}",
            )
        if given(unit, request.level) != landing.version:
            return None
    warnings = [f"{name} also has {_named(late)}, which its pull request did not list."] if late else []
    return Target(landing.commit, warnings)


def _named(changes: Sequence[Change]) -> str:
    return listed([f'{change.sha[:7]} "{change.description}"' for change in changes])


def _unchanged(workspace: Workspace, unit: Unit, landing: Landing, branch_tip: str | None) -> str | None:
    """The branch's tip, if it is what was squashed or rebased. A run may have updated it after the merge."""
    past, path = workspace.past, changelog_path(workspace, unit)
    if not (branch_tip and unit.source and past.held(unit.source, branch_tip, landing.version)):
        return None
    return branch_tip if past.read(branch_tip, path) == past.read(landing.commit, path) else None


def _late(
    workspace: Workspace, unit: Unit, landing: Landing, since: Log, head: str | None
) -> list[Change] | None:
    """`head` is the pull request's last commit. None if neither that nor the changelog tells."""
    if head:
        unseen = log.graph(workspace.repository, [f"{landing.arrived}^"], without=head)
        return [change for change in since.changes if change.sha in unseen]
    notes = written_notes(workspace, unit, landing.version) or ""
    unlisted = [c for c in since.changes if c.sha[:7] not in notes and c.description not in notes]
    # Notes that name no commit at all are in people's own words.
    return unlisted if len(unlisted) < len(since.changes) else None


def _allows_breaking(unit: Unit, version: str) -> bool:
    """Whether it raises the major number or, below 1.0.0, the minor one. A year promises nothing."""
    if unit.last_stable is None:
        return True
    old = unit.last_stable.number.release
    size = 1 if old[0] else 2
    return old[0] >= FIRST_YEAR or unit.scheme.parse(version).release[:size] > old[:size]
