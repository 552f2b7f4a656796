"""The one place where a release writes: files, a commit and tags, or none of them."""

from collections.abc import Collection

from semrel import progress
from semrel.apply import committing, disk, hook_changes, interrupts, journal, rollback
from semrel.apply.committing import Contents
from semrel.apply.journal import Journal, SavedFile
from semrel.errors import ReleaseError, SemrelError
from semrel.git import commits, refs
from semrel.git.process import GitError
from semrel.git.repository import Repository
from semrel.plan.plan import Plan
from semrel.workspace.snapshots import WorkTree


def carry_out(files: WorkTree, plan: Plan, changed: Collection[str], *, sign: bool) -> str | None:
    """Release, and return the commit that was made or tagged. `changed` are the user's own modified files."""
    repository = files.repository
    contents = committing.prepare(files, plan, changed)
    record = _record(files, plan, contents)
    try:
        _require_as_planned(repository, plan)
        hooked = plan.request.commit and repository.hooks(commits.HOOKS)
        others = hook_changes.observe(repository, changed) if hooked else None
    except OSError as error:
        raise ReleaseError(f"{error.filename} cannot be read: {error.strerror}.") from None
    with interrupts.caught():
        try:
            try:
                journal.save(repository, record)
                commit = _write(files, plan, record, contents, sign=sign)
            finally:
                interrupts.ignore()
            journal.discard(repository)
        except BaseException as error:
            raise _rolled_back(repository, record, others, error) from None
    return commit


def _record(files: WorkTree, plan: Plan, contents: Contents | None) -> Journal:
    repository = files.repository
    assert repository.head
    staged = {path: entry.sha for path, entry in contents.staged.items()} if contents else {}
    saved = [
        SavedFile(path, before, journal.digest(after), files.entries.get(path), staged.get(path))
        for path, before, after, _ in plan.edits
    ]
    existing = refs.tag_objects(repository) if plan.floating else {}
    floating = {name: existing.get(f"refs/tags/{name}", (None,))[0] for name in plan.floating}
    return Journal(
        head=repository.head,
        branch=repository.branch(),
        mark=contents.mark if contents else None,
        modified=sorted(contents.apart) if contents else [],
        files=saved,
        tags=dict.fromkeys(plan.tags) | floating,
    )


def _require_as_planned(repository: Repository, plan: Plan) -> None:
    moved = [edit.path for edit in plan.edits if disk.read(repository.root / edit.path) != edit.before]
    if moved or repository.resolve("HEAD") != repository.head:
        what = moved[0] if moved else "HEAD"
        raise ReleaseError(f"{what} changed while the release was being planned.", "Run semrel again.")


def _write(
    files: WorkTree, plan: Plan, record: Journal, contents: Contents | None, *, sign: bool
) -> str | None:
    repository = files.repository
    progress.step("Writing files")
    for edit in plan.edits:
        disk.write(repository.root / edit.path, edit.after)
    if not plan.request.commit:
        return None
    progress.step("Committing")
    commit = committing.commit(files, contents, sign=sign) if contents else record.head
    progress.step("Tagging")
    refs.tag(repository, plan.tags, commit, journal.folder(repository), sign=sign)
    refs.move(repository, {f"refs/tags/{name}": (record.tags[name], commit) for name in plan.floating})
    return commit


def _rolled_back(
    repository: Repository, record: Journal, others: hook_changes.Bystanders | None, error: BaseException
) -> BaseException:
    """Undo the release, and return what to raise."""
    cause = _cause(repository, error)
    try:
        begun = journal.location(repository).exists()
        if begun and isinstance(error, GitError) and error.killed:
            rollback.remove_locks(repository, record)
        notices = rollback.undo_now(repository, record, others) if begun else []
    except rollback.StandsError as stands:
        return ReleaseError(f"{cause}\n{stands.message}", stands.remedy)
    except (OSError, MemoryError, SemrelError) as second:
        return ReleaseError(
            f"{cause}\nUndoing the release failed too: {_cause(repository, second)}",
            "Mend that, then run: semrel bump --abort",
        )
    if not isinstance(error, SemrelError | OSError | MemoryError | KeyboardInterrupt):
        return error
    remedy = [error.remedy] if isinstance(error, SemrelError) and error.remedy else []
    return ReleaseError(cause, "\n".join(["Everything was put back as it was.", *notices, *remedy]))


def _cause(repository: Repository, error: BaseException) -> str:
    silent = isinstance(error, GitError) and not error.output and not error.killed
    if silent and (hooks := repository.hooks(commits.HOOKS)):
        return f"{error}. A hook may have refused without a word: {', '.join(hooks)}."
    if isinstance(error, SemrelError):
        return error.message
    if isinstance(error, OSError):
        return disk.describe(error)
    return (
        "The release ran out of memory." if isinstance(error, MemoryError) else "The release was interrupted."
    )
