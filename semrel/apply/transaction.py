"""The one place where a release writes: files, commits and tags, or none of them."""

import os
from collections.abc import Collection, Sequence
from contextlib import ExitStack
from typing import NamedTuple

from semrel import progress
from semrel.apply import committing, disk, finished, interrupts, journal, other_files, rollback
from semrel.apply.committing import Contents
from semrel.apply.journal import Journal, SavedFile
from semrel.errors import ReleaseError, SemrelError
from semrel.git import hooks, refs
from semrel.git.process import GitError
from semrel.git.repository import Repository
from semrel.plan.edits import Edit, NextCommit, rewritten
from semrel.plan.plan import Plan
from semrel.settings.reading import Commands
from semrel.workspace.snapshots import WorkTree


class Made(NamedTuple):
    """`commit` was tagged, or would have been. `committed` if it is new."""

    commit: str | None = None
    committed: bool = False
    next_commit: str | None = None
    built: Sequence[str] = ()  # The other tracked files that the user's commands changed.
    untracked: Sequence[str] = ()  # Those that they created, and that are not in the commit.


def carry_out(
    files: WorkTree, plan: Plan, changed: Collection[str], commands: Commands, *, sign: bool
) -> Made:
    """`changed` are the user's own modified files."""
    repository = files.repository
    assert repository.head
    apart = {*changed, *committing.hidden_changes(files, plan)} if plan.request.commit else set()
    contents = committing.prepare(files, repository.head, plan.message, plan.edits, apart)
    record = _record(files, plan, contents, commands)
    try:
        _require_as_planned(repository, record)
    except OSError as error:
        raise ReleaseError(f"{error.filename} cannot be read: {error.strerror}.") from None
    with interrupts.caught(), ExitStack() as stack:
        wait_for_commands = None
        try:
            try:
                if any(commands):
                    from semrel.apply import end_time

                    own = [file.path for file in record.files]
                    record = record._replace(others=other_files.before_commands(files, changed, own))
                    wait_for_commands = stack.enter_context(end_time.noted(repository))
                elif plan.request.commit and hooks.around_a_commit(repository):
                    record = record._replace(others=other_files.before_hooks(files, changed))
                journal.save(repository, record)
                made = _write(files, plan, record, contents, commands, sign=sign)
            finally:
                interrupts.ignore()
            journal.discard(repository)
        except BaseException as error:
            if wait_for_commands:
                wait_for_commands()
            raise _rolled_back(repository, error) from None
    return made


def _record(files: WorkTree, plan: Plan, contents: Contents, commands: Commands) -> Journal:
    repository = files.repository
    saved: dict[str, SavedFile] = {}
    for path, before, after, _ in committing.all_edits(plan):
        staged = contents.staged[path].sha if path in contents.staged else None
        saved.setdefault(
            path, SavedFile(path, before, journal.digest(after), files.entries.get(path), staged)
        )
    existing = refs.tag_objects(repository) if plan.floating else {}
    floating = {name: existing.get(f"refs/tags/{name}", (None,))[0] for name in plan.floating}
    may_commit = plan.request.commit and (contents.edits or commands.after_write or plan.after)
    return Journal(
        head=contents.parent,
        branch=repository.branch(),
        mark=f"semrel {os.urandom(4).hex()}" if may_commit else None,
        modified=sorted(contents.apart),
        files=list(saved.values()),
        tags=dict.fromkeys(plan.tags) | floating,
        tagged=[
            *filter(None, committing.tags_by_commit(plan)),
            *([] if contents.edits else [contents.parent]),
        ],
    )


def _require_as_planned(repository: Repository, record: Journal) -> None:
    moved = [file.path for file in record.files if disk.read(repository.root / file.path) != file.before]
    if moved or repository.resolve("HEAD") != repository.head:
        what = moved[0] if moved else "HEAD"
        raise ReleaseError(f"{what} changed while the release was being planned.", "Run semrel again.")


