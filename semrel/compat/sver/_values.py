"""Semver and SemverRange."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Self

from semrel.semver import InvalidVersion
from semrel.semver._keys import MAX_LENGTH, PRERELEASE, Key, make_key, order
from semrel.semver._text import DOTTED, NUMBER, pattern

_VERSION = rf"({NUMBER})\.({NUMBER})\.({NUMBER})(?:-({DOTTED}))?(\+{DOTTED})?"
_SHORT_RANGE = rf"([~^]?)({NUMBER})(?:\.({NUMBER}))?"
_TAG = -1  # In place of the major number, so that tags sort below versions.

# A range's type is how many numbers it keeps fixed.
WILDCARD, MAJOR, STABLE, EXACT = range(4)
_TYPE_NAMES = ("wildcard", "major", "stable", "exact")


class _Ordered:
    """The comparisons that both classes have, as methods and as operators."""

    __slots__ = ("_key",)
    _key: Key

    def __init__(self, text: str | Self) -> None:
        raise NotImplementedError

    @classmethod
    def compare(cls, left: str | Self, right: str | Self) -> int:
        """-1, 0 or 1, as `left` is below, equal to or above `right`."""
        return order(cls(left)._key, cls(right)._key)

    def gt(self, other: str | Self) -> bool:
        return self.compare(self, other) > 0

    def lt(self, other: str | Self) -> bool:
        return self.compare(self, other) < 0

    def eq(self, other: str | Self) -> bool:
        return self.compare(self, other) == 0

    def to_string(self) -> str:
        return str(self)

    def __lt__(self, other: Self) -> bool:
        return self._key < other._key if isinstance(other, type(self)) else NotImplemented

    def __le__(self, other: Self) -> bool:
        return self._key <= other._key if isinstance(other, type(self)) else NotImplemented

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, type(self)) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"


class Semver(_Ordered):
    """A version, or else a tag. The parts that it lacks are None."""

    __slots__ = ("_text",)
    _text: str

    def __init__(self, text: str | Semver) -> None:
        if isinstance(text, Semver):
            self._key, self._text = text._key, text._text
        elif not isinstance(text, str):
            raise InvalidVersion(text, f"expected a string, not {type(text).__name__}")
        elif len(text) <= MAX_LENGTH and (found := pattern(_VERSION).fullmatch(text)):
            pre = found[4].split(".") if found[4] else None
            self._key, self._text = make_key(map(int, found.groups()[:3]), pre), text
        else:
            self._key, self._text = (_TAG, text), text

    @staticmethod
    def is_valid(version: str) -> bool:
        """Whether the text is a version, not a tag."""
        return Semver(version).tag is None

    @property
    def tag(self) -> str | None:
        return self._text if self._key[0] == _TAG else None

    @property
    def major(self) -> int | None:
        return self._key[0] if self.tag is None else None

    @property
    def minor(self) -> int | None:
        return self._key[1] if self.tag is None else None

    @property
    def patch(self) -> int | None:
        return self._key[2] if self.tag is None else None

    @property
    def pre(self) -> list[str] | None:
        if self.tag is not None or self._key[3] != PRERELEASE:
            return None
        pre = self._text.partition("+")[0].partition("-")[2]
        return pre.split(".") if pre else []

    @property
    def build(self) -> str | None:
        """The build metadata, with its `+`."""
        return self._text[self._text.index("+") :] if self.tag is None and "+" in self._text else None

    def matches(self, range: str | SemverRange, unstable: bool = False) -> bool:
        return SemverRange(range).has(self, unstable)

    def __str__(self) -> str:
        return self._text


def _line_start(major: int, minor: int) -> Semver:
    """Where a short range such as `1.2` starts: below even the prereleases of 1.2.0."""
    start = Semver(f"{major}.{minor}.0")
    start._key, start._text = make_key((major, minor, 0), ()), f"{start}-"
    return start


class SemverRange(_Ordered):
    """`*`, `1`, `1.2`, `^1.2.3`, `~1.2.3`, or an exact version or tag."""

    __slots__ = ("_type", "_version")
    _type: int
    _version: Semver | None

    def __init__(self, text: str | SemverRange) -> None:
        self._set(*((text._type, text._version) if isinstance(text, SemverRange) else _read_range(text)))

    def _set(self, type: int, version: Semver | None) -> None:
        self._type, self._version = type, version
        self._key = (False, version._key, type) if version else (True,)

    @staticmethod
    def match(range: str | SemverRange, version: str | Semver, unstable: bool = False) -> bool:
        return SemverRange(range).has(version, unstable)

    @staticmethod
    def is_valid(range: str) -> bool:
        """Whether the text is in this grammar, not a tag."""
        version = SemverRange(range).version
        return version is None or version.tag is None

    @property
    def type(self) -> str:
        """`wildcard`, `major`, `stable` or `exact`."""
        return _TYPE_NAMES[self._type]

    @property
    def version(self) -> Semver | None:
        """Where the range starts. None for the wildcard."""
        return self._version

    @property
    def is_wildcard(self) -> bool:
        return self._type == WILDCARD

    @property
    def is_major(self) -> bool:
        return self._type == MAJOR

    @property
    def is_stable(self) -> bool:
        return self._type == STABLE

    @property
    def is_exact(self) -> bool:
        return self._type == EXACT

    def has(self, version: str | Semver, unstable: bool = False) -> bool:
        """Without `unstable`, a prerelease matches only a range that starts at one of the same numbers."""
        if self._version is None:
            return True
        key, start = Semver(version)._key, self._version._key
        if self._type == EXACT:
            return key == start
        if key[: self._type] != start[: self._type] or key < start:
            return False
        return unstable or key[3] != PRERELEASE or key[:4] == start[:4]

    __contains__ = has

    def contains(self, other: str | SemverRange) -> bool:
        """Whether the other range lies wholly within this one, unstable versions included."""
        inner = SemverRange(other)
        return self._type <= inner._type and (inner._version is None or self.has(inner._version, True))

    def intersect(self, other: str | SemverRange) -> SemverRange | None:
        """The range that both have in common, if there is one."""
        narrow, wide = sorted((self, SemverRange(other)), key=lambda range: -range._type)
        if narrow._version is None or wide._version is None:
            return narrow
        start = max(narrow._version, wide._version)
        if not (narrow.has(start, True) and wide.has(start, True)):
            return None
        common = SemverRange(narrow)
        common._set(narrow._type, start)
        return common

    def best_match(self, versions: Iterable[str | Semver], unstable: bool = False) -> Semver | None:
        """The highest version that matches. Even the wildcard passes over prereleases, unless `unstable`."""
        found = (version for version in map(Semver, versions) if self.has(version, unstable))
        if self.is_wildcard and not unstable:
            found = (version for version in found if version.pre is None)
        return max(found, default=None)

    def __str__(self) -> str:
        version = self._version
        if version is None:
            return "*"
        if version.pre != []:
            return {MAJOR: "^", STABLE: "~", EXACT: ""}[self._type] + str(version)
        short = f"{version.major}.{version.minor}"
        return short if self._type == STABLE else "0" if short == "0.0" else f"^{short}"


def _read_range(text: str) -> tuple[int, Semver | None]:
    whole = Semver(text)
    if text in ("", "*"):
        return WILDCARD, None
    if len(text) <= MAX_LENGTH and (short := pattern(_SHORT_RANGE).fullmatch(text)):
        sign, major, minor = short.groups("")
        fixes_minor = minor and (sign != "^" or major == "0")
        return STABLE if fixes_minor else MAJOR, _line_start(int(major), int(minor or 0))
    start = Semver(text[1:])
    if text[0] not in "^~" or start.tag is not None:
        return EXACT, whole
    if text[0] == "~":
        return STABLE, start
    return MAJOR if start.major else STABLE if start.minor else EXACT, start
