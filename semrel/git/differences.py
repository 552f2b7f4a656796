"""Which files differ between two commits."""

from semrel.errors import InputError
from semrel.git.objects import OFFLINE
from semrel.git.process import GitError
from semrel.git.repository import Repository


def paths_between(repository: Repository, older: str, newer: str) -> list[str]:
    """It reads trees alone, so a clone without past files can answer."""
    options = ("-r", "-z", "--name-only", "--no-renames", "--ignore-submodules=none")
    try:
        return repository.git.text("diff-tree", *options, older, newer, env=OFFLINE).split("\0")[:-1]
    except GitError:
        if not any(setting.endswith(".partialclonefilter") for setting in repository.config):
            raise
        raise InputError(
            "This clone has no trees of past commits, so it does not show which files have changed.",
            "Run: git fetch --refetch --filter=blob:none",
        ) from None
