"""Undoes a release from its journal. Every step may be repeated, so a rollback can itself be interrupted."""

from collections.abc import Collection
from typing import NamedTuple

from semrel.apply import disk, hook_changes, journal
from semrel.apply.journal import Journal, SavedFile
from semrel.errors import ReleaseError
from semrel.formats import MAX_BYTES
from semrel.git import commits, lock_files, refs, staging
from semrel.git.repository import Entry, Repository
from semrel.words import listed

_INDEX_LOCK_SECONDS = 5


class StandsError(ReleaseError):
    """The release's commit cannot be taken back."""


class _Progress(NamedTuple):
    """How far the release got, and what others have committed since it began."""

    own: set[str]  # The commits that it made.
    head: str
    base: str  # HEAD without those.
    dropped: commits.Differences  # From `base` to `head`.
    taken: Collection[str]  # The paths that others have committed.


def undo_now(repository: Repository, record: Journal, others: hook_changes.Bystanders | None) -> list[str]:
    """Roll back within the run that failed, with what hooks did to `others`. Returns notices."""
    repository.objects.close()  # Ctrl-C ends its process too.
    progress = _progress(repository, record)
    files = [file for file in record.files if file.path not in progress.taken]
    edited = [file.path for file in files if _is_edited(repository, file, progress)]
    strays = hook_changes.contents(repository, edited)
    _undo(repository, record, progress, files)
    changes = hook_changes.changes(repository, others, [file.path for file in record.files]) if others else []
    strays |= hook_changes.contents(repository, changes)
    kept = hook_changes.keep(repository, strays) if strays else None
    if others:
        hook_changes.restore(repository, others, changes)
    _finish(repository, record)
    taken = [file.path for file in record.files if file.path in progress.taken]
    notices = [f"Another commit has changed {listed(taken)}, and that stays."] if taken else []
    if strays:
        notices.append(
            f"A hook, or another program, had changed {listed(strays)}. "
            f"That was undone too, and is kept in {kept}"
        )
    return notices


def abort(repository: Repository) -> bool:
    """Roll back a release that was killed, if there is one. Later edits and commits stay."""
    try:
        record = journal.load(repository)
        if record:
            _abort(repository, record)
    except OSError as error:
        raise ReleaseError(disk.describe(error), "Mend that, then run again: semrel bump --abort") from None
    return record is not None


def _abort(repository: Repository, record: Journal) -> None:
    if operation := repository.operation():
        raise ReleaseError(f"A git {operation} is in progress.", "Finish it or give it up, then abort again.")
    if repository.branch() != record.branch:
        name = (record.branch or record.head).removeprefix("refs/heads/")
        remedy = f"Check it out and abort again, or delete {journal.location(repository)}"
        raise ReleaseError(f"The interrupted release was on {name}.", remedy)
    remove_locks(repository, record)
    progress = _progress(repository, record)
    files = [
        file
        for file in record.files
        if file.path not in progress.taken and not _is_edited(repository, file, progress)
    ]
    _undo(repository, record, progress, files)
    left = {file.path: file.before for file in record.files if file not in files}
    kept = hook_changes.keep(repository, left) if left else None
    _finish(repository, record)
    if left:
        raise ReleaseError(
            f"The release was undone, except in files that were edited or committed since: {listed(left)}.",
            f"They were left as they are, and may hold the new version. Their originals are in {kept}",
        )


def remove_locks(repository: Repository, record: Journal) -> None:
    """Remove the lock files of a git that the release started, and that was killed.

    The user's own `git commit` holds the index's lock for as long as its editor is open, so that one goes
    only if it dates from the moments after the release began.
    """
    began = journal.began(repository)
    names = [*filter(None, [record.branch]), *(f"refs/tags/{name}" for name in record.tags)]
    index_lock = lock_files.of(repository.index_file)
    for lock in dict.fromkeys(lock_files.lasting([index_lock, *lock_files.of_refs(repository, names)])):
        age = lock.stat().st_mtime - began
        if age < 0 or (lock == index_lock and age > _INDEX_LOCK_SECONDS):
            remedy = "Wait until it ends, or delete that file if none is running. Then abort again."
            raise ReleaseError(f"A git command may be at work: {lock} exists.", remedy)
        lock.unlink()


