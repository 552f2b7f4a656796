"""node-semver's functions that compare and sort versions."""

from __future__ import annotations

from ._errors import SemverError
from ._keys import NUMERIC, WORD, Key, identifiers_key, order
from ._text import is_number
from ._version import Version, key_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import TypeVar

    Item = TypeVar("Item", bound=str | Version)

# The results of `compare` for which each operator holds.
OUTCOMES = {
    "": (0,),
    "=": (0,),
    "==": (0,),
    "!=": (-1, 1),
    ">": (1,),
    ">=": (0, 1),
    "<": (-1,),
    "<=": (-1, 0),
}

_BUILD = NUMERIC - 1  # Sorts before a further prerelease identifier.


def compare(left: str | Version, right: str | Version, *, loose: bool = False) -> int:
    """-1, 0 or 1, as `left` is below, equal to or above `right`. Build metadata is ignored."""
    return order(key_of(left, loose), key_of(right, loose))


def rcompare(left: str | Version, right: str | Version, *, loose: bool = False) -> int:
    """The reverse of `compare`."""
    return -compare(left, right, loose=loose)


def compare_loose(left: str | Version, right: str | Version) -> int:
    """`compare` in loose mode."""
    return compare(left, right, loose=True)


def compare_build(left: str | Version, right: str | Version, *, loose: bool = False) -> int:
    """Like `compare`, but build metadata breaks a tie."""
    return order(_build_key(left, loose), _build_key(right, loose))


def compare_identifiers(left: int | str, right: int | str) -> int:
    """Compares two prerelease identifiers: numbers by value, and below words."""
    return order(_identifier_key(str(left)), _identifier_key(str(right)))


def rcompare_identifiers(left: int | str, right: int | str) -> int:
    """The reverse of `compare_identifiers`."""
    return -compare_identifiers(left, right)


def gt(left: str | Version, right: str | Version, *, loose: bool = False) -> bool:
    """`left > right`"""
    return key_of(left, loose) > key_of(right, loose)


def gte(left: str | Version, right: str | Version, *, loose: bool = False) -> bool:
    """`left >= right`"""
    return key_of(left, loose) >= key_of(right, loose)


def lt(left: str | Version, right: str | Version, *, loose: bool = False) -> bool:
    """`left < right`"""
    return key_of(left, loose) < key_of(right, loose)


def lte(left: str | Version, right: str | Version, *, loose: bool = False) -> bool:
    """`left <= right`"""
    return key_of(left, loose) <= key_of(right, loose)


def eq(left: str | Version, right: str | Version, *, loose: bool = False) -> bool:
    """`left == right`, however each is spelled."""
    return key_of(left, loose) == key_of(right, loose)


def neq(left: str | Version, right: str | Version, *, loose: bool = False) -> bool:
    """`left != right`, however each is spelled."""
    return key_of(left, loose) != key_of(right, loose)


def cmp(left: str | Version, operator: str, right: str | Version, *, loose: bool = False) -> bool:
    """Applies an operator that is given as text. `===` and `!==` compare the spelling."""
    if operator in ("===", "!=="):
        first, second = (side.version if isinstance(side, Version) else side for side in (left, right))
        return (first == second) == (operator == "===")
    if operator not in OUTCOMES:
        raise SemverError(operator, "the operator is not one of =, ==, !=, >, >=, <, <=, === or !==")
    return compare(left, right, loose=loose) in OUTCOMES[operator]


def sort(versions: Iterable[Item], *, loose: bool = False) -> list[Item]:
    """A new list of the same items, lowest first, in the order of `compare_build`."""
    return sorted(versions, key=lambda version: _build_key(version, loose))


def rsort(versions: Iterable[Item], *, loose: bool = False) -> list[Item]:
    """Like `sort`, highest first."""
    return sorted(versions, key=lambda version: _build_key(version, loose), reverse=True)


def _build_key(version: str | Version, loose: bool) -> Key:
    if "+" not in str(version):
        return key_of(version, loose)
    parsed = Version(version, loose=loose)
    return (*parsed.sort_key, _BUILD, *identifiers_key(parsed.build))


def _identifier_key(text: str) -> Key:
    digits = text.lstrip("0")  # Compared as text, since int() refuses very long numbers.
    return (NUMERIC, len(digits), digits) if is_number(text) else (WORD, text)
