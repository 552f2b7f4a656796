"""`bump` where nobody is there to step in: it fetches first, and ends either pushed or as it began."""

from pathlib import Path
from typing import NamedTuple

from semrel.apply.remote_check import RemoteAheadError
from semrel.apply.undoing import take_back
from semrel.commands import terminal
from semrel.commands.attempt import Attempt, idle_reasons, steps_taken
from semrel.commands.releasing import Outcome, release_plan
from semrel.errors import ReleaseError, SemrelError
from semrel.forge.sites import Environment
from semrel.git import fetching
from semrel.git.repository import Repository
from semrel.hosted import checkout, forge_releases, job, races
from semrel.hosted.forecast import forecast
from semrel.hosted.reruns import Earlier, find_earlier
from semrel.hosted.texts import planned_notes
from semrel.plan.request import Request

_ROUNDS = 20  # Jobs that release a package each take turns at the branch, and a turn can cost two rounds.
_DETACHED = (
    "HEAD is detached, as it is for a pull request or a tag, so there is no branch to push the release to.",
    'Check out the branch. In GitLab CI, run: git switch -C "$CI_COMMIT_BRANCH"\n'
    "In GitHub Actions, give actions/checkout:\n  with:\n    ref: main",
)


class _Again(NamedTuple):
    """The checkout or the remote must be read anew. If nothing new shows then, `refusal` is the error."""

    outcome: Outcome
    refusal: ReleaseError | None = None


def bump(folder: Path, request: Request, *, as_json: bool = False) -> int:
    """`semrel bump --unattended`."""
    attempt = release(folder, request)
    if as_json:
        terminal.show_json(attempt.json() | {"state": attempt.state})
    else:
        for line in (attempt.headline, *attempt.log):
            terminal.show(line)
    for warning in (*attempt.outcome.plan.warnings, *attempt.warnings):
        terminal.report(SemrelError(warning), "warning")
    for notice in attempt.notices:
        terminal.note(notice)
    if attempt.error:
        raise attempt.error
    return 0


def release(folder: Path, request: Request, *, fetch: bool = True, env: Environment | None = None) -> Attempt:
    """`env` has the forge's variables and the token, if not the process's own."""
    refusal = None
    for _ in range(_ROUNDS):
        with Repository(folder) as repository:
            publish = forge_releases.prepare(repository, request, env)
            fetched = checkout.complete(repository, fetch=fetch)
            checkout.require_history(repository, request, fetched)
            attempt = _round(repository, request, fetched.remote, refusal)
            if isinstance(attempt, _Again):
                refusal = attempt.refusal
                continue
            outcome = attempt.outcome
            if not attempt.error and attempt.state != "superseded":
                published = publish([*outcome.plan.tags, *outcome.earlier_tags])
                log = [*attempt.log, *published.lines()]
                attempt = attempt._replace(log=log, error=published.error, published=published)
            notes = planned_notes(outcome.workspace, outcome.plan)
            return attempt._replace(notes=notes, warnings=[*attempt.warnings, *fetched.warnings])
    error = ReleaseError("The branch kept moving, so nothing was released.", "Start a new run.")
    return Attempt("failed", attempt.outcome, error=error)


def _round(
    repository: Repository, request: Request, remote: fetching.Remote | None, refusal: ReleaseError | None
) -> Attempt | _Again:
    if earlier := find_earlier(repository, request, remote):
        return _resume(earlier, request)
    # A pull request's preview is always detached, so the push is not held against a dry run.
    pushes = request.push and not request.dry_run
    workspace, plan, obstacle = forecast(repository, request._replace(push=pushes))
    unmade = Outcome(workspace, plan)
    if not plan.releases:
        return Attempt("nothing-to-release", unmade, idle_reasons(plan))
    try:
        if pushes and remote and remote.tip and not repository.is_ancestor(remote.tip, "HEAD"):
            return _give_way(unmade, remote.tip)
        if error := refusal or obstacle:
            raise error
        if pushes and repository.branch() is None:
            raise ReleaseError(*_DETACHED)
        return _make(unmade)
    except SemrelError as failure:
        return Attempt("failed", unmade, error=failure)


def _make(unmade: Outcome) -> Attempt | _Again:
    workspace, plan = unmade.workspace, unmade.plan
    try:
        outcome = release_plan(workspace, plan)
    except RemoteAheadError as refusal:
        return _Again(unmade, refusal)
    if plan.request.dry_run:
        obstacles = [f"A real run would stop: {outcome.obstacle.message}"] if outcome.obstacle else []
        return Attempt("planned", outcome, [f"Would write {edit.path}" for edit in plan.edits], obstacles)
    if not outcome.push_error:
        return Attempt("released", outcome, list(steps_taken(outcome)))
    rejection = races.rejection(outcome.push_error)
    try:
        take_back(workspace.repository)
    except SemrelError as error:
        stuck = f"The release stays in this checkout: {error.message}"
        return Attempt("failed", unmade, warnings=[stuck], error=rejection)
    return _Again(unmade, rejection)


def _give_way(unmade: Outcome, tip: str) -> Attempt | _Again:
    repository = unmade.workspace.repository
    if races.moved_by_other_packages(repository, tip, unmade.plan):
        fetching.move_checkout(repository, tip)
        return _Again(unmade)
    moved = f"The branch has moved on to {tip[:7]} since this run's commit, so nothing was released."
    # After a push, the newer push has a run of its own. Any other request would be lost, and so fails.
    if job.started_by_push():
        return Attempt("superseded", unmade, warnings=[f"{moved} A run for the newer commit can release."])
    error = ReleaseError(moved, "Start a new run. A re-run has the same old commit.")
    return Attempt("superseded", unmade, error=error)


def _resume(earlier: Earlier, request: Request) -> Attempt:
    """Leave things as the attempt that released would have, so that later steps can be tried again."""
    workspace, plan, commit = earlier
    repository = workspace.repository
    log = [f"The remote has this release, on {commit[:7]}, so no other was made"]
    attempt = Attempt("already-released", Outcome(workspace, plan, commit), log)
    if request.dry_run or commit == repository.head or not repository.is_ancestor("HEAD", commit):
        return attempt
    try:
        fetching.move_checkout(repository, commit)
    except SemrelError as error:
        return attempt._replace(error=error)
    return attempt._replace(log=[*log, f"Moved the checkout to {commit[:7]}"])
