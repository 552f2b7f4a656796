"""Sets of sort keys, stored as their edges: the sorted keys at which membership flips.

`(a, b, c, d)` contains the keys from `a` up to but not including `b`, and from `c` up to `d`.
"""

from __future__ import annotations

from bisect import bisect_right

from ._keys import MAX_NUMBER, NUMERIC, PRERELEASE, RELEASE, Key

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import TypeAlias

Edges: TypeAlias = "tuple[Key, ...]"
Span: TypeAlias = "tuple[Key, Key]"

_DASH_ZERO = (PRERELEASE, NUMERIC, 0)
BOTTOM: Key = (0, 0, 0, *_DASH_ZERO)
TOP: Key = (MAX_NUMBER + 1, 0, 0, RELEASE)  # Above every version.


def first_prerelease(key: Key) -> Key:
    """The lowest version with the same three numbers."""
    return key[:3] + _DASH_ZERO


def successor(key: Key) -> Key:
    """The very next version: none lies between 1.2.3 and 1.2.4-0, or between 1.2.3-a and 1.2.3-a.0."""
    if key[3] == PRERELEASE:
        return (*key, NUMERIC, 0)
    major, minor, patch, _ = key
    if patch < MAX_NUMBER:
        return (major, minor, patch + 1, *_DASH_ZERO)
    if minor < MAX_NUMBER:
        return (major, minor + 1, 0, *_DASH_ZERO)
    return (major + 1, 0, 0, *_DASH_ZERO) if major < MAX_NUMBER else TOP


def release_from(key: Key) -> Key:
    """The lowest release at or above the key."""
    return (key[0], key[1], key[2], RELEASE)


def prerelease_from(key: Key) -> Key:
    """The lowest prerelease at or above the key."""
    return key if key[3] == PRERELEASE or key == TOP else successor(key)


def spans(edges: Edges) -> Iterator[Span]:
    return zip(edges[::2], edges[1::2], strict=True)


def merged(pieces: Iterable[Span]) -> Edges:
    """The union of spans, which may be empty, overlap or touch."""
    edges: list[Key] = []
    for low, high in sorted(pieces):
        if low >= high:
            continue
        if edges and low <= edges[-1]:
            edges[-1] = max(edges[-1], high)
        else:
            edges += low, high
    return tuple(edges)


def combined(left: Edges, right: Edges, keep: Callable[[int, int], int]) -> Edges:
    """The keys for which `keep(is in left, is in right)` is true."""
    edges: list[Key] = []
    for key in sorted(left + right):
        if keep(bisect_right(left, key) & 1, bisect_right(right, key) & 1) != len(edges) & 1:
            edges.append(key)
    return tuple(edges)
