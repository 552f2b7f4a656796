"""Undoes a release from its journal. Every step may be repeated, so a rollback can itself be interrupted."""

import tempfile
from collections.abc import Collection
from pathlib import Path

from semrel.errors import ReleaseError
from semrel.git import writes
from semrel.git.repository import Entry, Repository
from semrel.release import disk, journal
from semrel.release.journal import Journal, SavedFile


def undo_now(repository: Repository, record: Journal, changed: Collection[str]) -> list[str]:
    """Roll back within the run that failed. `changed` are the files that were already modified before it."""
    _undo_git(repository, record, _release_commit(repository, record, trusted=True), record.files)
    _restore(repository, record.files)
    own = {file.path for file in record.files}
    strays = [path for path in repository.changed_files() if path not in changed and path not in own]
    notices = []
    if strays:
        # A hook did this, unless the user did meanwhile, so nothing is thrown away.
        kept = _set_aside(
            repository,
            {
                path: disk.read(repository.root / path)
                for path in strays
                if (repository.root / path).is_file()
            },
        )
        writes.check_out(repository, strays)
        notices.append(
            f"A hook had changed {', '.join(strays)}. That was undone too; its work is kept in {kept}."
        )
    journal.discard(repository)
    return notices


def abort(repository: Repository) -> bool:
    """Roll back a release that was killed, if there is one. Later edits and commits stay."""
    record = journal.load(repository)
    if record is None:
        journal.discard(repository)
        return False
    if repository.branch() != record.branch:
        name = (record.branch or record.head).removeprefix("refs/heads/")
        remedy = f"Check it out and abort again, or delete {journal.location(repository)}"
        raise ReleaseError(f"The interrupted release was on {name}.", remedy)
    commit = _release_commit(repository, record, trusted=False)
    if commit is None:
        journal.discard(repository)
        raise ReleaseError(
            "There are new commits since the interrupted release, so nothing was undone.",
            "See what it left with git status, git log and git tag. semrel will not ask again.",
        )
    edited = [
        file
        for file in record.files
        if disk.read(repository.root / file.path) not in (file.before, file.after)
    ]
    untouched = [file for file in record.files if file not in edited]
    _undo_git(repository, record, commit, untouched)
    _restore(repository, untouched)
    kept = _set_aside(repository, {file.path: file.before for file in edited}) if edited else None
    journal.discard(repository)
    if edited:
        raise ReleaseError(
            "The release was undone, except in files that were edited since: "
            f"{', '.join(file.path for file in edited)}.",
            f"They were left as they are, and may still hold the new version. Their originals are in {kept}.",
        )
    return True


def _release_commit(repository: Repository, record: Journal, *, trusted: bool) -> str | None:
    """HEAD, if it is where the release started or is the release's own commit."""
    head = repository.resolve("HEAD")
    if head is None or head == record.head:
        return head
    parents, _, message = repository.git.text(
        "show", "-s", "--no-show-signature", "--format=%P%n%B", head, "--"
    ).partition("\n")
    return head if trusted or (parents == record.head and record.subject in message) else None


def _undo_git(repository: Repository, record: Journal, commit: str | None, files: list[SavedFile]) -> None:
    tags = writes.tag_objects(repository) if record.tags else {}
    moves: dict[str, tuple[str | None, str | None]] = {}
    for name, before in record.tags.items():
        now, target = tags.get(f"refs/tags/{name}", (None, None))
        if now != before and target == commit:
            moves[f"refs/tags/{name}"] = (now, before)
    entries: dict[str, Entry | None] = {file.path: file.entry for file in files}
    if commit and commit != record.head:
        committed = {
            path: before for path, (before, _) in writes.differences(repository, record.head, commit).items()
        }
        entries = committed | {file.path: file.entry for file in record.files}
        moves["HEAD"] = (commit, record.head)
    index = repository.index()
    if wrong := {path: entry for path, entry in entries.items() if index.get(path) != entry}:
        writes.set_entries(repository, wrong)
    writes.move_refs(repository, moves)


def _restore(repository: Repository, files: list[SavedFile]) -> None:
    for file in files:
        target = repository.root / file.path
        disk.draft_of(target).unlink(missing_ok=True)
        if disk.read(target) != file.before:
            disk.write(target, file.before)
    writes.refresh(repository)


def _set_aside(repository: Repository, contents: dict[str, bytes | None]) -> Path:
    kept = Path(tempfile.mkdtemp(prefix="kept-", dir=journal.folder(repository)))
    for path, content in contents.items():
        (kept / path).parent.mkdir(parents=True, exist_ok=True)
        (kept / path).write_bytes(content or b"")
    return kept
