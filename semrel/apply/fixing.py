"""`check --fix`: writes what the rules are certain of, in all files or in none."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from semrel.apply import disk
from semrel.errors import ReleaseError
from semrel.plan.edits import Draft, Edit
from semrel.rules.problem import Fix
from semrel.workspace.workspace import Workspace


def apply_fixes(workspace: Workspace, fixes: Sequence[Fix]) -> tuple[list[str], list[str]]:
    """The files that were changed, and advice on lockfiles that could not follow."""
    draft = Draft(workspace)
    for fix in fixes:
        if fix.admitted:
            draft.set_range(fix.place, fix.text, fix.admitted)
        else:
            draft.values[fix.place] = fix.text
    edits, root = draft.edits(), workspace.repository.root
    for edit in edits:
        disk.require_writable(workspace.repository, edit.path)
    try:
        for edit in edits:
            disk.write(root / edit.path, edit.after)
    except OSError as error:
        _put_back(root, edits)
        cause = f"{error.filename} could not be written: {error.strerror}. Nothing was changed."
        raise ReleaseError(cause, "Mend that, and run semrel again.") from None
    except KeyboardInterrupt:
        _put_back(root, edits)
        raise
    return [edit.path for edit in edits], draft.advice()


def _put_back(root: Path, edits: Sequence[Edit]) -> None:
    for edit in edits:
        with suppress(OSError):
            if disk.read(root / edit.path) == edit.after:
                disk.write(root / edit.path, edit.before)
