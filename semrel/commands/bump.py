"""`semrel bump`."""

from pathlib import Path
from typing import TYPE_CHECKING

from semrel.apply import journal, pushing, rollback
from semrel.commands import terminal
from semrel.commands.bump_output import show_plan, show_steps
from semrel.commands.releasing import Outcome, Preview, bump_json, make_release
from semrel.commands.versions import say_idle
from semrel.errors import ReleaseError
from semrel.git.repository import Repository
from semrel.plan.request import Request
from semrel.words import listed

if TYPE_CHECKING:
    from semrel.hosted.forge_releases import Published


def release(folder: Path, request: Request, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        return release_in(repository, request, warn, as_json=as_json)


def release_in(
    repository: Repository,
    request: Request,
    before: Preview,
    *,
    as_json: bool = False,
    previewed: bool = False,
) -> int:
    publish = None
    if request.forge_release:
        from semrel.hosted import forge_releases

        publish = forge_releases.prepare(repository, request)
    outcome = make_release(repository, request, before)
    pushed = [*outcome.plan.tags, *outcome.earlier_tags]
    published = publish(pushed) if publish and not outcome.push_error else None
    return report(outcome, published, as_json=as_json, previewed=previewed)


def warn(outcome: Outcome) -> None:
    for warning in outcome.plan.warnings:
        terminal.note(warning, "warning")


def report(
    outcome: Outcome, published: "Published | None" = None, *, as_json: bool = False, previewed: bool = False
) -> int:
    """Tell what was done. If `previewed`, the user has seen the plan and its notices."""
    plan, request = outcome.plan, outcome.plan.request
    if as_json:
        terminal.show_json(bump_json(outcome) | ({"forge_releases": published.json()} if published else {}))
    elif plan.releases:
        if not previewed:
            show_plan(plan)
        show_steps(outcome)
    for line in published.lines() if published and not as_json else ():
        terminal.show(line)
    if not plan.releases:
        say_idle(outcome.workspace, plan.idle)
        if request.push:
            _mention_unpushed(outcome)
    elif outcome.is_empty:
        terminal.say("No file holds a version to change, and no tag was asked for.")
    elif request.dry_run:
        terminal.say("Dry run: nothing was changed.")
    for notice in (*(() if previewed else plan.notices), *outcome.notices):
        terminal.note(notice)
    if outcome.obstacle:
        terminal.report(outcome.obstacle, "a real run would stop")
    if outcome.push_error:
        raise outcome.push_error
    if published and published.error:
        raise published.error
    return 0


def abort(folder: Path, *, as_json: bool = False) -> int:
    with Repository(folder) as repository, journal.exclusive(repository):
        notices = rollback.abort(repository)
    undone = notices is not None
    if as_json:
        terminal.show_json(
            {"released": False, "aborted": undone, "commit": None, "releases": [], "files": []}
        )
    terminal.say(
        "The interrupted release was undone."
        if undone
        else "No release was interrupted, so there is nothing to abort."
    )
    for notice in notices or ():
        terminal.note(notice)
    return 0


def _mention_unpushed(outcome: Outcome) -> None:
    """Running it again is what people try after a push has failed."""
    from semrel.apply import remote_check

    workspace = outcome.workspace
    if not any(bump.unit.last_tag for bump in outcome.plan.idle):
        return
    try:
        target = pushing.destination(workspace.repository)
        unpushed = remote_check.look(workspace, target, outcome.plan)
    except ReleaseError as error:
        terminal.note(f"Nothing was pushed, and an earlier release may still have to be. {error.message}")
        return
    if unpushed.go_along:
        command = pushing.command(target, unpushed.go_along, ()).strip()
        terminal.note(
            f"Nothing was pushed, and {target.remote} lacks {listed(unpushed.go_along)}. To push: {command}"
        )
    if unpushed.others:
        terminal.note(remote_check.about_others(target, unpushed.others))
