"""The range in a `jsr:` specifier: one caret, tilde, exact or partial version, with npm's meaning."""

import re

from semrel.dialects import RangeError, raising
from semrel.dialects.semver_set import SemverSet
from semrel.dialects.syntax import reader
from semrel.semver import InvalidRange, Range, Version

_NUMBER = r"(?:[xX*]|0|[1-9][0-9]*)"
_WORDS = r"[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*"
_RANGE = re.compile(rf"[\^~]?{_NUMBER}(?:\.{_NUMBER}(?:\.{_NUMBER}(?:-{_WORDS})?(?:\+{_WORDS})?)?)?")


@reader
def parse(text: str) -> SemverSet | None:
    if not _RANGE.fullmatch(text):
        if re.fullmatch(r"[A-Za-z][\w.-]*", text):  # A tag, such as `latest`.
            return None
        raise RangeError(f"{text!r} is not one version, with ^ or ~ at most, as in ^1.2.3")
    try:
        return SemverSet(Range(text).versions, Version)
    except InvalidRange:  # Deno allows versions that SemVer or our limits do not.
        return None


def raised(text: str, version: str) -> str | None:
    return raising.raised(text, version, raising.Style(parse, partial_is_wildcard=True))


def as_locked(text: str) -> str:
    """The range as Deno writes it in deno.lock: the shortest way to say it, with a tilde if that will do."""
    match = re.fullmatch(r"([\^~]?)([0-9]+(?:\.[0-9]+){0,2})(?:\.[xX*])*([-+].*)?", text)
    if match is None:
        return "*" if re.fullmatch(r"[\^~]?[xX*](\.[xX*])*", text) else text
    operator, numbers, suffix = match[1], match[2].split("."), match[3] or ""
    if not operator:
        return match[2] + suffix
    leading = next((place for place, number in enumerate(numbers, 1) if number != "0"), len(numbers))
    fixed = leading if operator == "^" else min(len(numbers), 2)
    if fixed < 3 and not suffix and set(numbers[fixed:]) <= {"0"}:
        return ".".join(numbers[:fixed])
    return ("~" if fixed == 2 else "^") + ".".join([*numbers, "0", "0"][:3]) + suffix
