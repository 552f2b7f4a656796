"""`[commands]` within a release: what each list may change, and what it may not."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel.apply import committing, disk, journal, other_files, user_commands
from semrel.apply.journal import Journal, OtherFiles
from semrel.errors import ReleaseError
from semrel.git.repository import Repository
from semrel.plan.edits import Edit
from semrel.words import listed
from semrel.workspace.snapshots import WorkTree


class Built(NamedTuple):
    """What `after-write` left: the edits as they are now, other tracked files, and new untracked ones."""

    edits: Sequence[Edit]
    joined: Sequence[str] = ()
    untracked: Sequence[str] = ()


def run_before(repository: Repository, record: Journal, commands: Sequence[Sequence[str]]) -> None:
    others = _run(repository, record, commands)
    changed = _tracked_changes(repository, record, others)
    changed |= {file.path for file in record.files if disk.read(repository.root / file.path) != file.before}
    if changed:
        raise ReleaseError(
            f"A command in commands.before changed {listed(changed)}.",
            "Commit such changes first, or move the command to commands.after-write to release them.",
        )


def run_after_write(
    files: WorkTree, record: Journal, edits: Sequence[Edit], commands: Sequence[Sequence[str]]
) -> Built:
    repository = files.repository
    untracked = repository.untracked_files()
    others = _run(repository, record, commands)
    now = other_files.contents(repository, [edit.path for edit in edits])
    rewritten = [edit for edit in edits if now[edit.path] != edit.after]
    for edit in rewritten:
        raw = now[edit.path]
        if raw is None or raw == edit.before or not committing.has_values(files, edit, raw):
            raise ReleaseError(f"A command in commands.after-write undid what was written to {edit.path}.")
    joined = _tracked_changes(repository, record, others) - now.keys()
    touched = {
        *joined,
        *(edit.path for edit in rewritten),
        *other_files.staged(repository, others, record.head),
    }
    if mixed := touched & {*record.modified}:
        raise ReleaseError(
            f"A command in commands.after-write changed or staged {listed(mixed)}, "
            "where you have uncommitted changes.",
            "Commit or stash them first.",
        )
    return Built(
        [edit._replace(after=now[edit.path] or b"") for edit in edits],
        sorted(joined),
        sorted(other_files.created(repository, others) - untracked),
    )


def _run(repository: Repository, record: Journal, commands: Sequence[Sequence[str]]) -> OtherFiles:
    assert record.others
    mark = {"GIT_REFLOG_ACTION": record.others.command_mark}
    user_commands.run(commands, repository.root, repository.git.env | mark, repository.git.locks)
    journal.location(repository).touch()  # Its date tells which of git's lock files are the release's.
    if (repository.resolve("HEAD"), repository.branch()) != (record.head, record.branch):
        raise ReleaseError(
            "HEAD moved while the commands ran.",
            "semrel makes the commit itself, so no command may commit, pull or switch branches.",
        )
    return record.others


def _tracked_changes(repository: Repository, record: Journal, others: OtherFiles) -> set[str]:
    return (
        (repository.changed_files().keys() - others.modified.keys())
        | other_files.differing_from_copies(repository, others, others.modified)
        | other_files.staged(repository, others, record.head).keys()
    )