def _progress(repository: Repository, record: Journal) -> _Progress:
    own = commits.marked(repository, record.mark) - {record.head} if record.mark else set()
    head, base = repository.resolve("HEAD"), commits.first_outside(repository, own)
    if not head or not base:
        raise ReleaseError("HEAD cannot be read.", "See what is wrong with: git status")
    for sha in sorted(own):
        buried = base != record.head and repository.is_ancestor(sha, base)
        if buried or commits.is_pushed(repository, sha):
            _finish(repository, record)
            fate = "has newer commits on top of it" if buried else "has been pushed"
            tags = f" It should have the tags {listed(record.tags)}." if record.tags else ""
            raise StandsError(
                f"The release's commit, {sha[:7]}, {fate}, so nothing was undone.",
                f"Keep it or revert it; semrel will not ask again.{tags}",
            )
    dropped = commits.differences(repository, base, head)
    return _Progress(own, head, base, dropped, commits.differences(repository, record.head, base))


def _is_edited(repository: Repository, file: SavedFile, progress: _Progress) -> bool:
    """Whether the file is neither as the release found it, nor as it wrote or committed it."""
    if disk.read(repository.root / file.path) == file.before or _is_written(repository, file):
        return False
    return not _is_as_committed(repository, file.path, progress)


def _is_as_committed(repository: Repository, path: str, progress: _Progress) -> bool:
    if path not in progress.dropped:
        return False
    _, entry = progress.dropped[path]
    return disk.read(repository.root / path) == (repository.read(entry.sha, MAX_BYTES + 1) if entry else None)


def _is_written(repository: Repository, file: SavedFile) -> bool:
    content = disk.read(repository.root / file.path)
    return content is not None and journal.digest(content) == file.after


def _undo(repository: Repository, record: Journal, progress: _Progress, files: list[SavedFile]) -> None:
    """Each step learns what is the release's from things that only a later step changes."""
    staging.set_entries(repository, _former_entries(repository, record, progress, files))
    for file in files:
        if disk.read(repository.root / file.path) != file.before:
            disk.write(repository.root / file.path, file.before)
    staging.check_out(repository, _hooks_work(repository, record, progress))
    targets = progress.own if record.mark else {record.head}
    tags = refs.tag_objects(repository) if record.tags else {}
    moves: dict[str, tuple[str | None, str | None]] = {}
    for name, before in record.tags.items():
        now, target = tags.get(f"refs/tags/{name}", (None, None))
        if now != before and target in targets:
            moves[f"refs/tags/{name}"] = (now, before)
    if progress.head != progress.base:
        moves["HEAD"] = (progress.head, progress.base)
    refs.move(repository, moves, hooks=False)  # The hook that refused the release may refuse this too.


def _former_entries(
    repository: Repository, record: Journal, progress: _Progress, files: list[SavedFile]
) -> dict[str, Entry | None]:
    """What the index had, wherever it now has something that the release put there."""
    index, status = repository.index(), repository.changed_files()
    former = {
        path: before
        for path, (before, after) in progress.dropped.items()
        if index.get(path) == after and path not in record.modified
    }
    for file in record.files:
        now = index.get(file.path)
        if now is None or file.path in progress.taken:
            continue
        prepared = now.sha in (file.staged, file.entry and file.entry.sha)
        added = file in files and status.get(file.path, "??")[1] == " " and _is_written(repository, file)
        if now != file.entry and (prepared or added):
            former[file.path] = file.entry
    return former


def _hooks_work(repository: Repository, record: Journal, progress: _Progress) -> list[str]:
    """The tracked files that a hook changed within the release's commit, and nobody since."""
    known = {*record.modified, *(file.path for file in record.files)}
    paths = [path for path, (before, _) in progress.dropped.items() if before and path not in known]
    return [path for path in paths if _is_as_committed(repository, path, progress)]


def _finish(repository: Repository, record: Journal) -> None:
    for file in record.files:
        disk.draft_of(repository.root / file.path).unlink(missing_ok=True)
    staging.refresh(repository)
    journal.discard(repository)
