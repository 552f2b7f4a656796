"""The commands `next`, `bump` and `pr`, as Reports."""

from collections.abc import Sequence
from typing import Any

from semrel.action.inputs import Inputs
from semrel.action.report import MAX_NOTES, Report, State, Version, current
from semrel.commands import pr, unattended
from semrel.commands.attempt import idle_reasons, tag_names
from semrel.git.repository import Repository
from semrel.hosted import checkout, job
from semrel.hosted.describing import notes_at
from semrel.hosted.forecast import Forecast, forecast
from semrel.hosted.pull_request import Result, keep_up
from semrel.hosted.reruns import find_earlier
from semrel.hosted.texts import joined, planned_notes, shortened
from semrel.plan import results
from semrel.plan.plan import Plan


def next_version(inputs: Inputs) -> Report:
    request = inputs.request
    with Repository(inputs.folder) as repository:
        fetched = checkout.complete(repository, fetch=inputs.fetch)
        checkout.require_history(repository, request, fetched)
        # A re-run must answer as the first attempt did, though a later step has released since.
        earlier = find_earlier(repository, request, fetched.remote) if job.is_rerun() else None
        workspace, plan, obstacle = Forecast(*earlier[:2]) if earlier else forecast(repository, request)
        json = results.next_json(workspace, [*(release.bump for release in plan.releases), *plan.idle])
        notes = planned_notes(workspace, plan)
    if plan.releases:
        report = _report("planned", f"The next release is {tag_names(plan)}", json, plan, notes)
    else:
        report = _report("nothing-to-release", "Nothing to release", json, plan, notes)
    obstacles = [f"A release would stop: {obstacle.message}"] if obstacle else []
    return report._replace(log=idle_reasons(plan)).warned(*obstacles, *fetched.warnings)


def release(inputs: Inputs) -> Report:
    attempt = unattended.release(inputs.folder, inputs.request, fetch=inputs.fetch, env=inputs.forge_env)
    report = _report(attempt.state, attempt.headline, attempt.json(), attempt.outcome.plan, attempt.notes)
    return report._replace(log=attempt.log, notices=attempt.notices, error=attempt.error).warned(
        *attempt.warnings
    )


def pull_request(inputs: Inputs) -> Report:
    dry_run = inputs.request.dry_run
    with Repository(inputs.folder) as repository:
        result = keep_up(repository, inputs.request, inputs.forge_env)
        workspace, plan, *_ = pr.described(result)
        if result.proposed and result.branch and not (result.tagged or result.earlier or dry_run):
            notes = notes_at(result.proposed, result.branch.tip)
        else:
            notes = planned_notes(workspace, plan)
    state, headline = _ending(result, tag_names(plan) or "the next snapshot")
    errors = [error for error in (result.error, result.published.error) if error]
    return _report(state, headline, pr.pr_json(result), plan, notes)._replace(
        log=list(pr.summary(result)) or idle_reasons(plan),
        notices=list(pr.notices(result)),
        warnings=[*pr.warnings(result), *(error.message for error in errors[1:])],
        error=errors[0] if errors else None,
    )


def _ending(result: Result, names: str) -> tuple[State, str]:
    if result.request.dry_run and (result.tagged or result.branch):
        return "planned", f"Dry run: would {'tag' if result.tagged else 'propose'} {names}"
    if result.tagged:
        return "released", f"Released {names}"
    if result.earlier:
        return "already-released", f"Already released: {names}"
    if result.moved_to:
        return "superseded", "The branch has moved on"
    if result.error:
        return "failed", f"The pull request for {names} is not up to date"
    return (
        ("proposed", f"Proposed {names}") if result.branch else ("nothing-to-release", "Nothing to release")
    )


def _report(state: State, headline: str, json: dict[str, Any], plan: Plan, notes: Sequence[str]) -> Report:
    if not plan.releases:
        return Report(state, headline, json, current(plan.idle[0].unit), notices=plan.notices)
    (bump, version, *_), entry = plan.releases[0], json["releases"][0]
    previous = results.measured_from(bump.unit, bump.previous, version)
    shown = Version(bump.unit.scheme.parse(version), previous, entry["tag"] or "", entry["diff"] or "")
    text = shortened(joined(plan, notes), MAX_NOTES)
    return Report(state, headline, json, shown, text, notices=plan.notices, warnings=plan.warnings)
