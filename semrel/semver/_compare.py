"""node-semver's functions that compare versions."""

from __future__ import annotations

from ._errors import SemverError
from ._keys import NUMERIC, WORD, Key, order
from ._sorting import build_key
from ._text import is_number
from ._version import Version, key_of

# The results of `compare` that make each operator true.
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
    return order(build_key(left, loose), build_key(right, loose))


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


def _identifier_key(text: str) -> Key:
    digits = text.lstrip("0")  # Compared as text, since int() refuses very long numbers.
    return (NUMERIC, len(digits), digits) if is_number(text) else (WORD, text)
