"""Narrows an npm range to sver's grammar."""

from semrel.semver import Comparator, InvalidRange, Range, Version, inc

from ._values import SemverRange


def convert_range(range: str) -> SemverRange:
    """The nearest range in sver's grammar, which favours the highest versions. Invalid text becomes a tag."""
    try:
        alternatives = Range(range).set
    except InvalidRange:
        return SemverRange(range)
    if SemverRange.is_valid(range):
        return SemverRange(range)
    best, *others = map(_convert, alternatives)
    for other in others:
        if not best.contains(other) and (other.contains(best) or other.gt(best)):
            best = other
    return best


def _convert(comparators: tuple[Comparator, ...]) -> SemverRange:
    bounds = [(each.semver, each.operator) for each in comparators if each.semver]
    if exact := [version for version, sign in bounds if not sign]:
        return SemverRange(str(exact[0]))
    lows = [(version, sign == ">") for version, sign in bounds if ">" in sign]
    highs = [(version, sign == "<=") for version, sign in bounds if "<" in sign]
    if lows and highs and max(lows)[0] > min(highs)[0]:
        return SemverRange(str(max(lows)[0]))
    first = _first_line(*max(lows)) if lows else SemverRange("*")
    last = _last_line(*min(highs)) if highs else first
    return first.intersect(last) or last


def _first_line(low: Version, excluded: bool) -> SemverRange:
    if not excluded:
        return SemverRange(f"^{low}")
    return SemverRange(f"^{low}.1" if low.prerelease else f"^{inc(low, 'patch')}")


def _last_line(high: Version, included: bool) -> SemverRange:
    """The last minor line before `high`, or the last major line where `high` starts a new one."""
    if included:
        return SemverRange(str(high))
    if high.patch or high.major == high.minor == 0:
        return SemverRange(f"~{high.major}.{high.minor}.0")
    if high.minor:
        return SemverRange(f"~{high.major}.{high.minor - 1}.0")
    return SemverRange("0" if high.major == 1 else f"^{high.major - 1}.0.0")
