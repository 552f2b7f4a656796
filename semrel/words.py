"""Phrases that messages share."""

from collections.abc import Collection

_LISTED = 5


def listed(names: Collection[str]) -> str:
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(sorted(names)[:_LISTED]) + more


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def nearest(word: str, known: Collection[str]) -> str:
    """A sentence that suggests what was meant."""
    from difflib import get_close_matches

    close = get_close_matches(word, known, n=1)
    listed = ", ".join(sorted(known)[:30]) + (", ..." if len(known) > 30 else "")
    return f"Did you mean {close[0]}?" if close else f"Choose from: {listed}."
