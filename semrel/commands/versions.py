"""`semrel current` and `semrel next`."""

from collections.abc import Sequence
from pathlib import Path

from semrel.commands import terminal
from semrel.git.repository import Repository, opened
from semrel.notes.commits import Change
from semrel.plan import levels, notices
from semrel.plan.levels import Bump
from semrel.plan.request import Request
from semrel.plan.versions import next_bumps
from semrel.words import listed
from semrel.workspace.commits import history
from semrel.workspace.opening import open_workspace
from semrel.workspace.selection import select
from semrel.workspace.workspace import Workspace

_SHOWN_COMMITS = 5


def current(folder: Path | Repository, request: Request, *, as_json: bool = False) -> int:
    with opened(folder) as repository:
        workspace = open_workspace(repository, apart=bool(request.packages))
        units = select(workspace, request.packages, everything=request.everything)
        history.require_last_tags(workspace, units)
        bumps = [Bump(unit, levels.current_version(unit), None) for unit in units]
    if as_json:
        packages = [{"name": bump.unit.name, "version": bump.previous} for bump in bumps]
        terminal.show_json({"version": bumps[0].previous, "packages": packages})
    else:
        _show(bumps, request)
    return 0


def next_version(folder: Path | Repository, request: Request, *, as_json: bool = False) -> int:
    with opened(folder) as repository:
        workspace = open_workspace(repository, apart=bool(request.packages))
        bumps = next_bumps(workspace, request)
        for notice in notices.about_versions(workspace, bumps):
            terminal.note(notice)
        for warning in notices.version_warnings(bumps, request):
            terminal.note(warning, "warning")
        if as_json:
            from semrel.plan.results import next_json

            terminal.show_json(next_json(workspace, bumps))
            return 0
    if not any(bump.version for bump in bumps):
        say_idle(workspace, bumps)
    elif idle := [bump.unit.name for bump in bumps if not bump.version]:
        terminal.note(f"There is nothing to release in {listed(idle)}, so the current version is shown.")
    _show(bumps, request)
    return 0


def why_idle(bumps: Sequence[Bump]) -> str:
    reasons = {bump.reason for bump in bumps}
    return reasons.pop() if len(reasons) == 1 else "no commit since the last tags calls for a release"


def say_idle(workspace: Workspace, bumps: Sequence[Bump], command: str = "bump") -> None:
    reason = why_idle(bumps)
    asked = {bump.unit for bump in bumps}
    others = any(unit.published and unit not in asked for unit in workspace.units)
    terminal.say(
        f"Nothing to release{f' in {listed([unit.name for unit in asked])}' if others else ''}: {reason}."
    )
    terminal.say("  To release anyway, name a level: patch, minor or major.")
    if any(unit.number and unit.number.prerelease for unit in asked):
        terminal.say(f"  To make the prerelease final: semrel {command} release")
    if others:
        terminal.say("  For the other packages, use --package or --all.")


def show_changes(changes: Sequence[Change]) -> None:
    for change in changes[:_SHOWN_COMMITS]:
        terminal.show("  ", terminal.paint(change.sha[:7], "dim"), " ", change.subject)
    if len(changes) > _SHOWN_COMMITS:
        terminal.show(f"  and {len(changes) - _SHOWN_COMMITS} more")


def _show(bumps: Sequence[Bump], request: Request) -> None:
    """The version alone or, for several packages, a line for each with its name."""
    if len(bumps) == 1 and not request.everything:
        terminal.show(bumps[0].version or bumps[0].previous)
        return
    for bump in bumps:
        public = [package.name for package in bump.unit.packages if not package.private]
        for name in dict.fromkeys(public or [bump.unit.name]):
            terminal.show(f"{name} {bump.version or bump.previous}")
