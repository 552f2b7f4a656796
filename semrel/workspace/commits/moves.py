"""The folders that packages were in before they moved."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package
from semrel.git.log import Commit
from semrel.workspace.past import Past
from semrel.workspace.workspace import Workspace

_NAME = rb"""(?i)\b(?:name|module|artifactId|app)\W{1,8}?([\w@][^\s"',<]*)"""


class Move(NamedTuple):
    """The package left `folder` with the commit at this index."""

    package: Package
    folder: str
    at: int


def find_moves(workspace: Workspace, commits: Sequence[Commit]) -> Iterator[Move]:
    """A package that moved twice has two. Where a merge brought a move, the move itself is the evidence."""
    singles = [(at, commit) for at, commit in enumerate(commits) if len(commit.parents) == 1]
    homes = {package.manifest: package for package in workspace.packages if package.manifest}
    names = set(map(folders.base, homes))
    # A package may be copied by one commit, and removed by a later one.
    removed: dict[str, Commit] = {}
    for at, commit in singles:
        gone = [path for path in commit.paths_with("D") if folders.base(path) in names]
        removed |= dict.fromkeys(gone, commit)
        arrived = {path: homes.pop(path) for path in commit.paths_with("A") if path in homes}
        for path, package in arrived.items():
            file = folders.base(path)
            suspects = {old: by for old, by in removed.items() if folders.base(old) == file and old != path}
            if file in commit.paths_with("M"):  # The root may have become a workspace.
                suspects[file] = commit
            alone = [old for old in gone if folders.base(old) == file] if len(arrived) == 1 else []
            if old := _earlier_manifest(workspace.past, path, commit, suspects, alone):
                homes[old] = package
                yield Move(package, folders.parent(old), at)
            else:
                homes[path] = package


def _earlier_manifest(
    past: Past, path: str, commit: Commit, suspects: dict[str, Commit], alone: list[str]
) -> str | None:
    """`alone` left with the commit that brought this manifest and no other."""
    if len(alone) == 1:
        return alone[0]
    folder = folders.base(folders.parent(path))
    alike = [
        old for old, by in suspects.items() if by is commit and folders.base(folders.parent(old)) == folder
    ]
    if len(alike) == 1 or not suspects:
        return next(iter(alike), None)
    name = _name(past, commit.sha, path)
    return next(
        (old for old, by in suspects.items() if name and _name(past, by.parents[0], old) == name), None
    )


def _name(past: Past, commit: str, path: str) -> bytes | None:
    raw = past.read(commit, path) or b""
    found = re.search(_NAME, re.sub(rb"(?s)<parent>.{0,2000}?</parent>", b"", raw))
    return found[1] if found else None
