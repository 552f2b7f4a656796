"""`semrel notes`."""

from collections.abc import Sequence
from pathlib import Path

from semrel.commands import terminal
from semrel.errors import SemrelError
from semrel.git.repository import Repository
from semrel.notes.render import Entry, about_left_out, render_notes
from semrel.plan.past_notes import Raised, ranges_to_raise, tagged_entry, unreleased_entries
from semrel.plan.range_notes import range_entries
from semrel.plan.release_names import find_range, is_range
from semrel.workspace.opening import open_workspace
from semrel.workspace.selection import select
from semrel.workspace.workspace import Workspace


def notes(folder: Path, name: str | None, packages: Sequence[str], *, everything: bool, as_json: bool) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository, apart=bool(packages))
        tag = None
        if name is None:
            units = select(workspace, packages, everything=everything)
            raised = _raised(workspace, packages) if everything and units[1:] else None
            entries = unreleased_entries(workspace, units, raised)
        elif is_range(name):
            entries = range_entries(workspace, find_range(workspace, name, packages))
        else:
            entries = [tagged_entry(workspace, name, packages)]
            tag = entries[0].tag
    for notice in about_left_out([entry for entry in entries if not entry.written]):
        terminal.note(notice)
    text = "\n".join(map(render_notes, entries))
    if as_json:
        releases = [
            {
                "version": entry.version,
                "tag": entry.tag,
                "notes": render_notes(entry),
                "changes": _changes(entry),
            }
            for entry in entries
        ]
        changes = [change for entry in entries for change in _changes(entry)]
        terminal.show_json({"tag": tag, "notes": text, "changes": changes, "releases": releases})
    else:
        print(text, end="")
    return 0


def _raised(workspace: Workspace, packages: Sequence[str]) -> Raised | None:
    """The commits are worth reading even where a release would be refused."""
    try:
        return ranges_to_raise(workspace, packages)
    except SemrelError as error:
        terminal.note(f"The notes lack the ranges that a release would raise. {error.message}")
        return None


def _changes(entry: Entry) -> list[dict[str, str]]:
    return [
        {
            "commit": c.sha,
            "type": c.type,
            "scope": c.scope,
            "description": c.description,
            "breaking": c.breaking,
        }
        for c in entry.changes
    ]
