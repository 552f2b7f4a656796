"""The Version value."""

from __future__ import annotations

from ._errors import InvalidIncrement, InvalidVersion
from ._increment import incremented
from ._keys import Key, identifiers_key, order, spell, with_build
from ._version_syntax import common_key, read_version

SEMVER_SPEC_VERSION = "2.0.0"


class Version:
    """An immutable semantic version. Order, equality and hash ignore build metadata."""

    __slots__ = ("_build_key", "_key", "_text")
    __match_args__ = ("major", "minor", "patch", "prerelease", "build")
    _build_key: Key
    _key: Key
    _text: str

    def __init__(self, text: str | Version, *, loose: bool = False) -> None:
        if isinstance(text, str) and (key := common_key(text)):
            self._key, self._build_key, self._text = key, key, text
        else:
            key, text = (text._key, text._text) if isinstance(text, Version) else read_version(text, loose)
            self._key, self._build_key, self._text = key, with_build(key, text), text

    @property
    def major(self) -> int:
        number: int = self._key[0]
        return number

    @property
    def minor(self) -> int:
        number: int = self._key[1]
        return number

    @property
    def patch(self) -> int:
        number: int = self._key[2]
        return number

    @property
    def prerelease(self) -> tuple[int | str, ...]:
        """The identifiers after `-`, such as `("rc", 1)`. Empty for a release."""
        return self._key[5::2]

    @property
    def build(self) -> tuple[str, ...]:
        """The identifiers after `+`."""
        build = self._text.partition("+")[2]
        return tuple(build.split(".")) if build else ()

    @property
    def version(self) -> str:
        """The text without build metadata. `str()` keeps it."""
        return self._text.partition("+")[0]

    @property
    def sort_key(self) -> Key:
        """A plain tuple that orders as the version does. Only its order is promised, not its layout."""
        return self._key

    def compare(self, other: str | Version) -> int:
        """-1, 0 or 1, as this version is below, equal to or above the other."""
        return order(self._key, key_of(other))

    def compare_main(self, other: str | Version) -> int:
        """Compares the three numbers alone."""
        return order(self._key[:3], key_of(other)[:3])

    def compare_pre(self, other: str | Version) -> int:
        """Compares the prereleases alone."""
        return order(self._key[3:], key_of(other)[3:])

    def compare_build(self, other: str | Version) -> int:
        """Compares the build metadata alone."""
        return order(identifiers_key(self.build), identifiers_key(Version(other).build))

    def inc(self, level: str, preid: str | None = None, identifier_base: int = 0) -> Version:
        """The next version. Where the function `inc` gives None, this raises InvalidIncrement."""
        try:
            return Version(incremented(self._key, level, preid, identifier_base, loose=False))
        except InvalidVersion as error:
            raise InvalidIncrement(self._text, f"the result is invalid: {error.reason}") from None

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Version({self._text!r})"

    def __reduce__(self) -> tuple[type[Version], tuple[str]]:
        return type(self), (self._text,)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Version) else NotImplemented

    def __lt__(self, other: Version) -> bool:
        try:  # Quicker than isinstance, and sorted() calls this one.
            return self._key < other._key
        except AttributeError:
            return NotImplemented

    def __le__(self, other: Version) -> bool:
        return self._key <= other._key if isinstance(other, Version) else NotImplemented

    def __gt__(self, other: Version) -> bool:
        return self._key > other._key if isinstance(other, Version) else NotImplemented

    def __ge__(self, other: Version) -> bool:
        return self._key >= other._key if isinstance(other, Version) else NotImplemented


SemVer = Version
_blank = object.__new__


def parse(version: object, *, loose: bool = False) -> Version | None:
    """The Version, or None if there is none. `Version(text)` says why instead."""
    if not isinstance(version, str):
        return version if isinstance(version, Version) else None
    if key := common_key(version):
        build_key = key
    else:
        try:
            key, version = read_version(version, loose)
        except InvalidVersion:
            return None
        build_key = with_build(key, version)
    parsed = _blank(Version)
    parsed._key, parsed._build_key, parsed._text = key, build_key, version
    return parsed


def from_key(key: Key) -> Version:
    version = _blank(Version)
    version._key, version._build_key, version._text = key, key, spell(key)
    return version


def key_of(version: str | Version, loose: bool = False) -> Key:
    """The sort key, without the cost of making a Version."""
    if isinstance(version, str):
        return common_key(version) or read_version(version, loose)[0]
    return version._key if isinstance(version, Version) else read_version(version, loose)[0]
