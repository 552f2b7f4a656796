"""The interface of npm's `semver-parser`: the SemVer 2.0.0 grammar, with an optional `v`."""

import re
from typing import NamedTuple

from semrel.semver import InvalidVersion
from semrel.semver._keys import MAX_NUMBER, Key, make_key, order
from semrel.semver._text import DOTTED, NUMBER, PRERELEASE, pattern

__all__ = ["ParsedSemver", "compare_semver", "is_valid_semver", "parse_semver", "promises"]

_VERSION = rf"([vV]?)({NUMBER}\.{NUMBER}\.{NUMBER})(?:-({PRERELEASE}))?(?:\+({DOTTED}))?"


class ParsedSemver(NamedTuple):
    """`version` is the text as it was given. A part that is absent is None."""

    version: str
    matches: bool
    major: int | None = None
    minor: int | None = None
    patch: int | None = None
    pre: list[int | str] | None = None
    build: list[int | str] | None = None


class _NotText(InvalidVersion, TypeError):
    """A TypeError as in the original, and a ValueError as everywhere else in this library."""


def parse_semver(version: str, strict: bool = False) -> ParsedSemver:
    """The parts of a version. `strict` refuses a leading `v`."""
    found = _match(version, strict)
    if not found:
        return ParsedSemver(version, matches=False)
    major, minor, patch = _numbers(found)
    return ParsedSemver(
        version, True, major, minor, patch, _parts(found[3], version), _parts(found[4], version)
    )


def is_valid_semver(version: str, strict: bool = False) -> bool:
    """Whether the text follows the grammar."""
    return _match(version, strict) is not None


def compare_semver(version: str, base: str, strict: bool = False) -> int:
    """-1, 0 or 1, as `version` is below, equal to or above `base`."""
    left, right = _required(version, strict), _required(base, strict)
    return order(_numbers(left), _numbers(right)) or order(_prerelease_key(left), _prerelease_key(right))


class promises:
    """The same three functions, to be awaited."""

    @staticmethod
    async def parse_semver(version: str, strict: bool = False) -> ParsedSemver:
        return parse_semver(version, strict)

    @staticmethod
    async def is_valid_semver(version: str, strict: bool = False) -> bool:
        return is_valid_semver(version, strict)

    @staticmethod
    async def compare_semver(version: str, base: str, strict: bool = False) -> int:
        return compare_semver(version, base, strict)


def _match(version: str, strict: bool) -> re.Match[str] | None:
    if not isinstance(version, str):
        raise _NotText(version, f"expected a string, not {type(version).__name__}")
    found = pattern(_VERSION).fullmatch(version)
    return None if found and strict and found[1] else found


def _number(text: str, version: str) -> int:
    if len(text) > 16 or int(text) > MAX_NUMBER:
        raise InvalidVersion(version, f"a number is above {MAX_NUMBER}")
    return int(text)


def _parts(text: str | None, version: str) -> list[int | str] | None:
    if text is None:
        return None
    return [_number(part, version) if pattern(NUMBER).fullmatch(part) else part for part in text.split(".")]


def _required(version: str, strict: bool) -> re.Match[str]:
    if found := _match(version, strict):
        return found
    raise InvalidVersion(version, "it does not follow the SemVer 2.0.0 grammar")


def _numbers(found: re.Match[str]) -> Key:
    return tuple(_number(part, found.string) for part in found[2].split("."))


def _prerelease_key(found: re.Match[str]) -> Key:
    pre = _parts(found[3], found.string)
    return make_key((), None if pre is None else map(str, pre))
