"""Which files differ between two commits."""

from semrel.git.objects import OFFLINE
from semrel.git.process import GitError
from semrel.git.repository import Repository


def paths_between(repository: Repository, older: str, newer: str) -> list[str]:
    """It reads trees alone, so a clone without past files can answer."""
    options = ("-r", "-z", "--name-only", "--no-renames", "--ignore-submodules=none")
    try:
        return repository.git.text("diff-tree", *options, older, newer, env=OFFLINE).split("\0")[:-1]
    except GitError:
        repository.require_whole("which files have changed")
        raise
