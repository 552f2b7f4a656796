"""What a shell offers for levels, packages and tags."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from semrel.errors import SemrelError
from semrel.plan.request import LEVELS

if TYPE_CHECKING:
    from semrel.workspace.workspace import Workspace


def levels(incomplete: str) -> list[str]:
    return [level for level in LEVELS if level.startswith(incomplete)]


def packages(incomplete: str) -> list[str]:
    return _offer(incomplete, lambda workspace: (package.name for package in workspace.packages))


def tags(incomplete: str) -> list[str]:
    return _offer(incomplete, lambda workspace: (tag.name for unit in workspace.units for tag in unit.tags))


def _offer(incomplete: str, names: Callable[["Workspace"], Iterable[str]]) -> list[str]:
    from semrel.git.repository import Repository
    from semrel.workspace.opening import open_workspace

    try:
        with Repository(Path()) as repository:
            found = dict.fromkeys(names(open_workspace(repository)))
    except SemrelError:
        return []
    # A shell may evaluate what it is offered, so only harmless names are.
    return [
        name
        for name in found
        if name.startswith(incomplete) and all(c.isalnum() or c in "@/._+-" for c in name)
    ]
