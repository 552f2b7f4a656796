"""Finds files by what they hold, or by when they changed."""

import os
import re
from collections.abc import Collection

from semrel.git.objects import OFFLINE
from semrel.git.process import GitError
from semrel.git.repository import Repository

_SEARCHED_BYTES = 1 << 24
_NAMED_FOR_A_VERSION = re.compile(r"(?i)(?:^|/)[^/]*(?<![a-z])version(?![a-z])[^/]*$")


def files_holding(repository: Repository, texts: Collection[str], commit: str | None) -> set[str]:
    """The text files of a commit, or else of the work tree, that have one of the texts."""
    if commit:
        return {path.removeprefix(f"{commit}:") for path in _grep(repository, texts, commit)}
    try:
        found = _grep(repository, texts)
    except GitError:  # git reads each file whole, and may have run out of memory.
        found = _grep(repository, texts, but=_too_large(repository))
    return (
        found | _left_out_holding(repository, texts) if repository.enabled("core.sparsecheckout") else found
    )


def _too_large(repository: Repository) -> list[str]:
    places = {path: repository.root / path for path in repository.index()}
    return [
        path for path, place in places.items() if place.is_file() and place.stat().st_size > _SEARCHED_BYTES
    ]


def _left_out_holding(repository: Repository, texts: Collection[str]) -> set[str]:
    """Those outside a sparse checkout. One that was never fetched counts if it is named like `version.h`."""
    left_out = {path: entry.sha for path, entry in repository.index().items() if entry.skipped}
    if not repository.partial:
        return _grep(repository, texts, "--cached") & left_out.keys()
    listing = ("cat-file", "--batch-all-objects", "--unordered", "--batch-check=%(objectname)")
    fetched = set(repository.git.text(*listing, env=OFFLINE).split())

    def holds(path: str, sha: str) -> bool:
        if sha not in fetched:
            return bool(_NAMED_FOR_A_VERSION.search(path))
        raw = repository.read(sha, _SEARCHED_BYTES) or b""
        return b"\0" not in raw and any(os.fsencode(text) in raw for text in texts)

    return {path for path, sha in left_out.items() if holds(path, sha)}


def _grep(repository: Repository, texts: Collection[str], *where: str, but: Collection[str] = ()) -> set[str]:
    options = ("-z", "-I", "--files-with-matches", "--fixed-strings", "--no-color", "--no-recurse-submodules")
    asked = os.fsencode("\n".join(sorted(texts)))
    paths = (f":(exclude,literal){path}" for path in but)
    try:
        listing = repository.git.text(
            "grep", *options, "-f", "-", *where, "--", *paths, stdin=asked, env=OFFLINE, accept=(0, 1)
        )
    except GitError:
        repository.require_whole("the files that may hold the version")
        raise
    return set(listing.split("\0")) - {""}


def files_changed(repository: Repository, pairs: Collection[tuple[str, str]]) -> set[str]:
    """The paths that differ between the two commits of any pair. In a clone without past trees, any may."""
    if not pairs:
        return set()
    options = ("-z", "-r", "--name-only", "--no-commit-id", "--no-renames", "--no-relative", "--stdin")
    asked = "".join(f"{newer} {older}\n" for newer, older in pairs).encode()
    try:
        return set(repository.git.text("diff-tree", *options, stdin=asked, env=OFFLINE).split("\0")) - {""}
    except GitError:
        if not repository.partial:
            raise
        return set(repository.index())
