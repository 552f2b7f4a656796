"""A group with one version, of which a release moves only the members that have changed."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from semrel.ecosystems.model import Package, Project
from semrel.ecosystems.schemes import Number


class Forced(NamedTuple):
    """Globs for the members that move even if unchanged. Not `always` if only some scripts say so."""

    names: Sequence[str]
    reason: str
    always: bool


class ChangedOnly(Protocol):
    """The settings of the tool that releases the group."""

    members: Sequence[Package]

    @property
    def forced(self) -> Forced | None: ...

    def counts(self, path: str) -> bool:
        """Whether a change to this file is a change to its member."""


class ManagedProject(Project):
    changed_only: ChangedOnly | None = None


def is_breaking(old: Number, new: Number) -> bool:
    """Whether the first number that is not zero has changed: 1.2 to 2.0, or 0.3 to 0.4."""
    length = next((position for position, number in enumerate(old.release, 1) if number), len(old.release))
    return old.release[:length] != new.release[:length]
