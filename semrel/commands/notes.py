"""`semrel notes`."""

from collections.abc import Sequence
from pathlib import Path

from semrel.commands import terminal
from semrel.git.repository import Repository
from semrel.notes.render import render_notes
from semrel.plan.past_notes import tagged_entry, unreleased_entries
from semrel.workspace.opening import open_workspace
from semrel.workspace.selection import select


def notes(folder: Path, tag: str | None, packages: Sequence[str], *, everything: bool, as_json: bool) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository, apart=bool(packages))
        if tag is None:
            entries = unreleased_entries(workspace, select(workspace, packages, everything=everything))
        else:
            entries = [tagged_entry(workspace, tag)]
    text = "\n".join(map(render_notes, entries))
    if as_json:
        changes = [
            {
                "commit": c.sha,
                "type": c.type,
                "scope": c.scope,
                "description": c.description,
                "breaking": c.breaking,
            }
            for entry in entries
            for c in entry.changes
        ]
        terminal.show_json({"tag": tag, "notes": text, "changes": changes})
    else:
        print(text, end="")
    return 0
