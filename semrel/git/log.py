"""Commits and their ancestry, each read in one pass."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from semrel.errors import InputError
from semrel.git.objects import OFFLINE
from semrel.git.process import UNFLUSHED, GitError
from semrel.git.repository import Repository

# A user's settings must not change what is parsed.
_PLAIN = ("--no-show-signature", "--no-notes", "--no-color", "--no-decorate", "--encoding=UTF-8")
_PATHS = (
    "--name-only",
    "--no-renames",
    "--no-relative",
    "--root",
    "--diff-merges=first-parent",
    "--ignore-submodules=none",
)


class Commit(NamedTuple):
    sha: str
    parents: tuple[str, ...]
    message: str
    paths: tuple[str, ...] = ()


def commits_since(
    repository: Repository, tip: str, bases: Sequence[str | None], *, paths: bool
) -> list[tuple[Commit, int]]:
    """Commits up to `tip`, newest first, each with a mask: bit N is set if `bases[N]` has the commit too.

    What every base has is left out. A base of None has nothing.
    """
    known = sorted({base for base in bases if base})
    floor = [] if None in bases else _common_ancestors(repository, known)
    asked = "\n".join([tip, *(f"^{sha}" for sha in floor)]).encode()
    commits = _parse_log(_log(repository, asked, paths=paths))
    masks = reached_from(bases, {commit.sha: commit.parents for commit in commits})
    return [(commit, masks.get(commit.sha, 0)) for commit in commits]


def reached_from(tips: Sequence[str | None], parents: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """For each commit, a mask: bit N is set if `tips[N]` has it. In `parents`, children must come first."""
    masks: dict[str, int] = {}
    for bit, tip in enumerate(tips):
        if tip:
            masks[tip] = masks.get(tip, 0) | 1 << bit
    for sha, own in parents.items():
        if mask := masks.get(sha):
            for parent in own:
                masks[parent] = masks.get(parent, 0) | mask
    return masks


def _log(repository: Repository, revisions: bytes, *, paths: bool) -> bytes:
    options = ("-z", "--topo-order", "--format=%x00%H %P%n%B", *_PLAIN, *(_PATHS if paths else ()))
    try:
        return repository.git.run("log", *options, "--stdin", stdin=revisions, env=OFFLINE | UNFLUSHED)
    except GitError:
        for setting, value in repository.config.items():
            if setting.endswith(".partialclonefilter") and "tree:" in value:
                remote = setting.removeprefix("remote.").rpartition(".")[0]
                raise InputError(
                    "This clone has no trees of past commits, so it does not show which files they changed.",
                    f"Run: git fetch --refetch --filter=blob:none {remote}",
                ) from None
        raise


def _common_ancestors(repository: Repository, commits: list[str]) -> list[str]:
    if len(commits) < 2:
        return commits
    # The whole list may be too long for a command line, so the graph answers in place of merge-base.
    everyone = (1 << len(commits)) - 1
    parents = graph(repository, commits)
    masks = reached_from(commits, parents)
    common = [sha for sha in parents if masks[sha] == everyone]
    covered = {parent for sha in common for parent in parents[sha]}
    return [sha for sha in common if sha not in covered]


def _parse_log(output: bytes) -> list[Commit]:
    """A record is an empty field, a header with the message, and then a field for each path."""
    commits = []
    for record in output.removeprefix(b"\0").split(b"\0\0") if output else ():
        header, *names = record.rstrip(b"\0").split(b"\0")
        ids, _, message = header.partition(b"\n")
        sha, *parents = ids.decode().split()
        if names:
            names[0] = names[0].removeprefix(b"\n")
        commits.append(Commit(sha, tuple(parents), _decode(message), tuple(map(os.fsdecode, names))))
    return commits


def _decode(message: bytes) -> str:
    try:
        return message.decode()
    except UnicodeDecodeError:  # Latin-1 is git's own reading of such a message.
        return message.decode("latin-1")


def graph(repository: Repository, tips: Iterable[str], without: str | None = None) -> dict[str, list[str]]:
    """The parents of each commit that the tips reach. Children come before their parents."""
    asked = "\n".join([*tips, *([f"^{without}"] if without else [])]).encode()
    walk = repository.git.text("rev-list", "--parents", "--topo-order", "--stdin", stdin=asked, env=UNFLUSHED)
    return {sha: parents for sha, *parents in map(str.split, walk.splitlines())}


def cut_commits(repository: Repository) -> set[str]:
    """The commits whose parents a shallow clone leaves out."""
    if not repository.shallow:
        return set()
    edge = (repository.common_dir / "shallow").read_text().split()
    return {sha for sha in edge if b"\nparent " in (repository.read(sha, 200) or b"")}


def date_of(repository: Repository, commit: str) -> str:
    return repository.git.text("log", "-1", "--format=%cs", *_PLAIN, commit, "--")
