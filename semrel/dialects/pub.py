"""The version constraints of Dart's pub, in whose order a build counts: 1.2.3 < 1.2.3+1 < 1.2.3+2."""

import re
from collections.abc import Iterator
from typing import Any

from semrel.dialects import RangeError, raising
from semrel.dialects.ordered_set import Order, OrderedSet
from semrel.dialects.syntax import Comparison, comparisons, dotted, following, padded, reader

_OPERATORS = ("^", "<", "<=", ">", ">=")
_WORDS = r"[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*"
_VERSION = re.compile(rf"([0-9]+)\.([0-9]+)\.([0-9]+)(?:-({_WORDS}))?(?:\+({_WORDS}))?")
_LOWEST = "0.0.0-0"
_LONGEST = 256


def key(version: str) -> tuple[Any, ...] | None:
    """The three numbers, whether it is stable, the prerelease and the build."""
    match = _VERSION.fullmatch(version) if len(version) <= _LONGEST else None
    if match is None:
        return None
    return (*map(int, match.groups()[:3]), not match[4], _words(match[4]), _words(match[5]))


def _words(text: str | None) -> tuple[tuple[bool, int | str], ...]:
    return (
        tuple((False, int(word)) if word.isdigit() else (True, word) for word in text.split("."))
        if text
        else ()
    )


def _numbers(version: str) -> tuple[int, ...]:
    return (key(version) or ())[:3]


def _next(version: str) -> str:
    """No version lies between this one and the result."""
    return f"{version}.0" if "+" in version else f"{version}+0"


def _near(version: str) -> Iterator[str]:
    numbers = _numbers(version)
    yield from map(dotted, (numbers, padded(following(numbers, 3), 3)))


_ORDER = Order(key, _near)


@reader
def parse(text: str) -> OrderedSet:
    versions = _ORDER.compared(">=", _LOWEST)
    limits = [] if text.strip() == "any" else _comparisons(text)
    floors = [operand for operator, operand in limits if operator.startswith(">")]
    for limit in limits:
        low, high = _span(limit, floors)
        versions &= _ORDER.compared(">=", low)
        if high:
            versions &= _ORDER.compared("<", high)
    return versions


def raised(text: str, version: str) -> str | None:
    style = raising.Style(parse)
    new = raising.raised(text, version, style)
    # A pin must name the build too.
    return version if new is None and key(text.strip()) and key(version) else new


def _comparisons(text: str) -> list[Comparison]:
    if found := re.search(r"[,|]", text):
        raise RangeError(f"pub has no {found[0]!r}; comparisons are joined by spaces, and all must be met")
    limits = comparisons(re.sub(r"(?<=[0-9A-Za-z])(?=[<>])", " ", text), _OPERATORS)
    for limit in limits:
        if key(limit.operand) is None:
            raise RangeError(f"{limit.operand!r} is not a version with three numbers")
        if limit.operator == "^" and len(limits) > 1:
            raise RangeError(f"{str(limit)!r} cannot be combined with another comparison")
    return limits


def _span(limit: Comparison, floors: list[str]) -> tuple[str, str | None]:
    """The first version that the comparison allows, and the first above that which it does not."""
    operator, version = limit
    if operator == "^":
        numbers = _numbers(version)
        return version, dotted(padded(following(numbers, 1 if numbers[0] else 2), 3)) + "-0"
    return {
        "": (version, _next(version)),
        ">=": (version, None),
        ">": (_next(version), None),
        "<=": (_LOWEST, _next(version)),
        "<": (_LOWEST, _ceiling(version, floors)),
    }[operator]


def _ceiling(version: str, floors: list[str]) -> str:
    """`<2.0.0` keeps out the prereleases of 2.0.0 too, unless the range starts at one of them."""
    plain = not re.search(r"[-+]", version)
    starts_within = any(
        "-" in floor.partition("+")[0] and _numbers(floor) == _numbers(version) for floor in floors
    )
    return f"{version}-0" if plain and not starts_within else version
