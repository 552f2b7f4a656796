"""The one place where a release writes: files, a commit and tags, or none of them."""

import os
import shutil
import signal
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from semrel import progress
from semrel.errors import FileError, ReleaseError, SemrelError
from semrel.formats import MAX_BYTES
from semrel.git import writes
from semrel.git.process import GitError
from semrel.git.repository import Entry, Repository
from semrel.release import disk, journal, rollback
from semrel.release.edits import Edit, rewritten
from semrel.release.journal import Journal, SavedFile
from semrel.release.plan import Plan
from semrel.workspace.snapshots import WorkTree


def carry_out(files: WorkTree, plan: Plan, changed: Collection[str], *, sign: bool) -> str | None:
    """Release, and return the commit that was made or tagged. `changed` are the user's own modified files."""
    repository = files.repository
    assert repository.head
    existing = writes.tag_objects(repository) if plan.floating else {}
    record = Journal(
        repository.head,
        repository.branch(),
        plan.message.strip().partition("\n")[0].strip(),
        [SavedFile(edit.path, edit.before, edit.after, files.entries.get(edit.path)) for edit in plan.edits],
        {name: existing.get(f"refs/tags/{name}", (None,))[0] for name in [*plan.tags, *plan.floating]},
    )
    for edit in plan.edits:
        if disk.read(repository.root / edit.path) != edit.before:
            raise ReleaseError(
                f"{edit.path} changed while the release was being planned.", "Run semrel again."
            )
    with _interruptible():
        try:
            record.save(repository)
            commit = _write(files, plan, record, changed, sign=sign)
            _ignore_signals()
            journal.discard(repository)
        except BaseException as error:
            _ignore_signals()
            raise _rolled_back(repository, record, changed, error) from None
    return commit


def _write(
    files: WorkTree, plan: Plan, record: Journal, changed: Collection[str], *, sign: bool
) -> str | None:
    repository = files.repository
    progress.step("Writing files")
    for edit in plan.edits:
        disk.write(repository.root / edit.path, edit.after)
    if not plan.request.commit:
        return None
    committed = committed_edits(files, plan)
    commit = _commit(files, plan.message, committed, changed, sign=sign) if committed else record.head
    progress.step("Tagging")
    writes.tag(repository, plan.tags, commit, sign=sign)
    writes.move_refs(repository, {f"refs/tags/{name}": (record.tags[name], commit) for name in plan.floating})
    return commit


def committed_edits(files: WorkTree, plan: Plan) -> list[Edit]:
    """A lockfile that git does not track is brought up to date, but never staged."""
    return [edit for edit in plan.edits if edit.path in files.paths or not edit.values]


def _commit(files: WorkTree, message: str, edits: list[Edit], changed: Collection[str], *, sign: bool) -> str:
    """Commit from an index of our own, as `git commit PATH` does, so that what the user staged stays out."""
    repository = files.repository
    assert repository.head
    progress.step("Committing")
    index = journal.folder(repository) / "index"
    shutil.copy2(repository.root / os.environ.get("GIT_INDEX_FILE", repository.git_dir / "index"), index)
    mixed = [edit for edit in edits if edit.path in changed]
    whole = [edit for edit in edits if edit.path not in changed]
    if changed:
        writes.unstage_all(repository, index)
        ours = {edit.path: _reapplied(files, edit, f"{repository.head}:{edit.path}") for edit in mixed}
        writes.set_entries(repository, ours, index)
    staged = {edit.path: _reapplied(files, edit, files.entries[edit.path].sha) for edit in mixed}
    writes.stage(repository, [edit.path for edit in whole], index)
    try:
        writes.commit(repository, message, index, sign=sign)
    except GitError:
        reformatted = [edit for edit in whole if disk.read(repository.root / edit.path) != edit.after]
        if not reformatted:
            raise
        writes.stage(repository, [edit.path for edit in reformatted], index)
        writes.commit(repository, message, index, sign=sign)
    commit = repository.resolve("HEAD")
    assert commit
    entries = {
        path: after for path, (_, after) in writes.differences(repository, repository.head, commit).items()
    }
    for edit in whole:
        _require_values(files, edit, commit)
    writes.set_entries(repository, entries | staged)
    return commit


def _reapplied(files: WorkTree, edit: Edit, name: str) -> Entry:
    """The edit alone, on a revision of a file that has the user's changes too."""
    raw = files.repository.read(name, MAX_BYTES + 1)
    if raw is None:
        raise FileError(edit.path, "is not committed yet", "Commit it first.")
    return Entry(
        files.entries[edit.path].mode, writes.store(files.repository, rewritten(files, raw, edit.values))
    )


def _require_values(files: WorkTree, edit: Edit, commit: str) -> None:
    """A hook may lay a file out anew, but not take the new version back out of it."""
    if not edit.values or disk.read(files.repository.root / edit.path) == edit.after:
        return
    raw = files.repository.read(f"{commit}:{edit.path}", MAX_BYTES + 1) or b""
    revisions = {
        document: files.reread(document, raw) for document in {place.document for place in edit.values}
    }
    for place, text in edit.values.items():
        named = all(isinstance(step, str) for step in place.key)  # A hook may sort a list.
        if named and revisions[place.document].get(*place.key) != place.before + text + place.after:
            raise ReleaseError(f"A git hook changed the value that the release wrote to {edit.path}.")


def _rolled_back(
    repository: Repository, record: Journal, changed: Collection[str], error: BaseException
) -> BaseException:
    if isinstance(error, SemrelError):
        cause, remedy = error.message, error.remedy
    elif isinstance(error, OSError):
        cause, remedy = f"{error.filename or 'A file'} could not be written: {error.strerror}.", ""
    else:
        cause, remedy = "The release was interrupted.", ""
    try:
        notices = rollback.undo_now(repository, record, changed)
    except (OSError, SemrelError) as second:
        return ReleaseError(
            f"{cause}\nUndoing the release failed too: {second}", "Mend that, then run: semrel bump --abort"
        )
    if not isinstance(error, SemrelError | OSError | KeyboardInterrupt):
        return error
    return ReleaseError(
        cause, "\n".join(filter(None, ["Everything was put back as it was.", *notices, remedy]))
    )


@contextmanager
def _interruptible() -> Iterator[None]:
    """A request to end, from a CI runner or a closed terminal, is treated as Ctrl-C is."""
    previous = {number: signal.signal(number, signal.default_int_handler) for number in _endings()}
    try:
        yield
    finally:
        for number, restored in previous.items():
            signal.signal(number, restored)


def _ignore_signals() -> None:
    for number in _endings():
        signal.signal(number, signal.SIG_IGN)


def _endings() -> list[int]:
    return [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
