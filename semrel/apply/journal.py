"""What it takes to undo a release, kept under the git directory from before the first change until the last.

The file is JSON, as docs/safety.md describes it, and later releases of semrel must keep reading it.
"""

import base64
import hashlib
import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from semrel.apply import disk
from semrel.errors import ReleaseError
from semrel.git.repository import Entry, Repository

_FORMAT = 2


class SavedFile(NamedTuple):
    path: str
    before: bytes | None
    after: str  # The `digest` of what the release writes.
    entry: Entry | None  # In the index, before.
    staged: str | None  # The blob that the release puts in the index, if the user's changes are in it too.
    next_after: str | None = None  # These two are the same again, for a second commit.
    next_staged: str | None = None


class OtherFiles(NamedTuple):
    """How the work tree was before any hook or command ran."""

    began: float  # By the clock that dates files.
    modified: Mapping[str, Entry | None]  # The files that the user had changed, with their index entries.
    copies: Mapping[str, str | None]  # Their names beside the journal. None for a file that did not exist.
    untracked: Sequence[str]
    folders: Sequence[str] = ()  # The untracked ones.
    command_mark: str = ""  # What the commands' own commits have in the reflog. Empty without commands.


class Journal(NamedTuple):
    head: str
    branch: str | None
    mark: str | None  # Of the release's commits in the reflog. None if it can make none.
    modified: list[str]  # The files that the user had changed.
    files: list[SavedFile]
    tags: dict[str, str | None]  # Each tag to make or move, with the object that it had.
    tagged: Sequence[str] = ()  # The older commits that those tags may go on.
    commits: Sequence[str] = ()  # The release's own, once it is finished.
    others: OtherFiles | None = None


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def folder(repository: Repository) -> Path:
    return repository.git_dir / "semrel"


def location(repository: Repository) -> Path:
    return folder(repository) / "journal.json"


def scratch(repository: Repository, name: str) -> Path:
    """A free place beside the journal, for a file that goes when the journal does."""
    folder(repository).mkdir(exist_ok=True)
    (folder(repository) / name).unlink(missing_ok=True)
    return folder(repository) / name


def exists(repository: Repository) -> bool:
    return disk.status(location(repository)) is not None


def last_step(repository: Repository) -> float:
    """When the release last set about writing, by the clock that dates files."""
    return location(repository).stat().st_mtime


def save(repository: Repository, record: Journal) -> None:
    write(location(repository), record)


def load(repository: Repository) -> Journal | None:
    return read(location(repository))


def write(path: Path, record: Journal) -> None:
    files = [
        file._asdict() | {"before": None if file.before is None else base64.b64encode(file.before).decode()}
        for file in record.files
    ]
    others = record.others and record.others._asdict()
    text = json.dumps({"format": _FORMAT, **record._asdict(), "files": files, "others": others})
    path.parent.mkdir(parents=True, exist_ok=True)
    disk.write(path, text.encode())


def read(path: Path) -> Journal | None:
    raw = disk.read(path)
    if raw is None:
        return None
    try:
        data = json.loads(raw)
        if data["format"] > _FORMAT:
            raise ReleaseError(f"{path} was written by a newer semrel.", "Run this command with that one.")
        files = [_saved_file(fields) for fields in data["files"]]
        record = Journal(
            data["head"], data["branch"], data["mark"], list(data["modified"]), files, dict(data["tags"])
        )
        if data["format"] == 1:
            return record._replace(tagged=[] if record.mark else [record.head])
        others = _other_files(data["others"]) if data["others"] else None
        return record._replace(tagged=list(data["tagged"]), commits=list(data["commits"]), others=others)
    except (ValueError, KeyError, TypeError, AttributeError):
        remedy = "See what the release left with git status, git log and git tag; then delete that file."
        raise ReleaseError(f"The journal {path} is damaged.", remedy) from None


def _saved_file(fields: dict[str, Any]) -> SavedFile:
    before = None if fields["before"] is None else base64.b64decode(fields["before"], validate=True)
    return SavedFile(**fields)._replace(before=before, entry=_entry(fields["entry"]))


def _other_files(fields: dict[str, Any]) -> OtherFiles:
    modified = {path: _entry(entry) for path, entry in fields["modified"].items()}
    return OtherFiles(**fields)._replace(modified=modified)


def _entry(fields: list[str] | None) -> Entry | None:
    return Entry(*fields) if fields else None


def discard(repository: Repository) -> None:
    """Once the journal is gone, what was done stands. Until then it needs the files beside it."""
    location(repository).unlink(missing_ok=True)
    with suppress(OSError):  # One that stays is replaced by the next release.
        for path in folder(repository).glob("*"):
            if path.is_symlink() or path.is_file():
                path.unlink()


@contextmanager
def exclusive(repository: Repository) -> Iterator[None]:
    """One semrel at a time, across worktrees, since they share tags.

    After a kill, the system lets go of the lock when the last git command or hook that inherited it ends.
    """
    path = repository.common_dir / "semrel.flock"
    try:
        file = path.open("ab")
    except OSError as error:
        raise ReleaseError(f"{path} cannot be written: {error.strerror}.", "Check its permissions.") from None
    with file:
        try:
            _lock(repository, file.fileno())
        except (BlockingIOError, PermissionError):
            raise ReleaseError(
                "Another semrel, or a git command or hook that it started, is at work in this repository.",
                f"Wait until it ends. If none is running, delete {path}",
            ) from None
        except OSError as error:
            remedy = "Release from a clone on a local disk."
            raise ReleaseError(f"{path} cannot be locked: {error.strerror}.", remedy) from None
        try:
            yield
        finally:
            with suppress(OSError):
                _unlock(repository, file.fileno())


if sys.platform == "win32":
    import msvcrt

    def _lock(repository: Repository, descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

    def _unlock(repository: Repository, descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    def _lock(repository: Repository, descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        repository.git.locks = (descriptor,)

    def _unlock(repository: Repository, descriptor: int) -> None:
        """Closing would not do, since a daemon that a hook started may have the descriptor too."""
        repository.git.locks = ()
        fcntl.flock(descriptor, fcntl.LOCK_UN)
