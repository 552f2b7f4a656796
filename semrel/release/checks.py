"""What must hold before a release writes anything."""

from collections.abc import Collection

from semrel.errors import FileError, InputError, ReleaseError
from semrel.git import writes
from semrel.git.repository import Repository
from semrel.release import disk, journal
from semrel.release.plan import Plan
from semrel.release.request import Request
from semrel.workspace.snapshots import WorkTree
from semrel.workspace.workspace import Workspace

_LISTED = 5


def require_ready(repository: Repository, request: Request) -> None:
    """What can be told before there is a plan."""
    if request.push and not request.commit:
        raise InputError("--push and --no-commit exclude each other.", "Use one of the two.")
    if repository.head is None:
        raise ReleaseError(
            "This repository has no commits yet.", "Commit your files first: git add . && git commit"
        )
    if journal.location(repository).exists():
        raise ReleaseError(
            "An earlier release was interrupted, and may be half done.", "Undo it with: semrel bump --abort"
        )
    if operation := repository.operation():
        raise ReleaseError(f"A {operation} is in progress.", f"Finish it, or run: git {operation} --abort")


def require_possible(workspace: Workspace, files: WorkTree, plan: Plan, changed: Collection[str]) -> None:
    repository, request = workspace.repository, plan.request
    if changed and not request.allow_dirty:
        listed = ", ".join(sorted(changed)[:_LISTED]) + (
            f" and {len(changed) - _LISTED} more" if len(changed) > _LISTED else ""
        )
        raise ReleaseError(
            f"There are uncommitted changes to tracked files: {listed}.",
            "Commit or stash them, or leave them out of the release with --allow-dirty.",
        )
    if request.commit:
        _require_committed_versions(workspace, plan, changed)
    for edit in plan.edits:
        if (
            edit.path in files.entries
            and files.entries[edit.path].skipped
            and not (repository.root / edit.path).exists()
        ):
            raise ReleaseError(
                f"{edit.path} is outside the sparse checkout.", "Add its folder with: git sparse-checkout add"
            )
        disk.require_writable(repository, edit.path)
    if request.commit and (plan.edits or plan.tags) and not writes.has_identity(repository):
        raise ReleaseError(
            "git does not know who you are.",
            'Tell it:\n  git config user.name "Your Name"\n  git config user.email you@example.com',
        )


def _require_committed_versions(workspace: Workspace, plan: Plan, changed: Collection[str]) -> None:
    """Only semrel's own edits are committed, so what they build on must be in HEAD."""
    for place in (place for release in plan.releases for place in release.step.unit.sources):
        if place.path in changed and workspace.past.version(place, workspace.commit) != place.version:
            raise ReleaseError(
                f"The version in {place.path} is not committed.", "Commit it, or restore it, first."
            )
    for edit in plan.edits:
        if edit.path in changed and not edit.values:
            raise FileError(
                edit.path,
                "has uncommitted changes, and the release writes to it",
                "Commit or stash them first.",
            )
