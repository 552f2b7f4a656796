"""`check --fix`: writes what the rules are certain of, in all files or in none."""

from collections.abc import Sequence
from contextlib import suppress

from semrel.errors import ReleaseError
from semrel.release import disk
from semrel.release.edits import Draft
from semrel.rules.problem import Fix
from semrel.workspace.workspace import Workspace


def apply_fixes(workspace: Workspace, fixes: Sequence[Fix]) -> tuple[list[str], list[str]]:
    """The files that were changed, and advice on lockfiles that could not follow."""
    draft = Draft(workspace)
    for place, text, version in fixes:
        if version:
            draft.set_range(place, text, version)
        else:
            draft.values[place] = text
    edits, root = draft.edits(), workspace.repository.root
    for edit in edits:
        disk.require_writable(workspace.repository, edit.path)
    try:
        for edit in edits:
            disk.write(root / edit.path, edit.after)
    except (OSError, KeyboardInterrupt) as error:
        for edit in edits:
            with suppress(OSError):
                if disk.read(root / edit.path) == edit.after:
                    disk.write(root / edit.path, edit.before)
        if isinstance(error, KeyboardInterrupt):
            raise
        raise ReleaseError(
            f"{error.filename} could not be written: {error.strerror}. Nothing was changed."
        ) from None
    return [edit.path for edit in edits], draft.advice()