def _write(
    files: WorkTree, plan: Plan, record: Journal, contents: Contents, commands: Commands, *, sign: bool
) -> Made:
    repository, made = files.repository, Made()
    if any(commands):
        from semrel.apply import command_steps
    if commands.before:
        command_steps.run_before(repository, record, commands.before)
    _write_files(repository, plan.edits)
    if commands.after_write:
        edits, joined, untracked = command_steps.run_after_write(
            files, record, plan.edits, commands.after_write
        )
        contents = contents._replace(edits=committing.committed(files, edits), joined=joined)
        made = Made(built=joined, untracked=untracked)
    if not plan.request.commit:
        return made
    commit = record.head
    if contents.edits or contents.joined:
        progress.step("Committing")
        commit = committing.commit(files, contents, record.mark or "", sign=sign)
    progress.step("Tagging")
    for older, (tags, floating) in committing.tags_by_commit(plan).items():
        refs.tag(repository, tags, older or commit, journal.folder(repository), sign=sign)
        refs.move(
            repository, {f"refs/tags/{name}": (record.tags[name], older or commit) for name in floating}
        )
    tip = commit
    if after := committing.next_commit(plan):
        record, tip = _commit_next(files, after, record, commit, sign=sign)
    finished.remember(repository, record._replace(commits=_between(repository, record.head, tip)))
    committed = commit != record.head
    tagged = commit if committed else plan.releases[0].bump.commit or commit
    return made._replace(commit=tagged, committed=committed, next_commit=tip if after else None)


def _write_files(repository: Repository, edits: Sequence[Edit]) -> None:
    progress.step("Writing files")
    for edit in edits:
        disk.write(repository.root / edit.path, edit.after)


def _commit_next(
    files: WorkTree, after: NextCommit, record: Journal, parent: str, *, sign: bool
) -> tuple[Journal, str]:
    """The commit after the tagged one. Its values go into the files as hooks and commands have left them."""
    repository, edits = files.repository, []
    for edit in after.edits:
        now = disk.read(repository.root / edit.path)
        moved = now != edit.before
        edits.append(edit._replace(after=rewritten(files, now or b"", edit.values)) if moved else edit)
    contents = committing.prepare(files, parent, after.message, edits, record.modified)
    digests = {edit.path: journal.digest(edit.after) for edit in edits}
    staged = {path: entry.sha for path, entry in contents.staged.items()}
    saved = [f._replace(next_after=digests.get(f.path), next_staged=staged.get(f.path)) for f in record.files]
    record = record._replace(files=saved)
    journal.save(repository, record)
    _write_files(repository, edits)
    progress.step("Committing")
    return record, committing.commit(files, contents, record.mark or "", sign=sign)


def _between(repository: Repository, start: str, tip: str) -> list[str]:
    """The commits after `start`, oldest first. A hook may have added some."""
    found: list[str] = []
    sha: str | None = tip
    while sha and sha != start:
        found.insert(0, sha)
        sha = repository.resolve(f"{sha}^")
    return found


def _rolled_back(repository: Repository, error: BaseException) -> BaseException:
    """Undo the release, and return what to raise."""
    cause, notices = _cause(repository, error), []
    try:
        if record := journal.load(repository):
            if isinstance(error, GitError) and error.killed:
                rollback.remove_locks(repository, record)
            notices = rollback.undo_now(repository, record)
        else:
            journal.discard(repository)
    except rollback.StandsError as stands:
        return ReleaseError(f"{cause}\n{stands.message}", stands.remedy)
    except (OSError, MemoryError, SemrelError) as second:
        return ReleaseError(
            f"{cause}\nUndoing the release failed too: {_cause(repository, second)}",
            "Fix that, then run: semrel bump --abort",
        )
    if not isinstance(error, SemrelError | OSError | MemoryError | KeyboardInterrupt):
        return error
    remedy = [error.remedy] if isinstance(error, SemrelError) and error.remedy else []
    return ReleaseError(cause, "\n".join(["Everything was put back as it was.", *notices, *remedy]))


def _cause(repository: Repository, error: BaseException) -> str:
    silent = isinstance(error, GitError) and not error.output and not error.killed
    if silent and (names := hooks.around_a_commit(repository)):
        return f"{error}. A hook may have refused without a word: {', '.join(names)}."
    if isinstance(error, SemrelError):
        return error.message
    if isinstance(error, OSError):
        return disk.describe(error)
    return (
        "The release ran out of memory." if isinstance(error, MemoryError) else "The release was interrupted."
    )
