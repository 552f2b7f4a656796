"""node-semver's functions that read or change one version."""

from ._errors import InvalidIncrement, InvalidVersion
from ._increment import PLACES, RELEASE_TYPES, incremented
from ._keys import RELEASE, spell
from ._text import SPACES
from ._version import Version, key_of, parse


def valid(version: object, *, loose: bool = False) -> str | None:
    """The strict spelling without build metadata, or None."""
    parsed = parse(version, loose=loose)
    return parsed.version if parsed else None


def clean(version: str | Version, *, loose: bool = False) -> str | None:
    """Like `valid`, after dropping spaces and any leading `=` and `v`."""
    return valid(unprefixed(version) if isinstance(version, str) else version, loose=loose)


def unprefixed(text: str) -> str:
    return text.strip(SPACES).lstrip("=v")


def major(version: str | Version, *, loose: bool = False) -> int:
    """The first number."""
    return Version(version, loose=loose).major


def minor(version: str | Version, *, loose: bool = False) -> int:
    """The second number."""
    return Version(version, loose=loose).minor


def patch(version: str | Version, *, loose: bool = False) -> int:
    """The third number."""
    return Version(version, loose=loose).patch


def prerelease(version: str | Version, *, loose: bool = False) -> list[int | str] | None:
    """The prerelease identifiers, or None for a release or an invalid version."""
    parsed = parse(version, loose=loose)
    return list(parsed.prerelease) if parsed and parsed.prerelease else None


def inc(
    version: str | Version,
    level: str,
    preid: str | None = None,
    identifier_base: int = 0,
    *,
    loose: bool = False,
) -> str | None:
    """The next version, or None. A new prerelease counts from the base: 0, 1 or False (no number)."""
    try:
        return incremented(key_of(version, loose), level, preid, identifier_base, loose)
    except (InvalidVersion, InvalidIncrement):
        return None


def truncate(version: str | Version, level: str, *, loose: bool = False) -> str | None:
    """The version without the parts below `level`, or None if either is invalid."""
    parsed = parse(version, loose=loose)
    if not parsed or level not in RELEASE_TYPES:
        return None
    if level not in PLACES:
        return parsed.version
    kept = parsed.sort_key[: PLACES[level] + 1]
    return spell((*(*kept, 0, 0)[:3], RELEASE))


def diff(left: str | Version, right: str | Version, *, loose: bool = False) -> str | None:
    """The release type that separates two versions, or None if they are equal."""
    low, high = sorted((Version(left, loose=loose), Version(right, loose=loose)))
    if low == high:
        return None
    changed = next((name for name, at in PLACES.items() if low.sort_key[at] != high.sort_key[at]), None)
    if high.prerelease:
        return f"pre{changed or 'release'}"
    if low.prerelease and low.minor == low.patch == 0:
        return "major"
    return changed or ("patch" if low.patch else "minor")
