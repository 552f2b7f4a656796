"""Reads the repository as git has stored it, whatever the work tree holds."""

import os
from collections.abc import Collection
from copy import copy

from semrel.git.repository import Repository
from semrel.plan.request import Request
from semrel.workspace.snapshots import Stored
from semrel.workspace.workspace import Workspace

_TAG_BYTES = 4096


def workspace_at(
    repository: Repository, commit: str, request: Request, without_tags: Collection[str] = ()
) -> Workspace:
    files = Stored(repository, repository.tree(commit))
    apart = bool(request.packages)
    workspace = Workspace(repository, files, commit=commit, without_tags=without_tags, apart=apart)
    if workspace.faults:
        raise workspace.faults[0]
    return workspace


def with_changelog(workspace: Workspace) -> Workspace:
    """A pull request writes the changelog unless a setting says not to."""
    if workspace.settings.changelog is not None:
        return workspace
    changed = copy(workspace)
    changed.settings = workspace.settings._replace(changelog=True)
    return changed


def is_semrels_tag(repository: Repository, name: str) -> bool:
    """Whether it is annotated with its own name, as semrel's tags are."""
    header, _, message = (repository.read(f"refs/tags/{name}", _TAG_BYTES) or b"").partition(b"\n\n")
    return header.startswith(b"object ") and message.partition(b"\n")[0] == os.fsencode(name)
