"""Versions of node-semver 1.x: three numbers, then perhaps a build number, then perhaps a tag."""

from __future__ import annotations

import re

from semrel.semver import SemverError
from semrel.semver._keys import MAX_LENGTH, Key, order
from semrel.semver._text import SPACES, pattern

# A tag is nearly any text. It cannot continue a number, nor contain the operators of ranges.
SUFFIX = rf"(?:-([0-9]++)-?)?((?![0-9.])[^{SPACES}<>=|]++)?"
_VERSION = rf"[{SPACES}]*+[v=]*+[{SPACES}]*+(([0-9]++)\.([0-9]++)\.([0-9]++){SUFFIX})[{SPACES}]*+"
_LEVELS = ("major", "minor", "patch", "build")


def _match(version: object) -> re.Match[str] | None:
    fits = isinstance(version, str) and len(version) <= MAX_LENGTH
    return pattern(_VERSION).fullmatch(str(version)) if fits else None


def sort_key(version: object) -> Key | None:
    found = _match(version)
    if not found:
        return None
    _, major, minor, patch, build, tag = found.groups("")
    return int(major), int(minor), int(patch), int(build or -1), not tag, tag


def valid(version: object) -> str | None:
    """The version without spaces and a leading `v` or `=`, or None."""
    found = _match(version)
    return found[1] if found else None


clean = valid


def inc(version: str, release: str) -> str | None:
    """The next `major`, `minor`, `patch` or `build`, without the tag. None if either argument is invalid."""
    found = _match(version)
    if not found or release not in _LEVELS:
        return None
    parts = found.groups("")[1:5]
    at = _LEVELS.index(release)
    raised = [*parts[:at], str(int(parts[at] or 0) + 1), *(part and "0" for part in parts[at + 1 :])]
    return ".".join(raised[:3]) + (raised[3] and f"-{raised[3]}")


def _order(left: str, right: str) -> int | None:
    first, second = sort_key(left), sort_key(right)
    return order(first, second) if first and second else None


def compare(left: str, right: str) -> int:
    """-1, 0 or 1, as `left` is below, equal to or above `right`. -1 if either is invalid."""
    result = _order(left, right)
    return -1 if result is None else result


def rcompare(left: str, right: str) -> int:
    """The reverse of `compare`."""
    return compare(right, left)


def gt(left: str, right: str) -> bool:
    """`left > right`. False if either is invalid."""
    return _order(left, right) == 1


def lt(left: str, right: str) -> bool:
    """`left < right`. False if either is invalid."""
    return _order(left, right) == -1


def eq(left: str, right: str) -> bool:
    """`left == right`, however each is spelled. False if either is invalid."""
    return _order(left, right) == 0


def gte(left: str, right: str) -> bool:
    """The opposite of `lt`."""
    return not lt(left, right)


def lte(left: str, right: str) -> bool:
    """The opposite of `gt`."""
    return not gt(left, right)


def neq(left: str, right: str) -> bool:
    """The opposite of `eq`."""
    return not eq(left, right)


_OPERATORS = {">": gt, ">=": gte, "<": lt, "<=": lte, "==": eq, "!=": neq}


def cmp(left: str, operator: str, right: str) -> bool:
    """Applies an operator that is given as text. `===` and `!==` compare the spelling."""
    if operator in ("===", "!=="):
        return (left == right) == (operator == "===")
    if operator not in _OPERATORS:
        raise SemverError(operator, "the operator is not one of ==, !=, >, >=, <, <=, === or !==")
    return _OPERATORS[operator](left, right)
