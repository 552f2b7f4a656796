"""A whole release: take the lock, plan, apply, push."""

from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, NamedTuple

from semrel.apply import checks, committing, journal, pushing, transaction
from semrel.errors import ReleaseError, SemrelError
from semrel.git.repository import Repository
from semrel.plan import results
from semrel.plan.plan import Plan, make_plan
from semrel.plan.request import Request
from semrel.workspace.opening import open_workspace
from semrel.workspace.snapshots import WorkTree
from semrel.workspace.workspace import Workspace


class Outcome(NamedTuple):
    """`workspace` is as it was before the release. `obstacle` is what would stop a dry run's real one."""

    workspace: Workspace
    plan: Plan
    commit: str | None = None
    committed: bool = False
    remote: str | None = None
    push_error: pushing.PushError | None = None
    obstacle: SemrelError | None = None

    @property
    def released(self) -> bool:
        return not (self.plan.is_empty or self.plan.request.dry_run)


def make_release(
    repository: Repository, request: Request, before: Callable[[Plan], None] | None = None
) -> Outcome:
    """`before` is shown the plan while nothing is written yet."""
    with nullcontext() if request.dry_run else journal.exclusive(repository):
        try:
            outcome, files, changed, target = _prepare(repository, request)
        except ReleaseError as error:
            error.message += " Nothing was changed."
            raise
        plan = outcome.plan
        if before:
            before(plan)
        if not outcome.released:
            return outcome
        sign = outcome.workspace.settings.sign if request.sign is None else request.sign
        commit = transaction.carry_out(files, plan, changed, sign=sign)
        outcome = outcome._replace(commit=commit)
        try:
            if target:
                pushing.push(repository, target, plan)
        except pushing.PushError as error:
            return outcome._replace(push_error=error)
        return outcome


def _prepare(
    repository: Repository, request: Request
) -> tuple[Outcome, WorkTree, set[str], pushing.Destination | None]:
    checks.require_ready(repository, request)
    if not request.dry_run and repository.resolve("HEAD") != repository.head:
        raise ReleaseError(
            "Another release or commit was made just now.", "Look at it before you release again."
        )
    workspace = open_workspace(repository, apart=bool(request.packages))
    files = workspace.files
    assert isinstance(files, WorkTree)
    plan = make_plan(workspace, request)
    outcome = Outcome(
        workspace, plan, committed=request.commit and bool(committing.committed_edits(files, plan))
    )
    if not plan.releases:
        return outcome, files, set(), None
    changed = set(repository.changed_files())
    try:
        target = pushing.destination(repository) if request.push else None
        checks.require_possible(workspace, files, plan, changed)
    except SemrelError as error:
        if not request.dry_run:
            raise
        return outcome._replace(obstacle=error), files, changed, None
    return outcome._replace(remote=target.remote if target else None), files, changed, target


def bump_json(outcome: Outcome) -> dict[str, Any]:
    plan = outcome.plan
    return {
        "released": outcome.released,
        "dry_run": plan.request.dry_run,
        "version": results.main_version([*(release.bump for release in plan.releases), *plan.idle]),
        "commit": outcome.commit,
        "releases": [
            e
            for release in plan.releases
            for e in results.entries(release.bump, release.tags if plan.makes_tags else {})
        ],
        "files": [edit.path for edit in plan.edits],
        "tags": plan.tags,
        "floating_tags": plan.floating,
        "pushed": outcome.released and outcome.remote is not None and outcome.push_error is None,
    }
