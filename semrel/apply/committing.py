"""The release's commit: semrel's own edits, and none of the user's.

Where the user has changes, or hooks may make some, it is made from an index of its own, as `git commit PATH`
does. The real index follows afterwards.
"""

import shutil
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from semrel.apply import disk, journal
from semrel.errors import ReleaseError
from semrel.formats import MAX_BYTES
from semrel.git import commits, hooks, lock_files, staging
from semrel.git.process import GitError
from semrel.git.repository import Entry, Repository
from semrel.plan.edits import Edit, NextCommit, rewritten
from semrel.plan.plan import Plan
from semrel.workspace.snapshots import WorkTree


class Contents(NamedTuple):
    """What goes into a commit."""

    parent: str
    message: str
    edits: Sequence[Edit]
    apart: Mapping[str, Entry | None]  # The commit's entry for each file that the user has changed.
    staged: Mapping[str, Entry]  # The index's next entry for each of those that the release edits.
    joined: Sequence[str] = ()  # The tracked files that the user's commands have changed.


def committed(files: WorkTree, edits: Sequence[Edit]) -> list[Edit]:
    """A lockfile that git does not track is brought up to date, but never staged."""
    return [edit for edit in edits if edit.path in files.paths or not edit.values]


def next_commit(plan: Plan) -> NextCommit | None:
    return plan.after if plan.request.commit and plan.after and plan.after.edits else None


def all_edits(plan: Plan) -> list[Edit]:
    after = next_commit(plan)
    return [*plan.edits, *(after.edits if after else ())]


def tags_by_commit(plan: Plan) -> dict[str | None, tuple[list[str], list[str]]]:
    """The new tags and the floating ones. None stands for the release's own commit, or for HEAD."""
    found: dict[str | None, tuple[list[str], list[str]]] = {}
    for release in plan.releases if plan.makes_tags else ():
        tags, floating = found.setdefault(release.bump.commit, ([], []))
        tags += release.tags.values()
        floating += release.floating
    return found


def hidden_changes(files: WorkTree, plan: Plan) -> set[str]:
    """The edited files that git is told not to look at. The user may have changed any of them."""
    entries = {edit.path: files.entries.get(edit.path) for edit in all_edits(plan)}
    return {path for path, entry in entries.items() if entry and (entry.assumed or entry.skipped)}


def prepare(
    files: WorkTree, parent: str, message: str, edits: Sequence[Edit], changed: Collection[str]
) -> Contents:
    """`changed` are the files with the user's own changes. This stores blobs, and changes nothing else."""
    repository, edits = files.repository, committed(files, edits)
    tree = repository.tree(parent) if changed else {}
    mixed = [edit for edit in edits if edit.path in changed]
    apart = {path: tree.get(path) for path in changed} | _reapplied(files, mixed, tree)
    staged = _reapplied(files, mixed, repository.index() if mixed else {})
    return Contents(parent, message, edits, apart, staged)


def _reapplied(files: WorkTree, edits: list[Edit], entries: Mapping[str, Entry]) -> dict[str, Entry]:
    """The edits alone, on other revisions of files that have the user's changes too."""
    revisions = []
    for edit in edits:
        if edit.path not in entries:
            raise ReleaseError(f"{edit.path} is not committed yet. Nothing was changed.", "Commit it first.")
        raw = files.repository.read(entries[edit.path].sha, MAX_BYTES + 1)
        if raw is None:
            remedy = f"Fetch it with: git diff HEAD -- {edit.path}"
            raise ReleaseError(f"This clone lacks git's copy of {edit.path}. Nothing was changed.", remedy)
        revisions.append(rewritten(files, raw, edit.values))
    shas = staging.store(files.repository, revisions)
    return {edit.path: entries[edit.path]._replace(sha=sha) for edit, sha in zip(edits, shas, strict=True)}


def commit(files: WorkTree, contents: Contents, mark: str, *, sign: bool) -> str:
    """Commit the edits, which are on disk by now."""
    repository = files.repository
    whole = [*(edit.path for edit in contents.edits if edit.path not in contents.apart), *contents.joined]
    hooked = hooks.around_a_commit(repository)
    index = _own_index(repository, contents) if contents.apart or hooked else None
    written = _digests(repository, whole if hooked else ())
    staging.stage(repository, whole, index)
    try:
        commits.commit(repository, contents.message, mark, index, sign=sign)
    except GitError:
        reformatted = [path for path, now in _digests(repository, written).items() if now != written[path]]
        if not reformatted:
            raise
        staging.stage(repository, reformatted, index)
        commits.commit(repository, contents.message, mark, index, sign=sign)
    made = _made_commit(repository, contents.parent, mark)
    if index:
        differences = commits.differences(repository, contents.parent, made)
        entries = {path: after for path, (_, after) in differences.items()}
        _require_intact(files, contents, entries)
        staging.set_entries(repository, {**entries, **contents.staged})
        staging.refresh(repository)
    return made


def _digests(repository: Repository, paths: Iterable[str]) -> dict[str, str]:
    return {path: journal.digest(disk.read(repository.root / path) or b"") for path in paths}


def _own_index(repository: Repository, contents: Contents) -> Path:
    index = journal.scratch(repository, "index")
    journal.scratch(repository, lock_files.of(index).name)
    shutil.copy2(repository.index_file, index)  # By its time, git knows which entries to distrust.
    staging.set_entries(repository, contents.apart, index)
    return index


def _made_commit(repository: Repository, parent: str, mark: str) -> str:
    """HEAD, if it is the release's commit or one that a hook put on top of that."""
    made = repository.resolve("HEAD")
    if repository.resolve("HEAD^") != parent:
        own = commits.marked(repository, mark) - {parent}
        if made not in own or commits.first_outside(repository, own) != parent:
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
        if raw is None or (rewritten_on_disk and not has_values(files, edit, raw)):
            raise ReleaseError(f"A git hook undid what the release wrote to {edit.path}.")


def has_values(files: WorkTree, edit: Edit, raw: bytes) -> bool:
    documents = {place.document for place in edit.values}
    revisions = {document: files.reread(document, raw) for document in documents}
    return all(
        revisions[place.document].get(*place.key) == place.before + text + place.after
        for place, text in edit.values.items()
        if all(isinstance(step, str) for step in place.key)  # A hook may sort a list.
    )
