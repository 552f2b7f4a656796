"""Reads the work tree for a command that answers with versions, and so cannot pass over a broken manifest."""

from semrel.ecosystems import MARKERS
from semrel.errors import InputError
from semrel.git.repository import Repository
from semrel.workspace.snapshots import WorkTree
from semrel.workspace.workspace import Workspace


def open_workspace(repository: Repository, *, apart: bool = False) -> Workspace:
    workspace = Workspace(repository, WorkTree(repository, untracked=True), apart=apart)
    if workspace.faults:
        raise workspace.faults[0]
    # Else a project whose manifest is not yet added would be taken for one that has only tags.
    if not any(package.manifest for package in workspace.packages if package.path == "."):
        for name in (name for names in MARKERS.values() for name in names):
            if workspace.files.has_untracked(name) and not repository.ignores(name):
                raise InputError(
                    f"git does not track {name}, so semrel does not read it.", f"Run: git add {name}"
                )
    return workspace
