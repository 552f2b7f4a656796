"""Characters as JavaScript sees them. Python's `\\d`, `\\s`, `isdigit` and `strip` all accept other ones."""

from __future__ import annotations

TYPE_CHECKING = False  # Importing `typing` or `re` would take longer than importing this whole package.
if TYPE_CHECKING:
    from re import Pattern

SPACES = (
    " \t\n\v\f\r\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u2028\u2029\u202f\u205f\u3000\ufeff"
)
DIGITS = "0123456789"
IDENTIFIER_CHARACTERS = DIGITS + "-abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

# No group repeats possessively: before Python 3.11.5 such a repeat could match wrongly.
NUMBER = "(?:0|[1-9][0-9]*)"
IDENTIFIER = f"(?:[0-9]*+[A-Za-z-][0-9A-Za-z-]*+|{NUMBER})"
PRERELEASE = rf"{IDENTIFIER}(?:\.{IDENTIFIER})*"
DOTTED = r"[0-9A-Za-z-]++(?:\.[0-9A-Za-z-]++)*"

_compiled: dict[str, Pattern[str]] = {}


def pattern(source: str) -> Pattern[str]:
    """One of the library's own regular expressions, compiled on first use."""
    if source not in _compiled:
        import re

        _compiled[source] = re.compile(source)
    return _compiled[source]


def is_number(text: str) -> bool:
    return text.isdigit() and text.isascii()
