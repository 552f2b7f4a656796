"""The commands `next` and `bump`."""

from collections.abc import Iterator
from typing import NamedTuple

from semrel.action import checkout, github, races
from semrel.action.earlier import Earlier, find_earlier
from semrel.action.forecast import Forecast, forecast
from semrel.action.identity import assume_identity
from semrel.action.inputs import Inputs
from semrel.action.report import Report
from semrel.apply.pushing import PushError
from semrel.commands.releasing import Outcome, bump_json, make_release
from semrel.errors import ReleaseError, SemrelError
from semrel.git import fetching, refs
from semrel.git.repository import Repository
from semrel.workspace.opening import open_workspace
from semrel.workspace.workspace import Workspace

_ROUNDS = 20  # Jobs that release a package each take turns at the branch, and a turn can cost two rounds.
_DETACHED = ReleaseError(
    "HEAD is detached, as it is for a pull request or a tag, so there is no branch to push the release to.",
    "Give actions/checkout the branch:\n  with:\n    ref: main\nOr give this step `dry-run: true`.",
)


class _Again(NamedTuple):
    """The checkout or the remote has changed, and must be read anew. `report` stands if that never ends."""

    report: Report
    refusal: PushError | None = None


def next_version(inputs: Inputs) -> Report:
    fetched = checkout.complete(inputs)
    with Repository(inputs.folder) as repository:
        workspace = open_workspace(repository, apart=bool(inputs.request.packages))
        checkout.require_history(workspace, inputs, fetched)
        # A re-run must answer as the first attempt did, though a later step has released since.
        earlier = find_earlier(workspace, inputs, fetched.remote) if inputs.event.rerun else None
        coming = earlier.forecast if earlier else forecast(workspace, inputs.request)
        report = coming.report("planned", f"The next release is {coming.names}", coming.next_json())
    obstacles = [f"A release would stop: {coming.obstacle.message}"] if coming.obstacle else []
    return _warned(report.warned(*obstacles), fetched)


def release(inputs: Inputs) -> Report:
    refusal = None
    for _ in range(_ROUNDS):
        fetched = checkout.complete(inputs)
        with Repository(inputs.folder) as repository:
            result = _round(repository, inputs, fetched, refusal)
        if isinstance(result, Report):
            return _warned(result, fetched)
        report, refusal = result
    return report.failed(ReleaseError("The branch kept moving, so nothing was released.", "Start a new run."))


def _round(
    repository: Repository, inputs: Inputs, fetched: checkout.Fetched, refusal: PushError | None
) -> Report | _Again:
    """`refusal` is the last round's failed push, whose cause may show now that the remote is read again."""
    assume_identity(repository, inputs)
    workspace = open_workspace(repository, apart=bool(inputs.request.packages))
    checkout.require_history(workspace, inputs, fetched)
    if earlier := find_earlier(workspace, inputs, fetched.remote):
        return _resume(earlier, workspace, inputs)
    coming = forecast(workspace, inputs.request)
    report = coming.report("planned", f"Dry run: would release {coming.names}", coming.unreleased_json())
    if not coming.plan.releases:
        return report
    tip = fetched.remote.tip if fetched.remote and inputs.request.push else None
    try:
        if tip and not inputs.request.dry_run and races.has_moved(repository, tip):
            if not races.moved_by_other_packages(repository, tip, coming.plan):
                return races.superseded(report, tip, inputs.event)
            fetching.move_checkout(repository, tip)
            return _Again(report)
        if refusal:
            raise races.rejection(refusal)
        return _rehearse(coming, report, inputs) if inputs.request.dry_run else _make(coming, report, inputs)
    except SemrelError as error:
        return report.failed(error)


def _rehearse(coming: Forecast, report: Report, inputs: Inputs) -> Report:
    """A pull request's preview is always detached, so the push is not held against a dry run."""
    outcome = make_release(coming.workspace.repository, inputs.request._replace(push=False))
    obstacles = [f"A real run would stop: {outcome.obstacle.message}"] if outcome.obstacle else []
    return report._replace(log=[f"Would write {edit.path}" for edit in outcome.plan.edits]).warned(*obstacles)


def _make(coming: Forecast, report: Report, inputs: Inputs) -> Report | _Again:
    repository = coming.workspace.repository
    if inputs.request.push and repository.branch() is None:
        raise _DETACHED
    if inputs.github_release:
        github.require_gh()
    tags = refs.tag_objects(repository)
    outcome = make_release(repository, inputs.request)
    if outcome.push_error:
        try:
            races.take_back(repository, outcome.plan, tags)
        except SemrelError as error:
            stuck = f"The release's commit stays in this checkout: {error.message}"
            return report.failed(races.rejection(outcome.push_error)).warned(stuck)
        return _Again(report, outcome.push_error)
    headline = f"Released {coming.names}" if inputs.request.commit else f"Prepared {coming.names}"
    report = coming.report("released", headline, bump_json(outcome))
    return github.publish(report._replace(log=list(_deeds(outcome))), coming, coming.workspace, inputs)


def _resume(earlier: Earlier, present: Workspace, inputs: Inputs) -> Report:
    """Leave things as the attempt that released would have, so that later steps can be tried again."""
    made, commit = earlier
    repository = present.repository
    report = made.report("already-released", f"Already released: {made.names}", made.unreleased_json(commit))
    log = [f"The remote has this release, on {commit[:7]}, so no other was made"]
    if not inputs.request.dry_run and commit != repository.head and repository.is_ancestor("HEAD", commit):
        try:
            fetching.move_checkout(repository, commit)
        except SemrelError as error:
            return report._replace(log=log, error=error)
        log.append(f"Moved the checkout to {commit[:7]}")
    return github.publish(report._replace(log=log), made, present, inputs)


def _deeds(outcome: Outcome) -> Iterator[str]:
    plan = outcome.plan
    yield from (f"Wrote {edit.path}" for edit in plan.edits)
    if outcome.commit and outcome.committed:
        yield f"Committed {outcome.commit[:7]} {plan.message.splitlines()[0]}"
    yield from (f"Tagged {tag}" for tag in plan.tags)
    yield from (f"Moved {tag}" for tag in plan.floating)
    yield f"Pushed to {outcome.remote}" if outcome.remote else "Nothing was pushed"


def _warned(report: Report, fetched: checkout.Fetched) -> Report:
    if not fetched.gap:
        return report
    warning = f"The notes may be incomplete, and the tag may be taken. {fetched.gap}\n{fetched.remedy}"
    return report.warned(warning)
