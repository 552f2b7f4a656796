"""A constraint on semantic versions, over the set algebra of `semrel.semver`."""

from collections.abc import Callable
from typing import cast

from semrel.dialects import Constraint
from semrel.dialects.syntax import dotted, following, padded
from semrel.semver import InvalidVersion, Version, VersionSet


class SemverSet:
    """`read` is how the package manager reads a version. It raises InvalidVersion."""

    __slots__ = ("read", "versions")

    def __init__(self, versions: VersionSet, read: Callable[[str], Version]) -> None:
        self.versions = versions
        self.read = read

    def admits(self, version: str) -> bool | None:
        try:
            return self.read(version) in self.versions
        except InvalidVersion:
            return None

    def is_empty(self) -> bool:
        return self.versions.is_empty

    def overlaps(self, other: Constraint) -> bool:
        return not (self.versions & cast(SemverSet, other).versions).is_empty

    def example(self) -> str | None:
        return _example(self.versions)

    def example_outside(self, other: Constraint) -> str | None:
        return _example(self.versions - cast(SemverSet, other).versions)


def _example(versions: VersionSet) -> str | None:
    version = versions.example()
    return None if version is None else str(version)


def spelled(numbers: tuple[int, ...], suffix: str = "") -> str:
    return dotted(padded(numbers, 3)) + suffix


def above(numbers: tuple[int, ...], fixed: int) -> str:
    """The lowest version above all those that start with the first `fixed` numbers."""
    return spelled(following(numbers, fixed), "-0")


def span(low: str | None, high: str | None) -> VersionSet:
    """Every version, prereleases too, from `low` up to but not including `high`."""
    return VersionSet.between(low, high, prereleases=True)


def ordered(operator: str, version: str) -> VersionSet:
    """Every version, prereleases too, that is =, <, <=, > or >= the given one."""
    return VersionSet.between(
        None if "<" in operator else version,
        None if ">" in operator else version,
        include_low=operator != ">",
        include_high=operator != "<",
        prereleases=True,
    )
