"""`semrel status`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from semrel.apply import journal
from semrel.commands import terminal
from semrel.commands.versions import show_changes, why_idle
from semrel.ecosystems.model import Package
from semrel.errors import SemrelError
from semrel.git.repository import Repository
from semrel.plan import levels, notices
from semrel.plan.dependents import Dependents
from semrel.plan.levels import Bump, Outlook
from semrel.plan.request import Request
from semrel.words import listed
from semrel.workspace.opening import open_workspace
from semrel.workspace.workspace import Workspace

_SHOWN_REFUSALS = 5


def status(folder: Path, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository)
        units = [unit for unit in workspace.units if unit.published or unit.plain or unit.tags]
        outlooks = dict(zip(units, levels.outlooks(workspace, units, Request()), strict=True))
        rows = [
            _row(workspace, package, outlooks.get(workspace.unit_of[package]))
            for package in workspace.packages
        ]
        bumps = [outlook.bump for outlook in outlooks.values() if outlook.bump]
        notes = list(_followers(workspace, bumps))
        notes += notices.about_versions(workspace, bumps)
        if journal.location(repository).exists():
            notes.append("A release was interrupted. Undo it with: semrel bump --abort")
    if as_json:
        terminal.show_json({"packages": rows})
    else:
        terminal.show_table(
            ("Package", "Version", "Written in", "Last tag", "Commits", "Next"), map(_cells, rows), spare=2
        )
        _explain(workspace, bumps)
        if bumps and len(bumps) == len(outlooks) and not any(bump.version for bump in bumps):
            terminal.show()
            terminal.show(f"Nothing to release: {why_idle(bumps)}.")
    refusals = list({o.refusal.message: o.refusal for o in outlooks.values() if o.refusal}.values())
    for refusal in refusals[:_SHOWN_REFUSALS]:
        terminal.report(refusal, "note")
    if len(refusals) > _SHOWN_REFUSALS:
        notes.append(
            f"{len(refusals) - _SHOWN_REFUSALS} more packages would be refused. `semrel explain` says why."
        )
    for notice in dict.fromkeys(notes):
        terminal.note(notice)
    return 0


def _followers(workspace: Workspace, bumps: Sequence[Bump]) -> Iterator[str]:
    """What `--all` would release besides."""
    published = [bump for bump in bumps if bump.unit.published]
    idle = {bump.unit for bump in published if not bump.version}
    try:
        followed = Dependents(workspace).cascade(published, Request()) if idle and len(published) > 1 else []
    except SemrelError as error:
        followed = []
        yield f"`semrel bump --all` would stop: {error.message}"
    if names := [
        f"{bump.unit.name} {bump.version}" for bump in followed if bump.version and bump.unit in idle
    ]:
        yield f"`semrel bump --all` also releases {listed(names)}, since dependency ranges change there."


def _row(workspace: Workspace, package: Package, outlook: Outlook | None) -> dict[str, Any]:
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
        "commits": len(outlook.log.commits) if outlook and outlook.log else None,
        "next": outlook.bump.version if outlook and outlook.bump else None,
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
