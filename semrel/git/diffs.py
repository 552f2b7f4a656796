"""What any number of commits changed, read through one git process."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from semrel.git.log import Commit
from semrel.git.objects import OFFLINE
from semrel.git.process import UNFLUSHED, GitError
from semrel.git.repository import Repository

Step = tuple[str, str | None]  # A commit, and the one that it is compared with.

_OPTIONS = ("--stdin", "--always", "--root", "-r", "--no-renames", "--ignore-submodules=none")
_PATCH = ("-p", "-U3", "--full-index", "--no-ext-diff", "--no-textconv", "--no-color")
_LARGE_AS_BINARY = ("-c", "core.bigFileThreshold=256k")


class FileChange(NamedTuple):
    """`before` and `after` each name a mode and a content."""

    path: str
    before: bytes
    after: bytes


class Patch(NamedTuple):
    """Hashes of the whole patch with its context, and of each changed line. Line numbers do not count."""

    whole: int
    lines: frozenset[int]


def step_of(commit: Commit) -> Step:
    return commit.sha, commit.parents[0] if commit.parents else None


def file_changes(repository: Repository, steps: Sequence[Step]) -> list[tuple[FileChange, ...]]:
    """It reads no file, so a clone without past files can answer."""
    found: list[list[FileChange]] = []
    fields = iter(_diff_tree(repository, steps, "-z", "--raw", "--no-abbrev").split(b"\0")[:-1])
    for field in fields:
        if field.startswith(b":"):
            old_mode, new_mode, old, new, _ = field[1:].split()
            found[-1].append(FileChange(os.fsdecode(next(fields)), old_mode + old, new_mode + new))
        else:
            found.append([])
    return list(map(tuple, found))


def patches(repository: Repository, steps: Sequence[Step]) -> list[Patch]:
    output = _diff_tree(repository, steps, *_PATCH)
    return [_patch(text) for text in re.split(rb"(?m)^[0-9a-f]{40,64}\n", output)[1:]]


def _patch(text: bytes) -> Patch:
    whole = []
    lines: set[int] = set()
    for file in re.split(rb"(?m)^diff --git ", text)[1:]:
        header, _, hunks = file.partition(b"\n@@")
        name = header.partition(b"\n")[0]
        # Without hunks, the header has the change: a mode, or the ids of a binary file.
        own = [line.rstrip() for line in hunks.split(b"\n")[1:] if not line.startswith((b"@@", b"\\"))]
        whole.append((name, tuple(own) or header))
        changed = [line for line in own if line.startswith((b"+", b"-"))] or [header]
        lines.update(hash((name, line)) for line in changed)
    return Patch(hash(tuple(whole)), frozenset(lines))


def _diff_tree(repository: Repository, steps: Sequence[Step], *options: str) -> bytes:
    if not steps:
        return b""
    asked = "".join(f"{' '.join(filter(None, step))}\n" for step in steps).encode()
    try:
        return repository.git.run(
            *_LARGE_AS_BINARY, "diff-tree", *_OPTIONS, *options, stdin=asked, env=OFFLINE | UNFLUSHED
        )
    except GitError:
        repository.require_whole("whether a commit is a copy of another")
        raise
