"""`semrel status`."""

from pathlib import Path
from typing import Any, NamedTuple

from semrel.apply import journal
from semrel.commands import terminal
from semrel.commands.versions import show_changes
from semrel.ecosystems.model import Package
from semrel.errors import SemrelError
from semrel.git.repository import Repository
from semrel.plan import levels, notices
from semrel.plan.levels import Bump
from semrel.plan.request import Request
from semrel.workspace.commits import history
from semrel.workspace.opening import open_workspace
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Outlook(NamedTuple):
    """What `semrel bump` would do with a unit. `refusal` is why it would not."""

    commits: int | None = None
    bump: Bump | None = None
    refusal: str = ""


def status(folder: Path, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository)
        outlooks = _outlooks(workspace)
        rows = [
            _row(workspace, package, outlooks.get(workspace.unit_of[package], Outlook()))
            for package in workspace.packages
        ]
        bumps = [outlook.bump for outlook in outlooks.values() if outlook.bump]
        notes = [outlook.refusal for outlook in outlooks.values()]
        notes += notices.about_versions(workspace, bumps, Request())
        if journal.location(repository).exists():
            notes.append("A release was interrupted. Undo it with: semrel bump --abort")
    if as_json:
        terminal.show_json({"packages": rows})
    else:
        terminal.show_table(
            ("Package", "Version", "Written in", "Last tag", "Commits", "Next"), map(_cells, rows), spare=2
        )
        _explain(workspace, bumps)
    for notice in dict.fromkeys(filter(None, notes)):
        terminal.note(notice)
    return 0


def _outlooks(workspace: Workspace) -> dict[Unit, Outlook]:
    units = [unit for unit in workspace.units if unit.published or unit.plain or unit.tags]
    # Counting the commits of a package that was never tagged would take all of history, and decide nothing.
    counted = [
        unit
        for unit in units
        if unit.last_tag or not unit.number or unit.number.placeholder or workspace.repository.shallow
    ]
    logs = dict(
        zip(counted, history.read_logs(workspace, [(unit, unit.last_tag) for unit in counted]), strict=True)
    )
    outlooks = {}
    for unit in units:
        log = logs.get(unit)
        commits = len(log.commits) if log else None
        try:
            if unit in logs and log is None:
                outlooks[unit] = Outlook(
                    refusal=f"This clone is shallow, and may hide the last tag. Run: {history.UNSHALLOW}"
                )
            else:
                outlooks[unit] = Outlook(
                    commits,
                    levels.by_commits(unit, log.changes if log else (), Request(), workspace.settings),
                )
        except SemrelError as error:
            outlooks[unit] = Outlook(commits, refusal=error.message)
    return outlooks


def _row(workspace: Workspace, package: Package, outlook: Outlook) -> dict[str, Any]:
    unit = workspace.unit_of[package]
    first = package is unit.packages[0]
    own = unit.source_of(package)
    places = [own] if own and unit.source and (first or own in unit.sources) else []
    if first:
        places += [*filter(None, [unit.source]), *(copy.place for copy in unit.copies)]
    files = [place.path for place in places]
    files += [
        lock.path for lock in package.project.locks if places and not lock.fault and lock.versions(package)
    ]
    return {
        "name": package.name,
        "path": package.path,
        "ecosystem": package.traits.name,
        "version": unit.version_of(package),
        "files": list(dict.fromkeys(files)),
        "last_tag": last.name if (last := unit.last_tag_of(package)) else None,
        "private": package.private,
        "group": unit.name if len(unit.packages) > 1 else None,
        "commits": outlook.commits,
        "next": outlook.bump.version if outlook.bump else None,
    }


def _cells(row: dict[str, Any]) -> list[str]:
    files = row["files"]
    written = (
        ", ".join(files)
        if len(", ".join(files)) <= 48 or len(files) == 1
        else f"{files[0]} +{len(files) - 1}"
    )
    name = row["name"] + (" (private)" if row["private"] else "")
    cells = [
        name,
        row["version"],
        written or ("tags" if row["last_tag"] else None),
        row["last_tag"],
        row["commits"],
        row["next"],
    ]
    return ["-" if cell is None else str(cell) for cell in cells]


def _explain(workspace: Workspace, bumps: list[Bump]) -> None:
    for unit in workspace.units:
        if len({package.path for package in unit.packages}) > 1:
            terminal.show()
            terminal.show("Released together: ", ", ".join(package.name for package in unit.packages))
    for bump in bumps:
        if bump.version:
            terminal.show()
            terminal.show(f"{bump.unit.name} {bump.version}: {bump.reason}")
            show_changes(bump.changes)
