"""A whole release: take the lock, plan, check, apply, push."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any, NamedTuple

from semrel.apply import checks, committing, journal, pushing, transaction
from semrel.errors import ReleaseError, SemrelError
from semrel.git.repository import Repository
from semrel.plan import results
from semrel.plan.plan import Plan, make_plan
from semrel.plan.request import Request
from semrel.settings.reading import Commands
from semrel.words import listed
from semrel.workspace.opening import open_workspace
from semrel.workspace.snapshots import WorkTree
from semrel.workspace.workspace import Workspace


class Outcome(NamedTuple):
    """`workspace` is as it was before the release. `obstacle` is what would stop a dry run's real one."""

    workspace: Workspace
    plan: Plan
    commit: str | None = None  # The one that is tagged.
    committed: bool = False
    remote: str | None = None
    push_error: pushing.PushError | None = None
    obstacle: SemrelError | None = None
    next_commit: str | None = None
    commands: Commands = Commands()
    built: Sequence[str] = ()  # The other tracked files that those commands changed.
    earlier_tags: Sequence[str] = ()  # Those that had never been pushed, and go along.
    notices: Sequence[str] = ()  # Besides the plan's.

    @property
    def released(self) -> bool:
        return not (self.is_empty or self.plan.request.dry_run)

    @property
    def is_empty(self) -> bool:
        return self.plan.is_empty and not committing.next_commit(self.plan)


Preview = Callable[[Outcome], None]


def make_release(repository: Repository, request: Request, before: Preview | None = None) -> Outcome:
    """`before` is shown what is to come, after every check and while nothing is written. It may raise."""
    repository.may_fetch |= request.push
    with _turn(repository, request):
        with _nothing_changed():
            workspace = open_workspace(repository, apart=bool(request.packages))
            if not request.dry_run:
                _require_branch(workspace)
            plan = make_plan(workspace, request)
        return _release(workspace, plan, before)


def release_plan(workspace: Workspace, plan: Plan, before: Preview | None = None) -> Outcome:
    """The same, for a plan that was just made from the work tree."""
    with _turn(workspace.repository, plan.request):
        if not plan.request.dry_run:
            with _nothing_changed():
                _require_branch(workspace)
        return _release(workspace, plan, before)


@contextmanager
def _turn(repository: Repository, request: Request) -> Iterator[None]:
    with nullcontext() if request.dry_run else journal.exclusive(repository):
        with _nothing_changed():
            checks.require_ready(repository, request)
            if not request.dry_run and repository.resolve("HEAD") != repository.head:
                raise ReleaseError(
                    "Another release or commit was made just now.", "Look at it before you release again."
                )
        yield


@contextmanager
def _nothing_changed() -> Iterator[None]:
    try:
        yield
    except ReleaseError as error:
        error.message += " Nothing was changed."
        raise


def _require_branch(workspace: Workspace) -> None:
    if workspace.settings.branches:
        checks.require_branch(workspace.settings, workspace.repository.branch())


def _release(workspace: Workspace, plan: Plan, before: Preview | None) -> Outcome:
    repository, files, request = workspace.repository, workspace.files, plan.request
    assert isinstance(files, WorkTree)
    committed = request.commit and bool(committing.committed(files, plan.edits))
    outcome = Outcome(workspace, plan, committed=committed, commands=_commands(workspace, plan))
    changed = set(repository.changed_files()) if plan.releases else set()
    target = None
    try:
        with nullcontext() if request.dry_run else _nothing_changed():
            if request.dry_run:
                _require_branch(workspace)
            if plan.releases:
                target = pushing.destination(repository) if request.push else None
                checks.require_possible(workspace, files, plan, changed)
                outcome = _after_a_look(outcome, target) if target else outcome
    except SemrelError as error:
        if not request.dry_run:
            raise
        outcome = outcome._replace(obstacle=error)
    if before:
        before(outcome)
    if not outcome.released:
        return outcome
    sign = workspace.settings.sign if request.sign is None else request.sign
    outcome = _with(outcome, transaction.carry_out(files, plan, changed, outcome.commands, sign=sign))
    try:
        if target:
            pushing.push(repository, target, [*plan.tags, *outcome.earlier_tags], plan.floating)
    except pushing.PushError as error:
        return outcome._replace(push_error=error)
    return outcome


def _commands(workspace: Workspace, plan: Plan) -> Commands:
    if not (any(workspace.settings.commands) and plan.releases):
        return Commands()
    from semrel.apply import user_commands

    return user_commands.planned(workspace.settings, plan)


def _after_a_look(outcome: Outcome, target: pushing.Destination) -> Outcome:
    from semrel.apply import remote_check

    along, others = remote_check.look(outcome.workspace, target, outcome.plan)
    notices = [remote_check.about_others(target, others)] if others else []
    return outcome._replace(remote=target.remote, earlier_tags=along, notices=notices)


def _with(outcome: Outcome, made: transaction.Made) -> Outcome:
    notices = [*outcome.notices]
    if made.untracked and outcome.plan.request.commit:
        notices.append(
            f"commands.after-write created {listed(made.untracked)}, which git does not track, "
            'so it is not in the release. For new files, add a command such as ["git", "add", "dist"].'
        )
    return outcome._replace(
        commit=made.commit,
        committed=made.committed,
        next_commit=made.next_commit,
        built=made.built,
        notices=notices,
    )


def bump_json(outcome: Outcome) -> dict[str, Any]:
    plan, after = outcome.plan, committing.next_commit(outcome.plan)
    return {
        "released": outcome.released,
        "dry_run": plan.request.dry_run,
        "version": results.main_version([*(release.bump for release in plan.releases), *plan.idle]),
        "commit": outcome.commit,
        "releases": [
            e
            for release in plan.releases
            for e in results.entries(release.bump, release.tags if plan.makes_tags else {}, release.staying)
        ],
        "files": [*(edit.path for edit in plan.edits), *outcome.built],
        "tags": plan.tags,
        "floating_tags": plan.floating,
        "pushed": outcome.released and outcome.remote is not None and outcome.push_error is None,
        "forge_releases": [],
        "earlier_tags": list(outcome.earlier_tags),
        "next_commit": after
        and {
            "commit": outcome.next_commit,
            "message": after.message,
            "files": [edit.path for edit in after.edits],
        },
        "commands": {"before": outcome.commands.before, "after_write": outcome.commands.after_write},
    }
