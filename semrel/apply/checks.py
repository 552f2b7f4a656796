"""What must hold before a release writes anything."""

import os
import shlex
from collections.abc import Collection
from fnmatch import fnmatchcase

from semrel.apply import committing, disk, journal
from semrel.ecosystems import MARKERS, folders
from semrel.errors import InputError, ReleaseError
from semrel.git import commits, lock_files, operations
from semrel.git.repository import Repository
from semrel.plan import unreadable
from semrel.plan.plan import Plan
from semrel.plan.request import Request
from semrel.settings.reading import Settings
from semrel.words import listed
from semrel.workspace.snapshots import WorkTree
from semrel.workspace.workspace import Workspace


def require_ready(repository: Repository, request: Request) -> None:
    """What can be told before there is a plan."""
    if request.push and not request.commit:
        raise InputError("--push and --no-commit exclude each other.", "Use one of the two.")
    require_idle(repository)


def require_idle(repository: Repository) -> None:
    """There is a commit, and nothing is half done."""
    if repository.head is None:
        raise ReleaseError(
            "This repository has no commits yet.", "Commit your files first: git add . && git commit"
        )
    if journal.exists(repository):
        raise ReleaseError(
            "An earlier release was interrupted, and may be half done.", "Undo it with: semrel bump --abort"
        )
    if operation := operations.in_progress(repository):
        raise ReleaseError(
            f"A git {operation} is in progress.", f"Finish it, or run: git {operation} --abort"
        )


def require_branch(settings: Settings, branch: str | None) -> None:
    """`branch` is a short or a full name, or None for a detached HEAD."""
    name = (branch or "").removeprefix("refs/heads/")
    if settings.branches and not (name and any(fnmatchcase(name, glob) for glob in settings.branches)):
        where = f"This is the branch {name}" if name else "HEAD is detached"
        raise ReleaseError(
            f"{where}, and {settings.path} allows releases only from {', '.join(settings.branches)}.",
            f"Switch to such a branch{f', or add {name} to `branches`' if name else ''}.",
        )


def require_identity(repository: Repository) -> None:
    if not commits.has_identity(repository):
        raise ReleaseError(
            "git does not know who you are.",
            'Tell it:\n  git config user.name "Your Name"\n  git config user.email you@example.com',
        )


def require_clean(changed: Collection[str], request: Request) -> None:
    if changed and not request.allow_dirty:
        raise ReleaseError(
            f"There are uncommitted changes to tracked files: {listed(changed)}.",
            "Commit or stash them, or leave them out of the release with --allow-dirty.",
        )


def require_possible(workspace: Workspace, files: WorkTree, plan: Plan, changed: Collection[str]) -> None:
    """`changed` are the tracked files that the user has modified."""
    repository, request = workspace.repository, plan.request
    if conflicted := [path for path in changed if path in files.entries and files.entries[path].conflicted]:
        raise ReleaseError(f"There are unresolved conflicts in {listed(conflicted)}.", "Resolve them first.")
    require_clean(changed, request)
    edits = committing.all_edits(plan)
    for edit in edits:
        entry = files.entries.get(edit.path)
        if entry and entry.skipped and not (repository.root / edit.path).exists():
            remedy = f"Add its folder: git sparse-checkout add {shlex.quote(folders.parent(edit.path))}"
            raise ReleaseError(f"{edit.path} is outside the sparse checkout.", remedy)
        disk.require_writable(repository, edit.path)
    if not request.commit:
        return
    _require_present(workspace, plan, changed)
    _require_committed(workspace, files, plan, {*changed, *committing.hidden_changes(files, plan)})
    if edits or plan.tags:
        require_identity(repository)
    if edits and (held := lock_files.lasting([lock_files.of(repository.index_file)])):
        raise ReleaseError(
            f"Another git command is at work: {held[0]} exists.",
            "Wait until it ends. If none is running, delete that file.",
        )


def _require_present(workspace: Workspace, plan: Plan, changed: Collection[str]) -> None:
    """A file whose deletion is not committed was not read, and yet the release's commit would have it."""
    bumps = [release.bump for release in plan.releases if not release.bump.commit]
    markers = [marker for names in MARKERS.values() for marker in names]
    for path in sorted(changed) if bumps else ():
        if os.path.lexists(workspace.repository.root / path):
            continue
        raw = workspace.past.read("HEAD", path)
        is_manifest = any(fnmatchcase(folders.base(path), marker) for marker in markers)
        if raw is not None and (is_manifest or unreadable.may_hold_version(raw, bumps)):
            raise ReleaseError(
                f"{path} is deleted here but not in HEAD, and the release may have to change it.",
                "Commit the deletion, or restore the file.",
            )


def _require_committed(workspace: Workspace, files: WorkTree, plan: Plan, mixed: Collection[str]) -> None:
    """Only semrel's own edits are committed, so what they build on must be in HEAD."""
    for place in (place for release in plan.releases for place in release.bump.unit.sources):
        if place.path not in files.paths:
            raise ReleaseError(
                f"git does not track {place.path}, which holds the version.", "Commit it first."
            )
        if place.path in mixed and workspace.past.version(place, workspace.commit) != place.version:
            remedy = "Commit it, or restore it, first."
            raise ReleaseError(f"The version in {place.path} is not committed.", remedy)
    for edit in committing.all_edits(plan):
        untracked = edit.before is not None and edit.path not in files.paths
        if not edit.values and (untracked or edit.path in mixed):
            raise ReleaseError(
                f"{edit.path} has uncommitted changes, and the release writes to it.",
                "Commit or stash them first.",
            )
