"""Commits and their ancestry, each read in one pass."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from semrel.git.objects import OFFLINE
from semrel.git.process import UNFLUSHED, GitError
from semrel.git.repository import Repository

# A user's settings must not change what is parsed.
_PLAIN = ("--no-show-signature", "--no-notes", "--no-color", "--no-decorate", "--encoding=UTF-8")
_PATHS = (
    "--name-status",
    "--no-renames",
    "--no-relative",
    "--root",
    "--diff-merges=first-parent",
    "--ignore-submodules=none",
)
_LONGEST_COMMAND = 200  # More commits than this may not fit on a command line.


class Commit(NamedTuple):
    """`statuses` has git's letter for each of the `paths`, such as A for one that was added."""

    sha: str
    parents: tuple[str, ...]
    message: str
    paths: tuple[str, ...] = ()
    statuses: str = ""
    tree: str = ""
    committed: int = 0
    authored: int = 0
    author: str = ""

    def paths_with(self, status: str) -> list[str]:
        return [path for path, own in zip(self.paths, self.statuses, strict=True) if own == status]


def commits_since(
    repository: Repository, tip: str, bases: Sequence[str | None], *, paths: bool
) -> list[tuple[Commit, int]]:
    """Commits up to `tip`, newest first, each with a mask: bit N is set if `bases[N]` has the commit too.

    What every base has is left out. A base of None has nothing, nor has one that `tip` does not reach.
    """
    floor = [] if None in bases else common_ancestors(repository, {base for base in bases if base})
    commits = commits_between(repository, [tip], floor, paths=paths)
    masks = reached_from(bases, {commit.sha: commit.parents for commit in commits})
    return [(commit, masks.get(commit.sha, 0)) for commit in commits]


def commits_between(
    repository: Repository,
    tips: Iterable[str],
    floor: Iterable[str],
    *options: str,
    paths: bool = False,
    touching: Collection[str] = (),
) -> list[Commit]:
    """What the tips reach and the floor does not. Children come before their parents."""
    limits = ["--", *(f":(literal){path}" for path in touching if "\n" not in path)] if touching else []
    asked = os.fsencode("\n".join([*tips, *(f"^{sha}" for sha in floor), *limits]))
    shape = ("-z", "--topo-order", "--format=%x00%H %P%n%T %ct %at %ae%n%B", *(_PATHS if paths else ()))
    try:
        output = repository.git.run(
            "log", *shape, *_PLAIN, *options, "--stdin", stdin=asked, env=OFFLINE | UNFLUSHED
        )
    except GitError:
        repository.require_whole("which files its commits changed")
        raise
    return _parse_log(output)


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


def built_on(bases: Sequence[str], parents: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """For each commit, a mask: bit N is set if it has `bases[N]`. In `parents`, children must come first."""
    masks: dict[str, int] = {}
    for bit, base in enumerate(bases):
        masks[base] = masks.get(base, 0) | 1 << bit
    for sha, own in reversed(list(parents.items())):
        mask = masks.get(sha, 0)
        for parent in own:
            mask |= masks.get(parent, 0)
        masks[sha] = mask
    return masks


def common_ancestors(repository: Repository, commits: Collection[str]) -> list[str]:
    known = sorted(commits)
    if len(known) < 2:
        return known
    if len(known) <= _LONGEST_COMMAND:
        return repository.git.text("merge-base", "--octopus", "--all", *known, accept=(0, 1)).split()
    everyone = (1 << len(known)) - 1
    parents = graph(repository, known)
    masks = reached_from(known, parents)
    common = [sha for sha in parents if masks[sha] == everyone]
    covered = {parent for sha in common for parent in parents[sha]}
    return [sha for sha in common if sha not in covered]


def _parse_log(output: bytes) -> list[Commit]:
    """A record is an empty field, a header with the message, and then two fields for each path."""
    commits = []
    for record in output.removeprefix(b"\0").split(b"\0\0") if output else ():
        header, *fields = record.rstrip(b"\0").split(b"\0")
        ids, stamps, message = header.split(b"\n", 2)
        sha, *parents = ids.decode().split()
        tree, committed, authored, author = _decode(stamps).split(" ", 3)
        paths, statuses = tuple(map(os.fsdecode, fields[1::2])), b"".join(fields[::2]).decode().strip()
        times = int(committed or 0), int(authored or 0)
        commits.append(Commit(sha, tuple(parents), _decode(message), paths, statuses, tree, *times, author))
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
