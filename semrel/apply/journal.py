"""What it takes to undo a release, kept under the git directory from before the first change until the last.

The file is JSON, as docs/safety.md describes it, and later releases of semrel must keep reading it.
"""

import base64
import hashlib
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from semrel.apply import disk
from semrel.errors import ReleaseError
from semrel.git.repository import Entry, Repository

_FORMAT = 1


class SavedFile(NamedTuple):
    path: str
    before: bytes | None
    after: str  # The `digest` of what the release writes.
    entry: Entry | None  # In the index, before.
    staged: str | None  # The blob that the release puts in the index, if the user's changes are in it too.


class Journal(NamedTuple):
    head: str
    branch: str | None
    mark: str | None  # Of the release's commit in the reflog. None if it makes no commit.
    modified: list[str]  # The files that the user had changed.
    files: list[SavedFile]
    tags: dict[str, str | None]  # Each tag to make or move, with the object that it had.


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def folder(repository: Repository) -> Path:
    return repository.git_dir / "semrel"


def location(repository: Repository) -> Path:
    return folder(repository) / "journal.json"


def began(repository: Repository) -> float:
    """When the release began, by the clock that dates files."""
    return location(repository).stat().st_mtime


def save(repository: Repository, record: Journal) -> None:
    files = [
        file._asdict() | {"before": None if file.before is None else base64.b64encode(file.before).decode()}
        for file in record.files
    ]
    text = json.dumps({"format": _FORMAT, **record._asdict(), "files": files})
    folder(repository).mkdir(exist_ok=True)
    disk.write(location(repository), text.encode())


def load(repository: Repository) -> Journal | None:
    path = location(repository)
    raw = disk.read(path)
    if raw is None:
        return None
    try:
        data = json.loads(raw)
        if data["format"] > _FORMAT:
            raise ReleaseError(f"{path} was written by a newer semrel.", "Run --abort with that one.")
        files = [_saved_file(fields) for fields in data["files"]]
        return Journal(
            data["head"], data["branch"], data["mark"], list(data["modified"]), files, dict(data["tags"])
        )
    except (ValueError, KeyError, TypeError):
        remedy = "See what the release left with git status, git log and git tag; then delete that file."
        raise ReleaseError(f"The journal {path} is damaged.", remedy) from None


def _saved_file(fields: dict[str, Any]) -> SavedFile:
    before = None if fields["before"] is None else base64.b64decode(fields["before"], validate=True)
    entry = Entry(*fields["entry"]) if fields["entry"] else None
    return SavedFile(fields["path"], before, fields["after"], entry, fields["staged"])


def discard(repository: Repository) -> None:
    """Remove the scratch files, and last the journal: once that is gone, what was done stands."""
    for path in folder(repository).glob("*"):
        if path.is_file() and path != location(repository):
            path.unlink()
    location(repository).unlink(missing_ok=True)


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
