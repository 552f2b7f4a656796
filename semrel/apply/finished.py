"""The journals of the last few finished releases. From one of them, `semrel undo` knows what to take back."""

from collections.abc import Iterator
from pathlib import Path

from semrel.apply import journal
from semrel.apply.journal import Journal, OtherFiles
from semrel.git.repository import Repository

_KEPT = 10


def remember(repository: Repository, record: Journal) -> None:
    """Without what git has. If the release is rolled back after all, its entry fits no HEAD and no tag."""
    files = [file for file in record.files if file.entry is None or file.path in record.modified]
    others = None
    if record.others and record.others.untracked:
        staged = repository.index().keys() & {*record.others.untracked}
        others = OtherFiles(record.others.began, {}, {}, sorted(staged))
    older = _paths(repository)
    newest = _folder(repository) / f"{int(older[0].stem) + 1 if older else 1}.json"
    journal.write(newest, record._replace(files=files, others=others))
    for path in older[_KEPT - 1 :]:
        path.unlink()


def newest_first(repository: Repository) -> Iterator[Journal]:
    return filter(None, map(journal.read, _paths(repository)))


def _folder(repository: Repository) -> Path:
    return journal.folder(repository) / "finished"


def _paths(repository: Repository) -> list[Path]:
    numbered = (path for path in _folder(repository).glob("*.json") if path.stem.isdecimal())
    return sorted(numbered, key=lambda path: -int(path.stem))
