"""node-semver's functions on ranges. Each answer comes from the range's VersionSet."""

from __future__ import annotations

from ._errors import InvalidRange, SemverError
from ._range import RangeLike, range_of
from ._sets import VersionSet
from ._version import Version, key_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from ._sorting import Item


def satisfies(
    version: str | Version, range: RangeLike, *, loose: bool = False, include_prerelease: bool = False
) -> bool:
    """Whether the range allows the version. False if either is invalid."""
    try:
        return range_of(range, loose, include_prerelease).test(version)
    except InvalidRange:
        return False


def valid_range(range: object, *, loose: bool = False, include_prerelease: bool = False) -> str | None:
    """The range in primitive comparators, or None if it is invalid."""
    try:
        return str(range_of(range, loose, include_prerelease))  # type: ignore[arg-type]
    except InvalidRange:
        return None


def to_comparators(
    range: RangeLike, *, loose: bool = False, include_prerelease: bool = False
) -> list[list[str]]:
    """The alternatives, each as the text of its comparators."""
    return [list(map(str, clause)) for clause in range_of(range, loose, include_prerelease).set]


def max_satisfying(
    versions: Iterable[Item], range: RangeLike, *, loose: bool = False, include_prerelease: bool = False
) -> Item | None:
    """The highest item that the range allows, or None."""
    found = _satisfying(versions, range, loose, include_prerelease)
    return max(found, key=lambda version: key_of(version, loose=True), default=None)


def min_satisfying(
    versions: Iterable[Item], range: RangeLike, *, loose: bool = False, include_prerelease: bool = False
) -> Item | None:
    """The lowest item that the range allows, or None."""
    found = _satisfying(versions, range, loose, include_prerelease)
    return min(found, key=lambda version: key_of(version, loose=True), default=None)


def _satisfying(
    versions: Iterable[Item], range: RangeLike, loose: bool, include_prerelease: bool
) -> Iterable[Item]:
    try:
        return filter(range_of(range, loose, include_prerelease).test, versions)
    except InvalidRange:
        return ()


def min_version(range: RangeLike, *, loose: bool = False, include_prerelease: bool = False) -> Version | None:
    """The lowest version that the range allows, or None if it allows none."""
    return range_of(range, loose, include_prerelease).versions.min_version()


def outside(
    version: str | Version,
    range: RangeLike,
    hilo: str,
    *,
    loose: bool = False,
    include_prerelease: bool = False,
) -> bool:
    """Whether the version is above (`>`) or below (`<`) every version that the range allows."""
    if hilo not in ("<", ">"):
        raise SemverError(hilo, "the direction is not '<' or '>'")
    parsed = range_of(range, loose, include_prerelease)
    point = Version(version, loose=parsed.loose)
    low, high = (point, None) if hilo == ">" else (None, point)
    return not parsed.versions & VersionSet.between(low, high, include_high=True, prereleases=True)


def gtr(
    version: str | Version, range: RangeLike, *, loose: bool = False, include_prerelease: bool = False
) -> bool:
    """Whether the version is above every version that the range allows."""
    return outside(version, range, ">", loose=loose, include_prerelease=include_prerelease)


def ltr(
    version: str | Version, range: RangeLike, *, loose: bool = False, include_prerelease: bool = False
) -> bool:
    """Whether the version is below every version that the range allows."""
    return outside(version, range, "<", loose=loose, include_prerelease=include_prerelease)


def intersects(
    left: RangeLike, right: RangeLike, *, loose: bool = False, include_prerelease: bool = False
) -> bool:
    """Whether some version satisfies both ranges."""
    return range_of(left, loose, include_prerelease).intersects(range_of(right, loose, include_prerelease))


def subset(
    inner: RangeLike, outer: RangeLike, *, loose: bool = False, include_prerelease: bool = False
) -> bool:
    """Whether every version that satisfies `inner` satisfies `outer`."""
    return (
        range_of(inner, loose, include_prerelease).versions
        <= range_of(outer, loose, include_prerelease).versions
    )
