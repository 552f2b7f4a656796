"""Reads the text of a version into its sort key."""

from ._errors import InvalidVersion, quoted
from ._keys import MAX_LENGTH, MAX_NUMBER, NUMERIC, PRERELEASE, RELEASE, WORD, Key
from ._text import DIGITS, DOTTED, IDENTIFIER_CHARACTERS, SPACES, is_number, pattern

# One look-up both checks and converts a number, in a third of the time that int() takes.
SMALL_NUMBERS = {str(number): number for number in range(1000)}

PARTS = ("major", "minor", "patch")
_LOOSE = rf"([0-9]+)\.([0-9]++)\.([0-9]+)(?:-?({DOTTED}))?(\+{DOTTED})?"
_LOOSE_PREFIX = "v=" + SPACES
_DOTTED_CHARACTERS = IDENTIFIER_CHARACTERS + "."


class Fault(Exception):
    """Why a piece of text was refused. Whoever knows the whole text turns it into a public error."""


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
    core, hyphen, prerelease = text.partition("-")
    try:
        major, minor, patch = core.split(".")
        numbers = SMALL_NUMBERS[major], SMALL_NUMBERS[minor], SMALL_NUMBERS[patch]
    except (KeyError, ValueError):
        numbers = _core_numbers(core)
    key = numbers + (prerelease_key(prerelease) if hyphen else (RELEASE,))
    if plus:
        _identifiers(build, "build metadata")
    return key


def _core_numbers(core: str) -> tuple[int, int, int]:
    parts = core.split(".")
    numbers = [read_number(part, name) for part, name in zip(parts, PARTS, strict=False)]
    if len(parts) < 3:
        raise Fault(f"the {PARTS[len(parts)]} number is missing")
    if len(parts) > 3:
        raise Fault("unexpected '.' after the patch number")
    return numbers[0], numbers[1], numbers[2]


def read_number(text: str, name: str) -> int:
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
