"""`semrel changelog`."""

from collections.abc import Sequence
from pathlib import Path

from semrel.apply.fixing import write_edits
from semrel.commands import terminal
from semrel.commands.diff import show_diff
from semrel.git.repository import Repository
from semrel.notes.render import about_left_out
from semrel.plan.missing_entries import Added, missing_entries
from semrel.words import counted
from semrel.workspace.opening import open_workspace
from semrel.workspace.selection import select

_SHOWN_VERSIONS = 5


def changelog(
    folder: Path, packages: Sequence[str], *, everything: bool, dry_run: bool, as_json: bool
) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository, apart=bool(packages))
        added, edits = missing_entries(workspace, select(workspace, packages, everything=everything))
        if not dry_run:
            write_edits(repository, edits)
    for notice in about_left_out([entry for one in added for entry in one.entries]):
        terminal.note(notice)
    for one in (one for one in added if one.archived):
        older = counted(one.archived, "older release")
        terminal.note(f"{one.path} ends with a link to another changelog, so it gets no entry for {older}.")
    if as_json:
        entries = [
            {"name": one.unit.name, "version": e.version, "tag": e.tag, "date": e.date, "file": one.path}
            for one in added
            for e in one.entries
        ]
        terminal.show_json({"dry_run": dry_run, "files": [edit.path for edit in edits], "entries": entries})
        return 0
    for edit in edits if dry_run else ():
        show_diff(edit)
    for one in added:
        terminal.show(_summary(one, dry_run=dry_run))
    if edits:
        terminal.say("Dry run: nothing was changed." if dry_run else "Nothing was committed.")
    return 0


def _summary(added: Added, *, dry_run: bool) -> str:
    if not added.releases:
        return f"{added.unit.name} has no release on this branch, so there is no entry to write."
    if not added.entries:
        return f"{added.path}: no entry is missing."
    versions = [entry.version or "" for entry in added.entries]
    shown = (
        ", ".join(versions) if len(versions) <= _SHOWN_VERSIONS else f"{versions[0]} back to {versions[-1]}"
    )
    count = f"{len(versions)} {'entry' if len(versions) == 1 else 'entries'}"
    return f"{added.path}: {'would add' if dry_run else 'added'} {count} ({shown})."
