"""The edits that give changelogs the entries that they lack for past releases."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel import formats
from semrel.errors import FileError
from semrel.notes.missing_entries import add_past_entries, archived_versions, missing_versions, unread_heading
from semrel.notes.render import Entry
from semrel.notes.source import read_source
from semrel.plan.changelog import changelog_path, name_in_changelog
from semrel.plan.edits import Edit
from semrel.plan.past_notes import past_entries
from semrel.plan.past_releases import PastReleases
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Added(NamedTuple):
    unit: Unit
    path: str
    entries: Sequence[Entry]  # newest first
    releases: int  # how many this branch has, with or without an entry
    archived: int  # how many get none, since the file links to another changelog for them


def missing_entries(workspace: Workspace, units: Sequence[Unit]) -> tuple[list[Added], list[Edit]]:
    past = PastReleases(workspace, units)
    added = []
    edits: dict[str, Edit] = {}
    for unit in units:
        path = changelog_path(workspace, unit)
        name = name_in_changelog(unit, path)
        before = edits[path].before if path in edits else workspace.files.read(path)
        raw = edits[path].after if path in edits else before
        text = formats.decode(path, raw) if raw else None
        source = read_source(text.text if text else None, path)
        steps = {step.tag.number.text: step for step in past.steps(unit)}
        if line := unread_heading(source, list(steps)):
            cause = "seems to have entries, but semrel cannot read their headings, and would add them again"
            raise FileError(path, cause, "Write each heading like this: ## 1.2.3 (2024-01-05)", line)
        versions = missing_versions(source, list(steps), name)
        archived = set(archived_versions(source, versions, name))
        missing = [steps[version] for version in versions if version not in archived]
        entries = [
            entry._replace(name=name) for entry in past_entries(workspace, unit, past.read(unit, missing))
        ]
        added.append(Added(unit, path, entries, len(steps), len(archived)))
        if entries:
            new = add_past_entries(source, entries)
            edits[path] = Edit(path, before, text.encode(new) if text else new.encode(), {})
    return added, list(edits.values())
