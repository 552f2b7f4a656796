"""The plain comparisons that every range is reduced to, and the versions that they allow."""

from __future__ import annotations

from ._edges import BOTTOM, TOP, Span, first_prerelease, release_from, successor
from ._keys import PRERELEASE, Key, spell
from ._sets import VersionSet, from_spans

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import TypeAlias

Bound: TypeAlias = "tuple[str, Key]"  # The operator is <, <=, >, >=, or empty for equality.
Clause: TypeAlias = "tuple[Bound, ...]"  # A version must meet all the bounds, if there are any.

NOTHING: Bound = ("<", BOTTOM)


def spell_bound(bound: Bound) -> str:
    return bound[0] + spell(bound[1])


def span_of(clause: Clause) -> Span:
    """The interval of versions that meet every bound."""
    low, high = BOTTOM, TOP
    for operator, key in clause:
        if "<" not in operator:
            low = max(low, successor(key) if operator == ">" else key)
        if ">" not in operator:
            high = min(high, key if operator == "<" else successor(key))
    return low, high


def allowed(clauses: Iterable[Clause], include_prerelease: bool) -> VersionSet:
    """npm's rule: a clause allows a prerelease only if it names a prerelease with the same numbers."""
    whole: list[Span] = []
    named: list[Span] = []
    for clause in clauses:
        low, high = span_of(clause)
        whole.append((low, high))
        for _, key in clause:
            if key[3] == PRERELEASE:
                named.append((max(low, first_prerelease(key)), min(high, release_from(key))))
    return from_spans(whole if include_prerelease else named, whole)
