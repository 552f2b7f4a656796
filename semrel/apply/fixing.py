"""`check --fix`: writes what the rules are certain of, in all files or in none."""

from collections.abc import Sequence
from pathlib import Path

from semrel.apply import disk
from semrel.errors import ReleaseError
from semrel.git.repository import Repository
from semrel.plan.edits import Draft, Edit
from semrel.rules.problem import Fix
from semrel.words import listed
from semrel.workspace.workspace import Workspace


def apply_fixes(workspace: Workspace, fixes: Sequence[Fix]) -> tuple[list[str], list[str]]:
    """The files that were changed, and advice on lockfiles that could not follow."""
    draft = Draft(workspace)
    for fix in fixes:
        if fix.admitted:
            draft.set_range(fix.place, fix.text, fix.admitted)
        else:
            draft.values[fix.place] = fix.text
    edits = draft.edits()
    write_edits(workspace.repository, edits)
    return [edit.path for edit in edits], draft.advice()


def write_edits(repository: Repository, edits: Sequence[Edit]) -> None:
    for edit in edits:
        disk.require_writable(repository, edit.path)
    try:
        for edit in edits:
            disk.write(repository.root / edit.path, edit.after)
    except OSError as error:
        stuck = _put_back(repository.root, edits)
        state = f"{listed(stuck)} could not be put back." if stuck else "Nothing was changed."
        raise ReleaseError(f"{disk.describe(error)} {state}", "Fix that, and run semrel again.") from None
    except KeyboardInterrupt:
        if stuck := _put_back(repository.root, edits):
            raise ReleaseError(f"Interrupted, and {listed(stuck)} could not be put back.") from None
        raise


def _put_back(root: Path, edits: Sequence[Edit]) -> list[str]:
    """Returns the files for which that failed."""
    stuck = []
    for edit in edits:
        try:
            if disk.read(root / edit.path) == edit.after:
                disk.write(root / edit.path, edit.before)
        except OSError:
            stuck.append(edit.path)
    return stuck
