"""A constraint on versions in an order other than SemVer's, over the same algebra of edges."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, cast

from semrel.dialects import Constraint
from semrel.semver._edges import Edges, combined

# An edge is (1, key, side), where the side is just before or just after the version with that key.
_BOTTOM, _TOP = (0,), (2,)
_BEFORE, _AFTER = 0, 1


class Order(NamedTuple):
    """`key` sorts a version, and is None for a text that is none. `near` gives a bound's neighbours."""

    key: Callable[[str], Any]
    near: Callable[[str], Iterable[str]]

    def everything(self) -> "OrderedSet":
        return OrderedSet(self, (_BOTTOM, _TOP), ())

    def compared(self, operator: str, version: str) -> "OrderedSet":
        """Every version that is =, !=, <, <=, > or >= the given one."""
        key = self.key(version)
        before, after = (1, key, _BEFORE), (1, key, _AFTER)
        edges: dict[str, Edges] = {
            "=": (before, after),
            "!=": (_BOTTOM, before, after, _TOP),
            "<": (_BOTTOM, before),
            "<=": (_BOTTOM, after),
            ">": (after, _TOP),
            ">=": (before, _TOP),
        }
        return OrderedSet(self, edges[operator], (version,))


class OrderedSet:
    """`bounds` are the versions that the range names: every example is one of them or a neighbour."""

    __slots__ = ("bounds", "edges", "order")

    def __init__(self, order: Order, edges: Edges, bounds: tuple[str, ...]) -> None:
        self.order = order
        self.edges = edges
        self.bounds = bounds

    def __and__(self, other: "OrderedSet") -> "OrderedSet":
        return self._combine(other, int.__and__)

    def __or__(self, other: "OrderedSet") -> "OrderedSet":
        return self._combine(other, int.__or__)

    def __sub__(self, other: "OrderedSet") -> "OrderedSet":
        return self._combine(other, int.__gt__)

    def admits(self, version: str) -> bool | None:
        key = self.order.key(version)
        return None if key is None else bisect_right(self.edges, (1, key, _BEFORE)) & 1 == 1

    def is_empty(self) -> bool:
        return not self.edges

    def overlaps(self, other: Constraint) -> bool:
        return not (self & cast(OrderedSet, other)).is_empty()

    def example(self) -> str | None:
        """The one with the fewest signs that a release lacks."""
        bounds = (*self.bounds, "1.0.0")
        near = (version for bound in bounds for version in (bound, *self.order.near(bound)))
        return min(filter(self.admits, near), key=_oddness, default=None)

    def example_outside(self, other: Constraint) -> str | None:
        return (self - cast(OrderedSet, other)).example()

    def _combine(self, other: "OrderedSet", keep: Callable[[int, int], int]) -> "OrderedSet":
        return OrderedSet(self.order, combined(self.edges, other.edges, keep), self.bounds + other.bounds)


def _oddness(version: str) -> tuple[bool, bool]:
    return bool(version.strip("0123456789.")), version.count(".") > 2
