"""Shortens a range without changing which versions of a given list it allows."""

from __future__ import annotations

from ._bounds import NOTHING, spell_bound
from ._range import RangeLike, range_of
from ._version import Version

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


def simplify_range(
    versions: Iterable[str | Version],
    range: RangeLike,
    *,
    loose: bool = False,
    include_prerelease: bool = False,
) -> str:
    """A range that allows the same items of the list: a shorter one if it finds one, or else the original."""
    parsed = range_of(range, loose, include_prerelease)
    listed = sorted({Version(version, loose=parsed.loose) for version in versions})
    wanted = [version in parsed for version in listed]
    candidate = " || ".join(_spell_run(listed, first, last) for first, last in _runs(wanted))
    candidate = candidate or spell_bound(NOTHING)
    original = range if isinstance(range, str) else parsed.raw
    if len(candidate) >= len(original):
        return original
    # A run with prereleases of several versions cannot be written with two bounds.
    check = range_of(candidate, parsed.loose, parsed.include_prerelease)
    return candidate if wanted == [version in check for version in listed] else original


def _runs(wanted: list[bool]) -> Iterable[tuple[int, int]]:
    """The first and last index of each unbroken run of True."""
    flips = [
        at
        for at, pair in enumerate(zip([False, *wanted], [*wanted, False], strict=True))
        if pair[0] != pair[1]
    ]
    return zip(flips[::2], (end - 1 for end in flips[1::2]), strict=True)


def _spell_run(listed: list[Version], first: int, last: int) -> str:
    low, high = listed[first].version, listed[last].version
    if last == len(listed) - 1:
        return "*" if first == 0 else f">={low}"
    if first == last:
        return low
    return f"<={high}" if first == 0 else f"{low} - {high}"
