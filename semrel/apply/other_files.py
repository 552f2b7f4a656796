"""The files that a release does not write itself, but that a git hook or one of the user's commands may."""

import os
import shutil
import stat
import tempfile
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from semrel.apply import disk, journal
from semrel.apply.journal import OtherFiles
from semrel.git import staging
from semrel.git.repository import Entry, Repository
from semrel.workspace.snapshots import WorkTree

_LARGEST = 16 << 20
_UNTRACKED_BYTES = 64 << 20
_UNTRACKED_FILES = 2000


def before_hooks(files: WorkTree, modified: Collection[str]) -> OtherFiles:
    """Copies are made of the files that the user has modified. git itself has the other tracked ones."""
    repository = files.repository
    clock = journal.scratch(repository, "began")
    clock.write_bytes(b".")
    entries = {path: files.entries.get(path) for path in modified}
    untracked = sorted(repository.untracked_files())
    return OtherFiles(clock.stat().st_mtime, entries, _copies(repository, modified, "modified"), untracked)


def before_commands(files: WorkTree, modified: Collection[str], own: Collection[str]) -> OtherFiles:
    """The smallest untracked files are copied too, and the release's `own` for the sake of their modes."""
    repository, others = files.repository, before_hooks(files, modified)
    sizes = sorted((_size(repository.root / path), path) for path in others.untracked)
    room = _UNTRACKED_BYTES
    small = [path for size, path in sizes[:_UNTRACKED_FILES] if (room := room - size) >= 0]
    return others._replace(
        copies=_copies(repository, {*small, *own} - {*modified}, "copy") | dict(others.copies),
        folders=_untracked_folders(repository),
        command_mark=f"semrel-command {os.urandom(4).hex()}",
    )


def _copies(repository: Repository, paths: Iterable[str], stem: str) -> dict[str, str | None]:
    copies: dict[str, str | None] = {}
    for number, path in enumerate(sorted(paths)):
        about = disk.status(repository.root / path)
        if about is None:
            copies[path] = None
        elif _is_file(about) and about.st_size <= _LARGEST:
            copy = journal.scratch(repository, f"{stem}-{number}")
            shutil.copy2(repository.root / path, copy, follow_symlinks=False)
            copies[path] = copy.name
    return copies


def _is_file(about: os.stat_result) -> bool:
    return stat.S_ISREG(about.st_mode) or stat.S_ISLNK(about.st_mode)


def _size(place: Path) -> int:
    return about.st_size if (about := disk.status(place)) else 0


def _untracked_folders(repository: Repository) -> list[str]:
    listing = repository.git.text("ls-files", "-z", "--others", "--directory", "--exclude-standard")
    return [path for path in listing.split("\0") if path.endswith("/")]


def contents(repository: Repository, paths: Iterable[str]) -> dict[str, bytes | None]:
    return {path: disk.read(repository.root / path) for path in paths}


def is_newer(repository: Repository, path: str, moment: float) -> bool:
    """A file that is gone has no date, and counts as old."""
    about = disk.status(repository.root / path)
    return (about.st_mtime if about else 0) > moment


def differing_from_copies(repository: Repository, before: OtherFiles, paths: Iterable[str]) -> set[str]:
    return {
        path
        for path in paths
        if path in before.copies
        and _state(repository.root / path)
        != ((name := before.copies[path]) and _state(journal.folder(repository) / name))
    }


def _state(place: Path) -> tuple[int, bytes | str | None] | None:
    about = disk.status(place)
    return about and (about.st_mode, os.readlink(place) if stat.S_ISLNK(about.st_mode) else disk.read(place))


def created(repository: Repository, before: OtherFiles) -> set[str]:
    """The new untracked files. An older one only seems new, because what git ignores has changed."""
    unseen = repository.untracked_files() - {*before.untracked}
    return {
        path
        for path in unseen
        if (about := disk.status(repository.root / path)) and about.st_ctime >= before.began
    }


def changes(repository: Repository, before: OtherFiles) -> set[str]:
    """The files that were changed, removed or created since."""
    status = repository.changed_files()
    # What is still staged is the user's doing: hooks work on another index, and `unstage` has run.
    tracked = {path for path, letters in status.items() if letters[0] == " " and path not in before.modified}
    found = tracked | differing_from_copies(repository, before, before.copies) | created(repository, before)
    return {path for path in found if not (about := disk.status(repository.root / path)) or _is_file(about)}


def staged(repository: Repository, before: OtherFiles, head: str) -> dict[str, Entry | None]:
    """The former entry of each path whose entry in the index has changed since."""
    former = repository.tree(head) | dict(before.modified)
    index: dict[str, Entry | None] = dict(repository.index())
    paths = {*repository.changed_files(), *before.modified}
    return {
        path: former.get(path) for path in paths if _content(index.get(path)) != _content(former.get(path))
    }


def _content(entry: Entry | None) -> tuple[str, str] | None:
    return entry and (entry.mode, entry.sha)


def restore(repository: Repository, before: OtherFiles, paths: Collection[str]) -> None:
    index = repository.index() if paths else {}
    # Removals come first, since a new file may stand where a folder was.
    for path in paths:
        if not before.copies.get(path, path in index):
            (repository.root / path).unlink(missing_ok=True)
    if before.command_mark:
        _remove_new_folders(repository, before)
    staging.check_out(repository, [path for path in paths if path in index and path not in before.copies])
    for path in paths:
        if name := before.copies.get(path):
            target = repository.root / path
            target.parent.mkdir(parents=True, exist_ok=True)
            disk.draft_of(target).unlink(missing_ok=True)
            shutil.copy2(journal.folder(repository) / name, disk.draft_of(target), follow_symlinks=False)
            disk.draft_of(target).replace(target)


def _remove_new_folders(repository: Repository, before: OtherFiles) -> None:
    """Only empty ones go."""
    for folder in set(_untracked_folders(repository)) - {*before.folders}:
        if not any(older.startswith(folder) for older in before.folders):
            for inner, _, _ in os.walk(repository.root / folder, topdown=False):
                if ".git" not in Path(inner).relative_to(repository.root).parts:
                    with suppress(OSError):
                        os.rmdir(inner)


def keep(repository: Repository, files: Mapping[str, bytes | None]) -> Path:
    """Put contents that the user may want into a new folder beside the journal."""
    kept = Path(tempfile.mkdtemp(prefix="kept-", dir=journal.folder(repository)))
    for path, content in files.items():
        if content is not None:
            (kept / path).parent.mkdir(parents=True, exist_ok=True)
            (kept / path).write_bytes(content)
    return kept
