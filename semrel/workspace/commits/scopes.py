"""Gives each bullet of a squash to the package that its scope names."""

import re
from collections.abc import Mapping

from semrel.ecosystems import folders
from semrel.git.log import Commit
from semrel.notes.commits import Change
from semrel.workspace.tags.index import normal, stems
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def other_owner(
    workspace: Workspace, unit: Unit, change: Change, commits: Mapping[str, Commit]
) -> Unit | None:
    """The unit that a bullet is for, if it names others that the squash touches, and not this one."""
    scopes = set(map(normal, re.split(r"[,\s|+&]+", change.scope)))
    scopes |= {scope.partition("/")[0] for scope in scopes}
    touched = {up for path in commits[change.sha].paths for up in folders.upwards(folders.parent(path))}
    named = [
        workspace.unit_of[package]
        for package in workspace.packages
        if package.path in touched and not scopes.isdisjoint(map(normal, stems(package)))
    ]
    # A package that has no releases of its own is part of the one around it.
    released = [other for other in named if other.published or other.tags]
    return released[0] if released and unit not in named else None
