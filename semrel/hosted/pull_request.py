"""`semrel pr`: tags a release that was merged, then opens, updates or closes the release pull request."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field

from semrel.apply import journal
from semrel.apply.checks import require_branch
from semrel.errors import ReleaseError, SemrelError
from semrel.forge.sites import Environment, Site
from semrel.git import fetching
from semrel.git.process import GitError, without_credentials
from semrel.git.repository import Repository
from semrel.hosted import describing, forge_releases, forges, job, merged, proposal
from semrel.hosted.describing import PullRequestState
from semrel.hosted.remote import Base, RacedError, find_base
from semrel.hosted.stored import with_changelog, workspace_at
from semrel.plan.increments import given
from semrel.plan.request import LEVELS, Request
from semrel.workspace.selection import select
from semrel.workspace.workspace import Workspace

_ROUNDS = 3
_AGAIN = "Then run semrel pr, or the job, again. It does what is missing, and nothing twice."


@dataclass
class Result:
    """What was done before `error`, if there is one. A dry run has what it would do.

    `earlier` is what the first attempt of a job that is run again has tagged.
    `moved_to` is the remote's tip, if that is newer than HEAD. The pull request is then left alone.
    """

    base: Base
    site: Site | None
    request: Request
    workspace: Workspace = field(init=False)
    tagged: merged.Tagged | None = None
    earlier: merged.Tagged | None = None
    published: forge_releases.Published = field(default_factory=forge_releases.Published)
    proposed: proposal.Proposal | None = None
    branch: proposal.Pushed | None = None
    pull_request: PullRequestState | None = None
    moved_to: str | None = None
    warnings: Sequence[str] = ()
    error: SemrelError | None = None


def keep_up(repository: Repository, request: Request, env: Environment | None = None) -> Result:
    """`env` has the forge's variables and the token, if not the process's own."""
    base = find_base(repository)
    site = (forges.require_site if request.forge_release else forges.site_of)(repository, base.remote, env)
    connection = forges.connect_to(site, env, pull_requests=True) if site and not request.dry_run else None
    result = Result(base, site, request)
    try:
        with nullcontext() if request.dry_run else journal.exclusive(repository):
            _update_refs(repository, request, result)
        if connection and not result.moved_to:
            _update_pull_request(connection, result)
    except SemrelError as error:
        if not (result.tagged or result.branch):
            raise
        result.error = error
    if connection and request.forge_release:
        new = result.tagged.plan.tags if result.tagged else []
        result.published = forge_releases.publish(connection, repository, base.remote, request, _AGAIN, new)
    if result.branch and not connection:
        result.pull_request = describing.without_forge(
            base, pushed=result.branch.changed, dry_run=request.dry_run
        )
    return result


def _update_refs(repository: Repository, request: Request, result: Result) -> None:
    """If a person or another run pushes first, all is read again."""
    for _ in range(_ROUNDS - 1):
        try:
            return _round(repository, request, result)
        except RacedError:
            continue
    return _round(repository, request, result)


def _round(repository: Repository, request: Request, result: Result) -> None:
    base, head = result.base, repository.head
    assert head
    remote = _fetch(repository, base, head)
    workspace = workspace_at(repository, head, request)
    require_branch(workspace.settings, base.name)
    if request.level.lower() not in LEVELS:  # A mistyped level must stop the run before it tags.
        given(select(workspace, request.packages, everything=request.everything)[0], request.level)
    result.workspace = workspace
    if due := merged.find_untagged(workspace, request, remote):
        if not request.dry_run:
            merged.tag_and_push(due, base)
        result.tagged = due
        if request.dry_run:
            return
        workspace = workspace_at(repository, head, request)
    elif job.is_rerun() and not result.tagged:
        merge = (head, repository.resolve(f"{head}^2"))
        result.earlier = merged.find_tagged(workspace, request, lambda tag: tag.commit in merge)
    if not due:
        result.warnings = merged.unpushed_warnings(workspace, request, remote)
    if remote.tip != head:
        result.moved_to = remote.tip
        return
    result.proposed = proposal.propose(with_changelog(workspace), request)
    if result.proposed.edits:
        result.branch = proposal.push_branch(result.proposed, base, remote.other_tip)


def _fetch(repository: Repository, base: Base, head: str) -> fetching.Remote:
    shown = without_credentials(base.remote)
    try:
        remote = fetching.fetch(
            repository, base.remote, f"refs/heads/{base.name}", f"refs/heads/{base.branch}"
        )
    except GitError as error:
        remedy = "Check the remote's URL and git's credentials for it."
        raise ReleaseError(f"{shown} could not be read.\n{error.output}", remedy) from None
    if remote.tip is None or not repository.is_ancestor(head, remote.tip):
        raise ReleaseError(
            f"{base.name} has commits that are not on {shown}. Nothing was changed.",
            f"Push them first, or run semrel on a checkout of {shown}'s {base.name}.",
        )
    return remote


def _update_pull_request(connection: forges.Connection, result: Result) -> None:
    assert result.proposed
    try:
        if branch := result.branch:
            result.pull_request = describing.open_or_update(
                connection, result.base, result.proposed, branch.tip, pushed=branch.changed
            )
        else:
            result.pull_request = describing.close(connection, result.base)
    except ReleaseError as error:
        error.remedy = f"{error.remedy}\n{_AGAIN}".strip()
        raise
