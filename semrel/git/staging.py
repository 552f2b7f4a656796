"""Changes to an index: the repository's own, or the one in the file `index`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from semrel.git import hooks, lock_files
from semrel.git.process import NO_HOOKS
from semrel.git.repository import Entry, Repository
from semrel.git.writer import Writer


def using(index: Path | None) -> dict[str, str]:
    return {"GIT_INDEX_FILE": str(index)} if index else {}


def stage(repository: Repository, paths: Iterable[str], index: Path | None = None) -> None:
    """As they are on disk: one that is gone is taken out."""
    _for_paths(repository, ("update-index", "--add", "--remove", "--replace"), paths, index)


def set_entries(
    repository: Repository, entries: Mapping[str, Entry | None], index: Path | None = None
) -> None:
    """Put entries in with their marks, or take them out where they are None."""
    if not entries:
        return
    gone = Entry("0", "0" * len(repository.head or ""))
    records = (f"{(entry or gone).mode} {(entry or gone).sha}\t{path}" for path, entry in entries.items())
    _feed(repository, ("update-index", "-z", "--index-info"), records, index)
    assumed = [path for path, entry in entries.items() if entry and entry.assumed]
    skipped = [path for path, entry in entries.items() if entry and entry.skipped]
    _for_paths(repository, ("update-index", "--assume-unchanged"), assumed, index)
    _for_paths(repository, ("update-index", "--skip-worktree"), skipped, index)


def refresh(repository: Repository) -> None:
    """Let the index see that files are unchanged. That is only a cache, so git's verdict does not matter."""
    Writer(repository).run("update-index", "-q", "--refresh", accept=(0, 1, 128))


def check_out(repository: Repository, paths: Iterable[str]) -> None:
    _for_paths(repository, ("checkout-index", "--force"), paths, None)


def store(repository: Repository, contents: Sequence[bytes]) -> list[str]:
    """Make a blob of each, as it is."""
    stream = b"".join(b"blob\nmark :1\ndata %d\n%b\nget-mark :1\n" % (len(raw), raw) for raw in contents)
    if not contents:
        return []
    # It would run the reference-transaction hook, though it moves no ref.
    env = hooks.switched_off(repository)
    return Writer(repository).text(*NO_HOOKS, "fast-import", "--quiet", stdin=stream, env=env).split()


def matching(repository: Repository, entries: Mapping[str, Entry | None], scratch: Path) -> set[str]:
    """The paths whose files are as these entries have them, in git's eyes. `scratch` is a free place."""
    present = {path: entry for path, entry in entries.items() if entry}
    gone = {path for path in entries.keys() - present.keys() if not os.path.lexists(repository.root / path)}
    if not present:
        return gone
    git, env = Writer(repository), using(scratch) | hooks.switched_off(repository)
    settings = (*NO_HOOKS, "-c", "core.ignoreStat=false", "-c", "core.splitIndex=false")
    records = "".join(f"{entry.mode} {entry.sha}\t{path}\0" for path, entry in present.items())
    lock_files.of(scratch).unlink(missing_ok=True)
    git.run(*settings, "update-index", "-z", "--index-info", stdin=os.fsencode(records), env=env)
    git.run(*settings, "update-index", "-q", "--refresh", env=env, accept=(0, 1))
    different = git.text(*settings, "diff-files", "-z", "--name-only", env=env).split("\0")
    return gone | (present.keys() - set(different))


def _for_paths(
    repository: Repository, command: tuple[str, ...], paths: Iterable[str], index: Path | None
) -> None:
    _feed(repository, (*command, "-z", "--stdin"), paths, index)


def _feed(
    repository: Repository, command: tuple[str, ...], records: Iterable[str], index: Path | None
) -> None:
    if listing := "".join(f"{record}\0" for record in records):
        lock_files.lasting([lock_files.of(index or repository.index_file)])
        Writer(repository).run(*command, stdin=os.fsencode(listing), env=using(index))
