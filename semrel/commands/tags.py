"""`semrel tags`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from semrel.commands import terminal
from semrel.git.repository import Repository
from semrel.workspace.commits.history import UNSHALLOW
from semrel.workspace.opening import open_workspace
from semrel.workspace.tags.ignored import ignored_tags
from semrel.workspace.workspace import Workspace


def tags(folder: Path, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository)
    rows = [*_releases(workspace), *sorted(_ignored(workspace), key=lambda row: str(row["name"]))]
    if as_json:
        terminal.show_json({"tags": rows})
    elif rows:
        cells = ([row["name"], row["version"] or "-", row["package"] or "-", _remark(row)] for row in rows)
        terminal.show_table(("Tag", "Version", "Package", "Note"), cells)
    else:
        terminal.say("There are no tags.")
    if repository.shallow:
        terminal.note(f"This clone is shallow, and may lack tags. Run: {UNSHALLOW}")
    return 0


def _releases(workspace: Workspace) -> Iterator[dict[str, Any]]:
    for unit in workspace.units:
        owners = {
            s.prefix: next((p.name for p in s.named_packages if workspace.unit_of.get(p) is unit), unit.name)
            for s in unit.series
        }
        for tag in unit.tags:
            yield _row(tag.name, tag.commit, tag.reachable) | {
                "version": tag.number.text,
                "package": owners[tag.prefix],
                "last": tag is unit.last_tag,
            }


def _ignored(workspace: Workspace) -> Iterator[dict[str, Any]]:
    reasons = ignored_tags(workspace)
    return (_row(*ref) | {"ignored": reasons[ref.name]} for ref in workspace.refs if ref.name in reasons)


def _row(name: str, commit: str, reachable: bool) -> dict[str, Any]:
    return {
        "name": name,
        "version": None,
        "package": None,
        "commit": commit,
        "reachable": reachable,
        "last": False,
        "ignored": None,
    }


def _remark(row: dict[str, Any]) -> str:
    if row["ignored"]:
        return f"ignored: {row['ignored']}"
    return "last release" if row["last"] else "" if row["reachable"] else "not on this branch"
