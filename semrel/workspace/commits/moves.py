"""The folders that packages were in before they moved."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package
from semrel.git.log import Commit, commits_between, common_ancestors
from semrel.workspace.past import Past

_NAME = rb"""(?i)\b(?:name|module|artifactId|app)\W{1,8}?([\w@][^\s"',<]*)"""
_VERSION = rb"(?i)\bversion\W{1,8}?([0-9][\w.+-]*)"


class Move(NamedTuple):
    """The package left `folder` with the commit at this index."""

    package: Package
    folder: str
    at: int


def moves_since(past: Past, packages: Sequence[Package], bases: Collection[str]) -> Iterator[Move]:
    """Each package's last move, from the commits that added a manifest."""
    repository, manifests = past.repository, [package.manifest for package in packages]
    tips, floor = filter(None, [past.head]), common_ancestors(repository, bases)
    options = ("--no-merges", "--full-diff", "--diff-filter=AD")
    return find_moves(
        past, packages, commits_between(repository, tips, floor, *options, paths=True, touching=manifests)
    )


def find_moves(past: Past, packages: Sequence[Package], commits: Sequence[Commit]) -> Iterator[Move]:
    """A package that moved twice has two. Where a merge brought a move, the move itself is the evidence."""
    singles = [(at, commit) for at, commit in enumerate(commits) if len(commit.parents) == 1]
    homes = {package.manifest: package for package in packages if package.manifest}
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
            if old := _earlier_manifest(past, path, commit, suspects, alone):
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
    new = past.read(commit.sha, path) or b""
    olds = {old: past.read(by.parents[0], old) or b"" for old, by in suspects.items()}
    if namesakes := [old for old, raw in olds.items() if name_in(raw) == name_in(new) != ""]:
        return namesakes[0]
    # Several packages were renamed and moved at once.
    version = _first(_VERSION, new)
    equal = [old for old in olds if old in commit.paths_with("D") and _first(_VERSION, olds[old]) == version]
    return equal[0] if version and len(equal) == 1 else None


def name_in(manifest: bytes) -> str:
    """The package's name in a manifest of any ecosystem, or an empty string."""
    return _first(_NAME, manifest)


def _first(pattern: bytes, manifest: bytes) -> str:
    found = re.search(pattern, re.sub(rb"(?s)<parent>.{0,2000}?</parent>", b"", manifest))
    return found[1].decode(errors="replace") if found else ""
