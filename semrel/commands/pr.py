"""`semrel pr`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from semrel.commands import terminal
from semrel.commands.diff import show_diff
from semrel.commands.releasing import Outcome, bump_json
from semrel.commands.versions import say_idle
from semrel.git.process import without_credentials
from semrel.git.repository import Repository
from semrel.hosted.forges import NAME_THE_HOST
from semrel.hosted.pull_request import Result, keep_up
from semrel.plan import results
from semrel.plan.levels import Bump, current_version
from semrel.plan.plan import Plan
from semrel.plan.request import Request
from semrel.words import counted, listed
from semrel.workspace.selection import select


def pr(folder: Path, request: Request, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        result = keep_up(repository, request)
        proposed = result.proposed
        for warning in warnings(result):
            terminal.note(warning, "warning")
        if as_json:
            terminal.show_json(pr_json(result))
        else:
            for edit in proposed.edits if proposed and request.dry_run else ():
                show_diff(edit)
                terminal.show()
            for line in summary(result):
                terminal.show(line)
        if proposed and not (proposed.edits or result.tagged):
            say_idle(proposed.workspace, proposed.plan.idle, command="pr")
        for notice in notices(result):
            terminal.note(notice)
    errors = [error for error in (result.error, result.published.error) if error]
    for error in errors:
        terminal.report(error)
    return errors[0].exit_code if errors else 0


def described(result: Result) -> Outcome:
    """The release that was tagged or, without one, the one that is proposed."""
    if tagged := result.tagged or result.earlier:
        remote = result.base.remote if result.tagged else None
        return Outcome(tagged.workspace, tagged.plan, tagged.commits[0], remote=remote)
    if proposed := result.proposed:
        tip = result.branch.tip if result.branch and not result.request.dry_run else None
        return Outcome(proposed.workspace, proposed.plan._replace(edits=proposed.edits), tip)
    request = result.request
    units = select(result.workspace, request.packages, everything=request.everything)
    idle = [Bump(unit, current_version(unit), None, "the branch has moved on") for unit in units]
    return Outcome(result.workspace, Plan(request, (), idle))


def pr_json(result: Result) -> dict[str, Any]:
    proposed, json = result.proposed, bump_json(described(result))
    if not result.tagged:
        pushed = bool(result.branch and result.branch.changed) and not result.request.dry_run
        json |= {"released": False, "tags": [], "floating_tags": [], "pushed": pushed}
    coming = proposed.plan.releases if proposed else ()
    return json | {
        "proposed": [entry for release in coming for entry in results.entries(release.bump, release.tags)],
        "pull_request": result.pull_request._asdict() if result.pull_request else None,
        "forge_releases": result.published.json(),
    }


def summary(result: Result) -> Iterator[str]:
    dry_run = result.request.dry_run
    base, remote = result.base, without_credentials(result.base.remote)
    if tagged := result.tagged:
        for release, commit in zip(tagged.plan.releases, tagged.commits, strict=True):
            names = ", ".join([*release.tags.values(), *release.floating])
            yield f"{'Would tag' if dry_run else 'Tagged'} {commit[:7]} as {names}, on {remote}"
    yield from result.published.lines()
    if (branch := result.branch) and (proposed := result.proposed):
        what = listed(proposed.plan.tags) or "the next snapshot"
        kept = f" and keeps {counted(branch.kept, 'commit')} made by hand" if branch.kept else ""
        if branch.changed:
            yield f"{'Would push' if dry_run else 'Pushed'} {base.branch}, which proposes {what}{kept}"
        else:
            yield f"{base.branch} has {what} already"
    if (pull := result.pull_request) and pull.url:
        noun = "merge request !" if result.site and result.site.kind == "gitlab" else "pull request #"
        verb = "No change to" if pull.state == "unchanged" else pull.state.capitalize()
        yield f"{verb} {noun}{pull.number}: {pull.url}"


def warnings(result: Result) -> list[str]:
    parts = (result.tagged and result.tagged.plan, result.proposed and result.proposed.plan, result.branch)
    return [warning for part in (result, *parts) if part for warning in part.warnings]


def notices(result: Result) -> Iterator[str]:
    dry_run = result.request.dry_run
    base = result.base
    if result.proposed:
        yield from result.proposed.plan.notices
    if result.moved_to:
        yield (
            f"{base.name} has moved on to {result.moved_to[:7]} on the remote, so the pull request was left "
            "to a run on that commit."
        )
    if result.branch and not result.site:
        yield (
            f"semrel opens no pull request on this remote. Open one from {base.branch} into {base.name}, "
            f"and run semrel pr again when it is merged. {NAME_THE_HOST}"
        )
    if dry_run:
        later = " The next pull request is planned once the tags exist." if result.tagged else ""
        yield f"Dry run: nothing was pushed.{later}"
