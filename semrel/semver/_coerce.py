"""Finds a version in any text."""

from __future__ import annotations

from ._text import pattern
from ._version import Version, parse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from re import Match, Pattern

# Each repeat stops where the result could no longer be a version, which keeps the search linear.
_NUMBERS = r"(?<![0-9])([0-9]{1,16})(?:\.([0-9]{1,16}))?(?:\.([0-9]{1,16}))?"
_IDENTIFIER = "(?:[0-9]{0,256}+[A-Za-z-][0-9A-Za-z-]{0,250}|0|[1-9][0-9]{0,256})"
_BUILD = "[0-9A-Za-z-]{1,250}"
_SUFFIXES = rf"(-{_IDENTIFIER}(?:\.{_IDENTIFIER}){{0,128}})?(\+{_BUILD}(?:\.{_BUILD}){{0,128}})?"
_END = r"(?:[^0-9]|\Z)"


def coerce(
    text: object, *, loose: bool = False, include_prerelease: bool = False, rtl: bool = False
) -> Version | None:
    """The first version-like part of the text, or with `rtl` the last. Missing numbers are zero."""
    if isinstance(text, Version):
        return text
    if isinstance(text, bool) or not isinstance(text, str | int | float):
        return None
    finder = pattern(_NUMBERS + (_SUFFIXES if include_prerelease else "") + _END)
    found = _rightmost(finder, str(text)) if rtl else finder.search(str(text))
    if not found:
        return None
    major, minor, patch, *suffixes = found.groups("")
    return parse(f"{major}.{minor or 0}.{patch or 0}{''.join(suffixes)}", loose=loose)


def _rightmost(finder: Pattern[str], text: str) -> Match[str] | None:
    """The last match that is not merely the tail of the one before it."""
    best = found = finder.search(text)
    while best and found and best.end() < len(text):
        found = finder.search(text, found.end(1))
        if found and found.end() != best.end():
            best = found
    return best
