"""Takes back a finished release. It writes the journal of a release that was killed, and rolls that back."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel.apply import disk, finished, interrupts, journal, rollback
from semrel.apply.journal import Journal, SavedFile
from semrel.apply.reverting import reverted
from semrel.errors import ReleaseError, SemrelError
from semrel.git import commits, lock_files, refs, staging
from semrel.git.repository import Entry, Repository

_WHOLE = 1 << 30
_FILE_MODES = ("100644", "100755")


class Undo(NamedTuple):
    """All that taking a release back will do."""

    record: Journal
    paths: Sequence[str]
    left: Sequence[str]  # Files that git does not track, and that have changed since the release.


def standing_tags(repository: Repository, record: Journal) -> dict[str, tuple[str, str]]:
    """The tags that are still where the release put them, each with its own object and its commit."""
    tags, targets = refs.tag_objects(repository), {*record.commits, *record.tagged}
    now = {name: tags.get(f"refs/tags/{name}", ("", "")) for name in record.tags}
    return {name: tag for name, tag in now.items() if tag[1] in targets and tag[0] != record.tags[name]}


def at_head(repository: Repository) -> Journal | None:
    """The last release that was made here, of those that HEAD has not moved from."""
    head = repository.resolve("HEAD")
    for record in finished.newest_first(repository):
        if [record.head, *record.commits][-1] == head:
            standing = standing_tags(repository, record)
            if standing or record.commits:
                return record._replace(tags={name: record.tags[name] for name in standing}, mark=None)
    return None


def take_back(repository: Repository) -> None:
    """Undo the release that is HEAD, whose push has just failed. No remote is asked."""
    with journal.exclusive(repository):
        if record := at_head(repository):
            carry_out(repository, prepare(repository, record))


def prepare(repository: Repository, record: Journal) -> Undo:
    """This stores blobs, and changes nothing else."""
    dropped = commits.differences(repository, record.head, [record.head, *record.commits][-1])
    intact, index = rollback.as_committed(repository, dropped), repository.index()
    known = {file.path: file for file in record.files}
    files, left = [], []
    for path, (before, after) in dropped.items():
        entry = index.get(path)
        unchanged = path in intact and _sha(entry) == _sha(after)
        if before and unchanged and not (after and before.mode == after.mode in _FILE_MODES):
            continue  # The rollback has git restore it.
        now = disk.read(repository.root / path)
        content = _former_content(
            repository, record, path, (before, after), known.get(path), intact=unchanged
        )
        former = _former_entry(repository, path, (before, after), entry, known.get(path))
        files.append(SavedFile(path, content, journal.digest(now or b""), former, _sha(entry)))
    for file in (file for file in record.files if file.path not in dropped and file.entry is None):
        if _is_as_written(repository, file):
            files.append(file)
        elif disk.read(repository.root / file.path) not in (file.before, None):
            left.append(file.path)
    for file in files:
        if (repository.root / file.path).exists():
            disk.require_writable(repository, file.path)
    if dropped and (held := lock_files.lasting([lock_files.of(repository.index_file)])):
        raise ReleaseError(f"Another git command is at work: {held[0]} exists.", "Wait until it ends.")
    paths = sorted({*dropped, *(file.path for file in files)})
    return Undo(record._replace(files=files, modified=[], others=None), paths, left)


def _sha(entry: Entry | None) -> str | None:
    return entry.sha if entry else None


def _is_as_written(repository: Repository, file: SavedFile) -> bool:
    content = disk.read(repository.root / file.path)
    return content is not None and journal.digest(content) == (file.next_after or file.after)


def _former_content(
    repository: Repository,
    record: Journal,
    path: str,
    change: tuple[Entry | None, Entry | None],
    saved: SavedFile | None,
    *,
    intact: bool,
) -> bytes | None:
    (before, after), now = change, disk.read(repository.root / path)
    if saved and _is_as_written(repository, saved):
        return saved.before
    if before is None and not saved and record.others and path in record.others.untracked:
        return now  # It is older than the release, which only staged it.
    if now is None or (before is None and intact):
        return None
    old, released = _blob(repository, path, before), _blob(repository, path, after)
    content = old if now == released else reverted(old, released, now)
    if content is None and intact:  # A filter, such as that of Git LFS, stores something else.
        return repository.git.run("cat-file", "--filters", f"{record.head}:{path}")
    if content is None or after is None:
        raise _conflict(path)
    return content if before or content else None


def _former_entry(
    repository: Repository,
    path: str,
    change: tuple[Entry | None, Entry | None],
    entry: Entry | None,
    saved: SavedFile | None,
) -> Entry | None:
    before, after = change
    if entry is None:
        return None
    if saved and entry.sha == (saved.next_staged or saved.staged):
        return saved.entry
    if entry.sha == _sha(after):
        return before and entry._replace(sha=before.sha)
    content = after and reverted(*(_blob(repository, path, one) for one in (before, after, entry)))
    if content is None:
        raise _conflict(path)
    return entry._replace(sha=staging.store(repository, [content])[0])


def _blob(repository: Repository, path: str, entry: Entry | None) -> bytes:
    content = repository.read(entry.sha, _WHOLE) if entry else b""
    if content is None:
        raise ReleaseError(
            f"This clone lacks git's copy of {path}.", f"Fetch it with: git log -p -3 -- {path}"
        )
    return content


def _conflict(path: str) -> ReleaseError:
    return ReleaseError(
        f"{path} has uncommitted changes to lines that the release wrote.",
        "Put them aside with git stash, run semrel undo, and get them back with git stash pop.",
    )


def carry_out(repository: Repository, undo: Undo) -> list[str]:
    """Returns notices. Once begun it is not interrupted, and after a kill `bump --abort` finishes it."""
    with interrupts.caught():
        interrupts.ignore()
        try:
            journal.save(repository, undo.record)
            return rollback.undo_now(repository, undo.record)
        except (OSError, SemrelError) as error:
            cause = disk.describe(error) if isinstance(error, OSError) else error.message
            again = (
                "finish with: semrel bump --abort" if journal.exists(repository) else "run semrel undo again."
            )
            raise ReleaseError(cause, f"Fix that, then {again}") from None
