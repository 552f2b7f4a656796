"""Dependency ranges, read and rewritten in each ecosystem's own dialect."""

from importlib import import_module
from typing import Protocol, cast

Name = str  # A module of this package, such as "npm".


class RangeError(ValueError):
    """A range that its package manager rejects. The message is the reason, and names the faulty part."""


class Constraint(Protocol):
    """The set of versions that a range admits. `other` is always of the same family of dialects."""

    def admits(self, version: str) -> bool | None:
        """Whether a locked or sibling version satisfies the range; None if the version is unreadable."""

    def is_empty(self) -> bool: ...

    def overlaps(self, other: "Constraint") -> bool: ...

    def example(self) -> str | None:
        """A plain-looking version that the range admits."""

    def example_outside(self, other: "Constraint") -> str | None:
        """A version that this range admits and the other does not."""


class Dialect(Protocol):
    def parse(self, text: str) -> Constraint | None:
        """None for a requirement that is no range, or is of an unknown kind. Raises RangeError."""

    def raised(self, text: str, version: str) -> str | None:
        """The text rewritten to admit the version; None if that would take a guess."""


def dialect(name: Name) -> Dialect:
    """A dialect is a module of this package, imported when it is first asked for."""
    return cast(Dialect, import_module(f"{__name__}.{name}"))
