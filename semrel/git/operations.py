"""Finds a merge, rebase or the like that the user has not finished."""

from semrel.git.repository import Repository

_FILES = {
    "MERGE_HEAD": "merge",
    "rebase-merge": "rebase",
    "rebase-apply/applying": "am",
    "rebase-apply": "rebase",
}
# These are refs, so they are files only where refs are.
_REFS = {"CHERRY_PICK_HEAD": "cherry-pick", "REVERT_HEAD": "revert"}


def in_progress(repository: Repository) -> str | None:
    """The git command that would continue it."""
    for mark, command in (_FILES | _REFS).items():
        if (repository.git_dir / mark).exists():
            return command
    if (repository.common_dir / "reftable").is_dir():
        for ref, command in _REFS.items():
            if repository.resolve(ref):
                return command
    # All that shows a series of picks whose conflict was committed by hand.
    remaining = repository.git_dir / "sequencer" / "todo"
    if remaining.is_file():
        return "revert" if remaining.read_bytes().startswith(b"revert") else "cherry-pick"
    return None
