"""The files that a release does not write, but that a hook may."""

import tempfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from semrel.apply import disk, journal
from semrel.git import staging
from semrel.git.repository import Repository

_LARGEST = 16 << 20


class Bystanders(NamedTuple):
    """How they were before any hook ran. git itself has the files that were not modified."""

    modified: Collection[str]
    saved: Mapping[str, bytes | None]  # Of the modified ones, but for the very large.
    untracked: set[str]


def observe(repository: Repository, modified: Collection[str]) -> Bystanders:
    small = [path for path in modified if _is_small_file(repository.root / path)]
    return Bystanders(modified, contents(repository, small), repository.untracked_files())


def _is_small_file(place: Path) -> bool:
    return place.is_file() and not place.is_symlink() and place.stat().st_size <= _LARGEST


def contents(repository: Repository, paths: Iterable[str]) -> dict[str, bytes | None]:
    return {path: disk.read(repository.root / path) for path in paths}


def changes(repository: Repository, before: Bystanders, own: Collection[str]) -> list[str]:
    """The files that were changed, removed or created since, besides the release's `own`."""
    status = repository.changed_files()
    # What is staged is the user's doing, since hooks work on another index.
    tracked = {path for path, letters in status.items() if letters[0] == " " and path not in before.modified}
    saved = {path for path, content in before.saved.items() if disk.read(repository.root / path) != content}
    # An older file only seems new, because a hook has changed what git ignores.
    began = journal.began(repository)
    unseen = repository.untracked_files() - before.untracked
    created = {path for path in unseen if (repository.root / path).lstat().st_ctime >= began}
    return sorted(
        path for path in (tracked | saved | created) - {*own} if not (repository.root / path).is_dir()
    )


def restore(repository: Repository, before: Bystanders, paths: Collection[str]) -> None:
    index = repository.index() if paths else {}
    staging.check_out(repository, [path for path in paths if path in index and path not in before.saved])
    for path in paths:
        if path in before.saved or path not in index:
            (repository.root / path).parent.mkdir(parents=True, exist_ok=True)
            disk.write(repository.root / path, before.saved.get(path))


def keep(repository: Repository, files: Mapping[str, bytes | None]) -> Path:
    """Put contents that the user may want into a new folder beside the journal."""
    kept = Path(tempfile.mkdtemp(prefix="kept-", dir=journal.folder(repository)))
    for path, content in files.items():
        if content is not None:
            (kept / path).parent.mkdir(parents=True, exist_ok=True)
            (kept / path).write_bytes(content)
    return kept
