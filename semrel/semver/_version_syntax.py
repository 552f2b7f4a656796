"""Reads the text of a version into its sort key."""

from __future__ import annotations

from ._errors import InvalidVersion, quoted
from ._keys import MAX_LENGTH, MAX_NUMBER, NUMERIC, PRERELEASE, RELEASE, WORD, Key
from ._text import DIGITS, DOTTED, IDENTIFIER_CHARACTERS, SPACES, is_number, pattern

# One look-up both checks and converts a number. The table reaches the years of calendar versions.
_SMALL = {str(number): number for number in range(2100)}

_LOOSE = rf"([0-9]+)\.([0-9]++)\.([0-9]+)(?:-?({DOTTED}))?(\+{DOTTED})?"
_LOOSE_PREFIX = "v=" + SPACES
_DOTTED_CHARACTERS = IDENTIFIER_CHARACTERS + "."


class Fault(Exception):
    """Why a piece of text was refused. A caller that has the whole text turns it into a public error."""


def common_key(text: str) -> Key | None:
    """A short cut for the usual spellings, such as `1.2.3` and `1.2.3-rc.1`. None if it does not apply."""
    try:
        major, minor, rest = text.split(".", 2)
        if rest in _SMALL:
            return _SMALL[major], _SMALL[minor], _SMALL[rest], RELEASE
        if "+" in rest:
            return None
        patch, _, prerelease = rest.partition("-")
        key: Key = _SMALL[major], _SMALL[minor], _SMALL[patch], PRERELEASE
    except (KeyError, ValueError):
        return None
    if len(text) > MAX_LENGTH or not text.isascii():
        return None
    for identifier in prerelease.split("."):
        if identifier in _SMALL:
            key += NUMERIC, _SMALL[identifier]
        elif identifier.isalnum() and not identifier.isdigit():
            key += WORD, identifier
        elif identifier.isdigit() and identifier[0] != "0":
            key += NUMERIC, int(identifier)
        else:
            return None
    return key


def read_version(text: object, loose: bool) -> tuple[Key, str]:
    """The sort key, and the strict spelling with any build metadata."""
    if not isinstance(text, str):
        raise InvalidVersion(text, f"expected a string, not {type(text).__name__}")
    if len(text) > MAX_LENGTH:
        raise InvalidVersion(text, f"longer than {MAX_LENGTH} characters")
    spelling = _tightened(text) if loose else text.strip(SPACES).removeprefix("v")
    try:
        return _strict_key(spelling), spelling
    except Fault as fault:
        raise InvalidVersion(text, str(fault)) from None


def _tightened(text: str) -> str:
    """The strict spelling of a loose version. Anything else is left for the strict reader to explain."""
    text = text.lstrip(_LOOSE_PREFIX).rstrip(SPACES)
    found = pattern(_LOOSE).fullmatch(text)
    if not found:
        return text
    major, minor, patch, prerelease, build = found.groups("")
    if prerelease:
        parts = (str(int(part)) if part.isdigit() else part for part in prerelease.split("."))
        prerelease = "-" + ".".join(parts)
    return f"{int(major)}.{int(minor)}.{int(patch)}{prerelease}{build}"


def _strict_key(text: str) -> Key:
    text, plus, build = text.partition("+")
    key = common_key(text)
    if not key:
        core, hyphen, prerelease = text.partition("-")
        key = _core_numbers(core) + (prerelease_key(prerelease) if hyphen else (RELEASE,))
    if plus:
        _identifiers(build, "build metadata")
    return key


def _core_numbers(core: str) -> Key:
    parts = core.split(".")
    major, minor, patch = parts if len(parts) == 3 else [*parts, "", ""][:3]
    numbers = read_number(major, "major"), read_number(minor, "minor"), read_number(patch, "patch")
    if len(parts) > 3:
        raise Fault("unexpected '.' after the patch number")
    return numbers


def read_number(text: str, name: str) -> int:
    if text in _SMALL:
        return _SMALL[text]
    if not text:
        raise Fault(f"the {name} number is missing")
    if not is_number(text):
        raise Fault(f"unexpected {text.lstrip(DIGITS)[0]!r} in the {name} number")
    if text[0] == "0" and text != "0":
        raise Fault(f"leading zero in the {name} number")
    if len(text) > 16 or (number := int(text)) > MAX_NUMBER:
        raise Fault(f"the {name} number is above {MAX_NUMBER}")
    return number


def prerelease_key(text: str) -> Key:
    key: Key = (PRERELEASE,)
    for identifier in _identifiers(text, "prerelease"):
        if not identifier.isdigit():
            key += (WORD, identifier)
        elif identifier[0] != "0" or identifier == "0":
            key += (NUMERIC, int(identifier))
        else:
            raise Fault(f"leading zero in the prerelease identifier {quoted(identifier)}")
    return key


def _identifiers(text: str, place: str) -> list[str]:
    if stray := text.lstrip(_DOTTED_CHARACTERS):
        raise Fault(f"unexpected {stray[0]!r} in the {place}")
    identifiers = text.split(".")
    if "" in identifiers:
        raise Fault(f"empty identifier in the {place}")
    return identifiers
