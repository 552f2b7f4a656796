"""Undoes a release from its journal. Every step may be repeated, so a rollback can itself be interrupted."""

import math
from collections.abc import Collection
from typing import NamedTuple

from semrel.apply import disk, journal, other_files
from semrel.apply.journal import Journal, SavedFile
from semrel.errors import ReleaseError
from semrel.git import commits, lock_files, operations, refs, staging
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
    as_committed: Collection[str]  # Those of the dropped paths whose files are as `head` has them.
    taken: Collection[str]  # The paths that others have committed.


def undo_now(repository: Repository, record: Journal) -> list[str]:
    """Roll back within the run that failed, with what hooks and commands did. Returns notices."""
    repository.objects.close()  # Ctrl-C ends its process too.
    if record.others:
        _require_branch(repository, record)
    taken, notices = _roll_back(repository, record, math.inf)
    _finish(repository, record)
    return [*([f"Another commit has changed {listed(taken)}, and that stays."] if taken else []), *notices]


def abort(repository: Repository) -> list[str] | None:
    """Roll back a release that was killed, and return notices; None if there is none. Later work stays."""
    try:
        record = journal.load(repository)
        return _abort(repository, record) if record else None
    except OSError as error:
        raise ReleaseError(disk.describe(error), "Fix that, then run again: semrel bump --abort") from None


def _abort(repository: Repository, record: Journal) -> list[str]:
    if operation := operations.in_progress(repository):
        raise ReleaseError(f"A git {operation} is in progress.", "Finish it or give it up, then abort again.")
    _require_branch(repository, record)
    remove_locks(repository, record)
    if record.others and record.others.command_mark:
        from semrel.apply import end_time

        left, notices = _roll_back(repository, record, end_time.read(repository))
    else:  # Nothing has noted when it ended, so any other edit may be the user's.
        left, notices = _roll_back(repository, record._replace(others=None), -math.inf)
    kept = other_files.keep(repository, left) if left else None
    _finish(repository, record)
    if left:
        remedy = f"They were left as they are, and may hold the new version. Their originals are in {kept}"
        raise ReleaseError(
            f"The release was undone, except in files that were edited or committed since: {listed(left)}.",
            "\n".join([remedy, *notices]),
        )
    return notices


def _require_branch(repository: Repository, record: Journal) -> None:
    if repository.branch() != record.branch:
        name = (record.branch or record.head).removeprefix("refs/heads/")
        remedy = f"Check it out and abort again, or delete {journal.location(repository)}"
        raise ReleaseError(f"The interrupted release was on {name}.", remedy)


def _roll_back(
    repository: Repository, record: Journal, ended: float
) -> tuple[dict[str, bytes | None], list[str]]:
    """What changed after `ended` stays. Returns the originals of the release's files that do, and notices."""
    progress, others = _progress(repository, record), record.others
    untaken = [file for file in record.files if file.path not in progress.taken]
    edited = {file.path for file in untaken if _is_edited(repository, file, progress)}
    later = {path for path in edited if other_files.is_newer(repository, path, ended)}
    files = [file for file in untaken if file.path not in later]
    lost = other_files.contents(repository, edited - later)
    _undo(repository, record, progress, files)
    restored = {file.path for file in files}

    def is_ours(path: str) -> bool:
        return path in restored or not (
            path in progress.taken or other_files.is_newer(repository, path, ended)
        )

    if others and others.command_mark:
        staged = other_files.staged(repository, others, progress.base)
        staging.set_entries(repository, {path: entry for path, entry in staged.items() if is_ours(path)})
    changes = list(filter(is_ours, other_files.changes(repository, others))) if others else []
    lost = other_files.contents(repository, changes) | lost
    kept = other_files.keep(repository, lost) if lost else None
    if others:
        other_files.restore(repository, others, changes)
    who = "A command" if others and others.command_mark else "A hook"
    notice = (
        f"{who}, or another program, had changed {listed(lost)}. That was undone too, and is kept in {kept}"
    )
    left = {file.path: file.before for file in record.files if file.path not in restored}
    return left, [notice] if lost else []


