"""Intervals such as `[1.0,2.0)`, which Maven and Gradle share."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from semrel.dialects import Constraint, RangeError
from semrel.dialects.ordered_set import Order, OrderedSet
from semrel.dialects.syntax import dotted, following, padded

LONGEST_VERSION = 256

_NUMBERS = r"[0-9]{1,32}(?:\.[0-9]{1,32})*"


class Interval(NamedTuple):
    """A bound that is left out is empty."""

    low: str
    high: str
    has_low: bool
    has_high: bool

    def versions(self, order: Order) -> OrderedSet:
        versions = order.everything()
        if self.low:
            versions &= order.compared(">=" if self.has_low else ">", self.low)
        if self.high:
            versions &= order.compared("<=" if self.has_high else "<", self.high)
        return versions


def interval(text: str) -> Interval:
    """`text` starts and ends with a bracket."""
    low, comma, high = (part.strip() for part in text[1:-1].partition(","))
    has_low, has_high = text[0] == "[", text[-1] == "]"
    if "," in high:
        raise RangeError(f"{text!r} has more than two bounds")
    if max(len(low), len(high)) > LONGEST_VERSION:
        raise RangeError(f"a version is longer than {LONGEST_VERSION} characters")
    if not comma and not (low and has_low and has_high):
        raise RangeError(f"{text!r} needs two bounds, or one version between [ and ]")
    return Interval(low, high if comma else low, has_low, has_high)


def neighbours(bound: str) -> Iterator[str]:
    if written := re.match(_NUMBERS, bound):
        numbers = tuple(map(int, written[0].split(".")))
        above = [following(numbers, length) for length in (3, 2, 1, len(numbers) + 1)]
        below = [(*numbers[:place], number - 1) for place, number in enumerate(numbers) if number]
        yield from (dotted(padded(near, max(3, len(near)))) for near in (numbers, *above, *below))
        yield from (written[0], f"{written[0]}-alpha-1", f"{bound}.1", f"{bound}-1")


def raised_interval(text: str, version: str, parse: Callable[[str], Constraint | None]) -> str | None:
    """The floor moves to the version, and the ceiling only if it must."""
    shape = re.fullmatch(r"(\s*)[\[(\]](\s*)([^\s,]*)(\s*,\s*)([^\s,\[\])]*)(\s*)([\[\])]\s*)", text)
    if not shape:
        return re.sub(r"[^\s\[\]]+", version, text)
    indent, gap, low, comma, high, last_gap, closing = shape.groups()
    start = f"{indent}[{gap}{version}{comma}" if low else text[: shape.start(5)]
    moved = version if closing[0] == "]" else _ceiling(high, version)
    # 2.0-rc1 sorts below `2.0)`, but that ceiling was written to keep all of 2 out.
    release = re.match(_NUMBERS, version)
    for ceiling in (high, moved):
        new = start + ceiling + last_gap + closing
        if admits(new, version, parse) and admits(new, release[0] if release else version, parse):
            return new
    return new if admits(new, version, parse) else None


def admits(text: str, version: str, parse: Callable[[str], Constraint | None]) -> bool | None:
    try:
        constraint = parse(text)
    except RangeError:
        return None
    return constraint.admits(version) if constraint else None


def _ceiling(high: str, version: str) -> str:
    """`2.0)` moves to the version's next major, `1.3)` to its next minor, and so on."""
    old, new = re.match(_NUMBERS, high), re.match(_NUMBERS, version)
    if not (old and new):
        return high
    numbers = [int(number) for number in old[0].split(".")]
    step = max((place for place, number in enumerate(numbers, 1) if number), default=1)
    above = following(tuple(map(int, new[0].split("."))), step)
    return dotted(padded(above, len(numbers))) + high[old.end() :]
