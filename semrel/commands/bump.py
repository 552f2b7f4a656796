"""`semrel bump`."""

from pathlib import Path

from semrel.apply import journal, rollback
from semrel.commands import terminal
from semrel.commands.diff import show_diff
from semrel.commands.releasing import Outcome, bump_json, make_release
from semrel.commands.terminal import paint, show
from semrel.commands.versions import say_idle, show_changes
from semrel.git.repository import Repository
from semrel.plan.leftovers import leftovers
from semrel.plan.plan import Plan
from semrel.plan.request import Request
from semrel.words import listed


def release(folder: Path, request: Request, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        outcome = make_release(repository, request, before=_warn)
        if as_json:
            terminal.show_json(bump_json(outcome))
        elif outcome.plan.releases:
            _show_plan(outcome.plan)
            _show_deeds(outcome)
        if not outcome.plan.releases:
            say_idle(outcome.workspace, outcome.plan.idle)
            if request.push:
                _mention_unpushed(outcome)
        elif outcome.plan.is_empty:
            terminal.say("No file holds a version to change, and no tag was asked for.")
        elif request.dry_run:
            terminal.say("Dry run: nothing was changed.")
        for notice in outcome.plan.notices:
            terminal.note(notice)
        if outcome.released:
            _mention_leftovers(outcome)
    if outcome.obstacle:
        terminal.report(outcome.obstacle, "a real run would stop")
    if outcome.push_error:
        raise outcome.push_error
    return 0


def abort(folder: Path, *, as_json: bool = False) -> int:
    with Repository(folder) as repository, journal.exclusive(repository):
        undone = rollback.abort(repository)
    if as_json:
        terminal.show_json(
            {"released": False, "aborted": undone, "commit": None, "releases": [], "files": []}
        )
    terminal.say(
        "The interrupted release was undone."
        if undone
        else "No release was interrupted, so there is nothing to abort."
    )
    return 0


def _warn(plan: Plan) -> None:
    for warning in plan.warnings:
        terminal.note(warning, "warning")


def _show_plan(plan: Plan) -> None:
    for bump, version, *_ in plan.releases:
        name = listed({package.path: package.name for package in reversed(bump.unit.packages)}.values())
        moves = f"{bump.previous} -> " if bump.previous != version else ""
        show(
            paint(name, "bold"),
            f" {moves}",
            paint(version, "green"),
            f" ({bump.reason})" if bump.reason else "",
        )
        show_changes(bump.changes)
    if plan.request.dry_run and plan.edits:
        for edit in plan.edits:
            show()
            show_diff(edit)
        show()


def _show_deeds(outcome: Outcome) -> None:
    plan = outcome.plan
    commit = " ".join(filter(None, [(outcome.commit or "")[:7], plan.message.partition("\n")[0]]))
    deeds = [
        ("Wrote", "", listed([edit.path for edit in plan.edits])),
        ("Committed", "Would commit", commit if outcome.committed else ""),
        ("Tagged", "Would tag", ", ".join(plan.tags)),
        ("Moved", "Would move", ", ".join(plan.floating)),
        ("Pushed to", "Would push to", "" if outcome.push_error else outcome.remote),
    ]
    for did, would, what in deeds:
        if what and (verb := would if plan.request.dry_run else did):
            show(f"{verb} {what}")


def _mention_unpushed(outcome: Outcome) -> None:
    """Running it again is what people try after a push has failed."""
    if any(bump.unit.last_tag for bump in outcome.plan.idle):
        terminal.note(
            "Nothing was pushed. If an earlier release still has to be: git push --atomic --follow-tags"
        )


def _mention_leftovers(outcome: Outcome) -> None:
    if paths := leftovers(outcome.workspace, outcome.plan):
        terminal.note(f"{outcome.plan.releases[0].bump.previous} is still named in {', '.join(paths)}.")
        terminal.say(f"  To have a file follow releases, list it in {outcome.workspace.settings.path}:")
        terminal.say(f'  extra-files = [{{ path = "{paths[0]}", pattern = "TEXT BEFORE {{version}}" }}]')
