"""Release notes for the outputs, the summary and GitHub Releases."""

from semrel import formats
from semrel.ecosystems import folders
from semrel.errors import FileError
from semrel.notes.changelog import find_entry
from semrel.notes.markup import MARKDOWN, visible
from semrel.notes.render import Entry, entry_url, render_notes
from semrel.plan.changelog import changelog_path
from semrel.plan.plan import Plan, Release, entries
from semrel.workspace.workspace import Workspace

# Below GitHub's 125,000 characters for a Release, and Linux's 128 KiB for a variable.
MAX_BYTES = 120_000
_CUT = "\n\nThe rest is left out, for its length."


def notes_of(workspace: Workspace, plan: Plan) -> list[str]:
    """For each release, its changelog's entry, which people may have written, or else its commits."""
    return [
        shortened(_written(workspace, plan, release) or _generated(entry), MAX_BYTES)
        for release, entry in zip(plan.releases, entries(workspace, plan.releases), strict=True)
    ]


def joined(plan: Plan, notes: list[str]) -> str:
    if len(notes) < 2:
        return "".join(notes)
    titles = (MARKDOWN.text(f"{release.bump.unit.name} {release.version}", None) for release in plan.releases)
    sections = (f"## {title}\n\n{text}" for title, text in zip(titles, notes, strict=True))
    return shortened("\n\n".join(sections), MAX_BYTES)


def shortened(text: str, limit: int) -> str:
    raw = text.encode(errors="replace")
    if len(raw) <= limit:
        return text
    start = raw[: limit - len(_CUT)].decode(errors="ignore")
    return (start.rpartition("\n")[0] or start) + _CUT


def _written(workspace: Workspace, plan: Plan, release: Release) -> str | None:
    unit = release.bump.unit
    path = changelog_path(workspace, unit)
    if not unit.plain and folders.parent(path) not in unit.folders:
        return None  # In a changelog that packages share, the entry for this number may be another's.
    try:
        raw = next((edit.after for edit in plan.edits if edit.path == path), None) or workspace.files.read(
            path
        )
        return find_entry(visible(formats.decode(path, raw).text), release.version) if raw else None
    except FileError:  # A release that does not write the changelog must not fail on it.
        return None


def _generated(entry: Entry) -> str:
    """Without the heading, since a Release has a title of its own."""
    body = render_notes(entry).partition("\n")[2].strip()
    url = entry_url(entry) if entry.previous_tag else None
    return f"{body}\n\n{MARKDOWN.link('All changes', url)}" if url else body
