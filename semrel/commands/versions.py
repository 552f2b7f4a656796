"""`semrel current` and `semrel next`."""

from collections.abc import Sequence
from pathlib import Path

from semrel.commands import terminal
from semrel.git.repository import Repository
from semrel.notes.commits import Change
from semrel.release import levels, notices, results
from semrel.release.levels import Step
from semrel.release.opening import open_workspace
from semrel.release.request import Request
from semrel.release.steps import next_steps
from semrel.words import listed
from semrel.workspace import history
from semrel.workspace.selection import select
from semrel.workspace.workspace import Workspace

_SHOWN_COMMITS = 5


def current(folder: Path, request: Request, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository, request)
        units = select(workspace, request.packages, everything=request.everything)
        history.require_last_tags(workspace, units)
        steps = [Step(unit, levels.current_version(unit), None) for unit in units]
    if as_json:
        packages = [{"name": step.unit.name, "version": step.previous} for step in steps]
        terminal.show_json({"version": steps[0].previous, "packages": packages})
    else:
        _show(steps, request)
    return 0


def next_version(folder: Path, request: Request, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository, request)
        steps = next_steps(workspace, request)
        for notice in notices.about_versions(workspace, steps, request):
            terminal.note(notice)
        for warning in notices.version_warnings(steps):
            terminal.note(warning, "warning")
        if as_json:
            terminal.show_json(results.next_json(workspace, steps))
            return 0
    if not any(step.version for step in steps):
        say_idle(workspace, steps)
    _show(steps, request)
    return 0


def say_idle(workspace: Workspace, steps: Sequence[Step]) -> None:
    reasons = {step.reason for step in steps}
    reason = reasons.pop() if len(reasons) == 1 else "no commit since the last tags calls for a release"
    asked = {step.unit for step in steps}
    others = any(unit.published and unit not in asked for unit in workspace.units)
    terminal.say(
        f"Nothing to release{f' in {listed([unit.name for unit in asked])}' if others else ''}: {reason}."
    )
    terminal.say("  To release all the same, name a level: patch, minor or major.")
    if any(unit.number and unit.number.prerelease for unit in asked):
        terminal.say("  To make the prerelease final: semrel bump release")
    if others:
        terminal.say("  For the other packages, use --package or --all.")


def show_changes(changes: Sequence[Change]) -> None:
    for change in changes[:_SHOWN_COMMITS]:
        terminal.show("  ", terminal.paint(change.sha[:7], "dim"), " ", change.subject)
    if len(changes) > _SHOWN_COMMITS:
        terminal.show(f"  and {len(changes) - _SHOWN_COMMITS} more")


def _show(steps: Sequence[Step], request: Request) -> None:
    """The version alone or, for several packages, a line for each with its name."""
    if len(steps) == 1 and not request.everything:
        terminal.show(steps[0].version or steps[0].previous)
        return
    for step in steps:
        public = [package.name for package in step.unit.packages if not package.private]
        for name in dict.fromkeys(public or [step.unit.name]):
            terminal.show(f"{name} {step.version or step.previous}")