def remove_locks(repository: Repository, record: Journal) -> None:
    """Remove the lock files of a git that the release started, and that was killed.

    The user's own `git commit` holds the index's lock for as long as its editor is open, so that one goes
    only if it dates from the moments after the release set about writing.
    """
    began = journal.last_step(repository)
    names = [*filter(None, [record.branch]), *(f"refs/tags/{name}" for name in record.tags)]
    index_lock = lock_files.of(repository.index_file)
    for lock in dict.fromkeys(lock_files.lasting([index_lock, *lock_files.of_refs(repository, names)])):
        age = lock.stat().st_mtime - began
        if age < 0 or (lock == index_lock and age > _INDEX_LOCK_SECONDS):
            remedy = "Wait until it ends, or delete that file if none is running. Then abort again."
            raise ReleaseError(f"A git command may be at work: {lock} exists.", remedy)
        lock.unlink()


def _progress(repository: Repository, record: Journal) -> _Progress:
    own = commits.marked(repository, record.mark) - {record.head} if record.mark else {*record.commits}
    if record.others and record.others.command_mark:
        by_commands = commits.marked(repository, record.others.command_mark)
        own |= by_commands & commits.only_here(repository, record.head, record.branch)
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
    taken = commits.differences(repository, record.head, base)
    return _Progress(own, head, base, dropped, as_committed(repository, dropped), taken)


def as_committed(repository: Repository, differences: commits.Differences) -> set[str]:
    """The paths whose files are as the newer side has them."""
    entries = {path: after for path, (_, after) in differences.items()}
    if not entries:
        return set()
    index = journal.scratch(repository, "index")
    paths = staging.matching(repository, entries, index)
    index.unlink(missing_ok=True)
    return paths


def _is_edited(repository: Repository, file: SavedFile, progress: _Progress) -> bool:
    """Whether the file is neither as the release found it, nor as it wrote or committed it."""
    if disk.read(repository.root / file.path) == file.before or _is_written(repository, file):
        return False
    return file.path not in progress.as_committed


def _is_written(repository: Repository, file: SavedFile) -> bool:
    content = disk.read(repository.root / file.path)
    return content is not None and journal.digest(content) in (file.after, file.next_after)


def _undo(repository: Repository, record: Journal, progress: _Progress, files: list[SavedFile]) -> None:
    """Each step learns what is the release's from things that only a later step changes."""
    staging.set_entries(repository, _former_entries(repository, record, progress, files))
    for file in files:
        if disk.read(repository.root / file.path) != file.before:
            disk.write(repository.root / file.path, file.before)
    staging.check_out(repository, _others_work(record, progress))
    targets = {*progress.own, *record.tagged}
    tags = refs.tag_objects(repository) if record.tags else {}
    moves: dict[str, tuple[str | None, str | None]] = {}
    for name, before in record.tags.items():
        now, target = tags.get(f"refs/tags/{name}", (None, None))
        if now != before and target in targets:
            moves[f"refs/tags/{name}"] = (now, before)
    if progress.head != progress.base:
        moves["HEAD"] = (progress.head, progress.base)
    refs.move(repository, moves, with_hooks=False)  # The hook that refused the release may refuse this too.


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
        prepared = now.sha in (file.staged, file.next_staged, file.entry and file.entry.sha)
        added = file in files and status.get(file.path, "??")[1] == " " and _is_written(repository, file)
        if now != file.entry and (prepared or added):
            former[file.path] = file.entry
    return former


def _others_work(record: Journal, progress: _Progress) -> list[str]:
    """The tracked files that a hook or command changed within the release's commit, and nobody since."""
    known = {*record.modified, *(file.path for file in record.files)}
    paths = [path for path, (before, _) in progress.dropped.items() if before and path not in known]
    return [path for path in paths if path in progress.as_committed]


def _finish(repository: Repository, record: Journal) -> None:
    for file in record.files:
        disk.draft_of(repository.root / file.path).unlink(missing_ok=True)
    staging.refresh(repository)
    journal.discard(repository)
