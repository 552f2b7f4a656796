"""What it takes to undo a release, kept under the git directory from before the first change until the last.

The file is JSON, and later releases of semrel must keep reading it. Format 1 has the fields of `Journal`.
"""

import base64
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from semrel.errors import ReleaseError
from semrel.git.repository import Entry, Repository
from semrel.release import disk

_FORMAT = 1


class SavedFile(NamedTuple):
    path: str
    before: bytes | None
    after: bytes
    entry: Entry | None  # In the index.


class Journal(NamedTuple):
    head: str
    branch: str | None
    subject: str
    files: list[SavedFile]
    tags: dict[str, str | None]  # Each tag to make or move, with the object that it had.

    def save(self, repository: Repository) -> None:
        files = [
            {
                "path": file.path,
                "before": None if file.before is None else base64.b64encode(file.before).decode(),
                "after": base64.b64encode(file.after).decode(),
                "entry": file.entry and [file.entry.mode, file.entry.sha],
            }
            for file in self.files
        ]
        disk.write(
            location(repository), json.dumps({"format": _FORMAT, **self._asdict(), "files": files}).encode()
        )


def folder(repository: Repository) -> Path:
    return repository.git_dir / "semrel"


def location(repository: Repository) -> Path:
    return folder(repository) / "journal.json"


def load(repository: Repository) -> Journal | None:
    raw = disk.read(location(repository))
    if raw is None:
        return None
    try:
        data = json.loads(raw)
        if data["format"] != _FORMAT:
            raise ReleaseError(
                f"{location(repository)} was written by a newer semrel.", "Run --abort with that one."
            )
        files = [
            SavedFile(
                file["path"],
                None if file["before"] is None else base64.b64decode(file["before"]),
                base64.b64decode(file["after"]),
                Entry(*file["entry"]) if file["entry"] else None,
            )
            for file in data["files"]
        ]
        return Journal(data["head"], data["branch"], data["subject"], files, dict(data["tags"]))
    except (ValueError, KeyError, TypeError):
        remedy = "See what the release left with git status, git log and git tag; then delete that file."
        raise ReleaseError(f"The journal {location(repository)} is damaged.", remedy) from None


def discard(repository: Repository) -> None:
    """The journal goes first: once it is gone, the release stands."""
    for path in (
        location(repository),
        disk.draft_of(location(repository)),
        *folder(repository).glob("index*"),
    ):
        path.unlink(missing_ok=True)


@contextmanager
def exclusive(repository: Repository) -> Iterator[None]:
    """One semrel at a time, across worktrees, since they share tags. The system unlocks after a kill."""
    try:
        folder(repository).mkdir(exist_ok=True)
        file = (repository.common_dir / "semrel.flock").open("ab")
    except OSError as error:
        raise ReleaseError(
            f"{error.filename} cannot be written: {error.strerror}.", "Check its permissions."
        ) from None
    with file:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise ReleaseError(
                "Another semrel is at work in this repository.", "Wait until it ends."
            ) from None
        yield
