"""Cargo's version requirements."""

import re
from typing import NamedTuple

from semrel.dialects import RangeError, raising
from semrel.dialects.semver_set import SemverSet, above, ordered, span, spelled
from semrel.dialects.syntax import Comparison, caret_length, comparisons, reader
from semrel.semver import InvalidVersion, Version, VersionSet

_OPERATORS = ("^", "~", "=", "<", "<=", ">", ">=")
_WILDCARDS = ("*", "x", "X")
_RELEASES = VersionSet.everything()


class _Comparator(NamedTuple):
    operator: str
    numbers: tuple[int, ...]
    version: Version  # the numbers filled with zeros, and the prerelease


@reader
def parse(text: str) -> SemverSet | None:
    if text.strip() in _WILDCARDS:
        return SemverSet(_RELEASES, Version)
    if "|" in text:
        raise RangeError("Cargo has no alternatives, so || cannot be used")
    if re.search(r"[0-9]{16}|[^,]{250}", text.strip()):  # Cargo allows larger and longer versions than we do.
        return None
    comparators = [_comparator(part) for part in text.split(",")]
    # A prerelease is admitted only if a comparator names a prerelease with the same numbers.
    named = [VersionSet.prereleases_of(one.version) for one in comparators if one.version.prerelease]
    versions = _RELEASES.union(*named)
    for comparator in comparators:
        versions &= _matches(comparator)
    return SemverSet(versions, Version)


def raised(text: str, version: str) -> str | None:
    return raising.raised(text, version, raising.Style(parse))


def _comparator(text: str) -> _Comparator:
    comparison, *others = comparisons(text, _OPERATORS)
    if others:
        raise RangeError(f"a comma is missing before {str(others[0])!r}")
    core = re.split(r"[-+]", comparison.operand)[0]
    suffix = comparison.operand[len(core) :]
    parts = core.split(".")
    given = _given(parts, comparison)
    if core.startswith("v"):
        raise comparison.fault("unexpected 'v' before the version")
    try:
        version = Version(".".join(given + ["0"] * (3 - len(given))) + suffix)
    except InvalidVersion as error:
        raise comparison.fault(error.reason) from None
    if suffix and len(given) < 3:
        raise comparison.fault("a prerelease or build needs all three numbers")
    operator = comparison.operator or ("^" if given == parts else "=")
    return _Comparator(operator, (version.major, version.minor, version.patch)[: len(given)], version)


def _given(parts: list[str], comparison: Comparison) -> list[str]:
    """The parts before any wildcard."""
    given = [part for part in parts if part not in _WILDCARDS]
    if parts[0] in _WILDCARDS:
        raise comparison.fault("a wildcard for the major number must be the whole requirement")
    if len(parts) > 3:
        raise comparison.fault("more than three numbers")
    if given != parts[: len(given)]:
        raise comparison.fault("a number follows a wildcard")
    return given


def _matches(comparator: _Comparator) -> VersionSet:
    operator, numbers, version = comparator
    whole = len(numbers) == 3
    low = str(version) if whole else spelled(numbers, "-0")
    if operator == "^":
        return span(low, above(numbers, caret_length(numbers)))
    if whole:
        return span(low, above(numbers, 2)) if operator == "~" else ordered(operator, low)
    # A partial version equals its releases; its prereleases are neither equal to it, below nor above.
    high = above(numbers, len(numbers))
    equal = VersionSet() if operator in ("<", ">") else span(low, high) & _RELEASES
    if "<" in operator:
        return equal | span(None, low)
    return equal | span(high, None) if ">" in operator else equal
