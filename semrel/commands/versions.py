"""`semrel current` and `semrel next`."""

from collections.abc import Sequence
from pathlib import Path

from semrel.commands import terminal
from semrel.git.repository import Repository
from semrel.release import levels, results, tagging
from semrel.release.levels import Step
from semrel.release.opening import open_workspace
from semrel.release.request import Request
from semrel.release.steps import next_steps
from semrel.workspace import history
from semrel.workspace.selection import select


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
        for notice in tagging.overlooked(workspace, steps):
            terminal.note(notice)
        if as_json:
            terminal.show_json(results.next_json(workspace, steps))
            return 0
    if not any(step.version for step in steps):
        say_idle(steps)
    _show(steps, request)
    return 0


def say_idle(steps: Sequence[Step]) -> None:
    reason = (
        steps[0].reason if len(steps) == 1 else "no commit since the packages' last tags calls for a release"
    )
    terminal.say(f"Nothing to release: {reason}.")
    terminal.say("  To release all the same, name a level: patch, minor or major.")


def _show(steps: Sequence[Step], request: Request) -> None:
    for step in steps:
        terminal.show(
            f"{step.unit.name} " if len(steps) > 1 or request.everything else "",
            step.version or step.previous,
        )
