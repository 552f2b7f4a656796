"""Keeps commits out of a release that came after its merge, and whose messages do not say what they do."""

from semrel.git import log
from semrel.plan.landing import Landing
from semrel.workspace.commits.logs import log_of
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def without_later_commits(
    workspace: Workspace, unit: Unit, landing: Landing, branch_tip: str | None
) -> Landing:
    """A later `docs:` commit is harmless in a release, but "Add export" may be a feature.

    After a rebase such a commit may also be the pull request's own, and only its branch can tell.
    """
    repository, arrived = workspace.repository, landing.arrived
    is_merge = repository.resolve(f"{arrived}^2")
    if landing.commit == arrived or not (is_merge or branch_tip):
        return landing
    later = log.commits_between(repository, [landing.commit], [arrived])
    proposed = log.commits_between(repository, [branch_tip], [arrived]) if branch_tip and not is_merge else []
    messages = {commit.message.strip() for commit in proposed}
    others = [commit for commit in later if commit.message.strip() not in messages]
    untyped = {change.sha for change in log_of(workspace, unit, others).reading.untyped}
    parents = {commit.sha: commit.parents for commit in later}
    last = landing.commit
    while last in parents and not untyped.isdisjoint(log.reached_from([last], parents)):
        last = parents[last][0]
    return landing._replace(commit=last)
