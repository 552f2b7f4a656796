"""Finds files by what they hold, or by when they changed."""

import os
from collections.abc import Collection

from semrel.git.objects import OFFLINE
from semrel.git.process import GitError
from semrel.git.repository import Repository


def files_holding(repository: Repository, texts: Collection[str], commit: str | None) -> set[str]:
    """The text files of a commit, or else of the work tree, that have one of the texts."""
    options = ("-z", "-I", "--files-with-matches", "--fixed-strings", "--no-color", "--no-recurse-submodules")
    asked, where = os.fsencode("\n".join(sorted(texts))), [commit] if commit else []
    try:
        listing = repository.git.text(
            "grep", *options, "-f", "-", *where, "--", stdin=asked, env=OFFLINE, accept=(0, 1)
        )
    except GitError:
        repository.require_whole("the files that may hold the version")
        raise
    return {path.removeprefix(f"{commit}:") for path in listing.split("\0") if path}


def files_changed(repository: Repository, pairs: Collection[tuple[str, str]]) -> set[str]:
    """The paths that differ between the two commits of any pair."""
    if not pairs:
        return set()
    options = ("-z", "-r", "--name-only", "--no-commit-id", "--no-renames", "--no-relative", "--stdin")
    asked = "".join(f"{newer} {older}\n" for newer, older in pairs).encode()
    try:
        return set(repository.git.text("diff-tree", *options, stdin=asked, env=OFFLINE).split("\0")) - {""}
    except GitError:
        repository.require_whole("which files past releases changed")
        raise
