"""The release's commit: semrel's own edits, and none of the user's.

Where the user has changes, or hooks may make some, it is made from an index of its own, as `git commit PATH`
does. The real index follows afterwards.
"""

import os
import shutil
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple

from semrel.apply import disk, journal
from semrel.errors import ReleaseError
from semrel.formats import MAX_BYTES
from semrel.git import commits, staging
from semrel.git.process import GitError
from semrel.git.repository import Entry, Repository
from semrel.plan.edits import Edit, rewritten
from semrel.plan.plan import Plan
from semrel.workspace.snapshots import WorkTree


class Contents(NamedTuple):
    """What goes into the commit."""

    message: str
    mark: str
    edits: list[Edit]
    apart: Mapping[str, Entry | None]  # The commit's entry for each file that the user has changed.
    staged: Mapping[str, Entry]  # The index's next entry for each of those that the release edits.


def committed_edits(files: WorkTree, plan: Plan) -> list[Edit]:
    """A lockfile that git does not track is brought up to date, but never staged."""
    return [edit for edit in plan.edits if edit.path in files.paths or not edit.values]


def hidden_changes(files: WorkTree, plan: Plan) -> set[str]:
    """The edited files that git is told not to look at. The user may have changed any of them."""
    entries = {edit.path: files.entries[edit.path] for edit in plan.edits if edit.path in files.entries}
    return {path for path, entry in entries.items() if entry.assumed or entry.skipped}


def prepare(files: WorkTree, plan: Plan, changed: Collection[str]) -> Contents | None:
    """None if there is nothing to commit. This stores blobs, and changes nothing else."""
    repository = files.repository
    assert repository.head
    edits = committed_edits(files, plan) if plan.request.commit else []
    if not edits:
        return None
    changed = {*changed, *hidden_changes(files, plan)}
    tree = repository.tree(repository.head) if changed else {}
    mixed = [edit for edit in edits if edit.path in changed]
    apart = {path: tree.get(path) for path in changed} | _reapplied(files, mixed, tree)
    staged = _reapplied(files, mixed, files.entries)
    return Contents(plan.message, f"semrel {os.urandom(4).hex()}", edits, apart, staged)


def _reapplied(files: WorkTree, edits: list[Edit], entries: Mapping[str, Entry]) -> dict[str, Entry]:
    """The edits alone, on other revisions of files that have the user's changes too."""
    revisions = []
    for edit in edits:
        raw = files.repository.read(entries[edit.path].sha, MAX_BYTES + 1) if edit.path in entries else None
        if raw is None:
            raise ReleaseError(f"{edit.path} is not committed yet. Nothing was changed.", "Commit it first.")
        revisions.append(rewritten(files, raw, edit.values))
    shas = staging.store(files.repository, revisions)
    return {edit.path: entries[edit.path]._replace(sha=sha) for edit, sha in zip(edits, shas, strict=True)}


def commit(files: WorkTree, contents: Contents, *, sign: bool) -> str:
    """Commit the edits, which are on disk by now."""
    repository = files.repository
    assert repository.head
    whole = [edit for edit in contents.edits if edit.path not in contents.apart]
    index = _own_index(repository, contents) if contents.apart or repository.hooks(commits.HOOKS) else None
    staging.stage(repository, [edit.path for edit in whole], index)
    try:
        commits.commit(repository, contents.message, contents.mark, index, sign=sign)
    except GitError:
        reformatted = [edit.path for edit in whole if disk.read(repository.root / edit.path) != edit.after]
        if not reformatted:
            raise
        staging.stage(repository, reformatted, index)
        commits.commit(repository, contents.message, contents.mark, index, sign=sign)
    made = _made_commit(repository, contents.mark)
    if index:
        differences = commits.differences(repository, repository.head, made)
        entries = {path: after for path, (_, after) in differences.items()}
        _require_intact(files, contents, entries)
        staging.set_entries(repository, {**entries, **contents.staged})
        staging.refresh(repository)
    return made


def _own_index(repository: Repository, contents: Contents) -> Path:
    index = journal.folder(repository) / "index"
    shutil.copy2(repository.index_file, index)  # By its time, git knows which entries to distrust.
    staging.set_entries(repository, contents.apart, index)
    return index


def _made_commit(repository: Repository, mark: str) -> str:
    """HEAD, if it is the release's commit or one that a hook put on top of that."""
    made, parent = repository.resolve("HEAD"), repository.resolve("HEAD^")
    if parent != repository.head:
        own = commits.marked(repository, mark) - {repository.head}
        if made not in own or commits.first_outside(repository, own) != repository.head:
            raise ReleaseError("Another commit was made during the release.", "Run semrel again.")
    assert made
    return made


def _require_intact(files: WorkTree, contents: Contents, entries: Mapping[str, Entry | None]) -> None:
    """A hook may lay files out anew and add others, but not undo the release or commit the user's work."""
    for path in sorted(entries.keys() & contents.apart.keys()):
        if entries[path] != contents.apart[path]:
            raise ReleaseError(
                f"A git hook staged {path}, which has uncommitted changes of yours.",
                "Commit or stash them first.",
            )
    for edit in contents.edits:
        entry = entries.get(edit.path)
        raw = files.repository.read(entry.sha, MAX_BYTES + 1) if entry else None
        rewritten_on_disk = disk.read(files.repository.root / edit.path) != edit.after
        if raw is None or (rewritten_on_disk and not _has_values(files, edit, raw)):
            raise ReleaseError(f"A git hook undid what the release wrote to {edit.path}.")


def _has_values(files: WorkTree, edit: Edit, raw: bytes) -> bool:
    documents = {place.document for place in edit.values}
    revisions = {document: files.reread(document, raw) for document in documents}
    return all(
        revisions[place.document].get(*place.key) == place.before + text + place.after
        for place, text in edit.values.items()
        if all(isinstance(step, str) for step in place.key)  # A hook may sort a list.
    )
