"""The subjects of reverts, and the subjects that they quote."""

import re

from semrel.notes.headers import without_prefixes
from semrel.notes.pull_titles import without_pull_number

_REVERT = re.compile(r"(?i:(revert)(?:\([^()]*\))?!?: +[\"']?|(revert) [\"']|reapply \")")


def is_revert(title: str) -> bool:
    lower = title.lower()
    return ("revert" in lower or "reapply" in lower) and bool(_REVERT.match(without_prefixes(title)))


def undone_title(title: str) -> str:
    """The title that a revert quotes; "" if this is no revert."""
    if not (is_revert(title) and (match := _REVERT.match(title := without_prefixes(title)))):
        return ""
    quoted, quote = title[match.end() :], match[0][-1]
    quoted = quoted.rsplit(quote, 1)[0] if quote in "\"'" else without_pull_number(quoted)
    return quoted if match.lastindex else f'Revert "{quoted}"'


def original_title(title: str) -> tuple[str, bool]:
    """The title inside any depth of reverts, and whether they leave it undone."""
    title = without_prefixes(title)
    at, undone, quotes = 0, False, 0
    while match := _REVERT.match(title, at):
        at, undone, quotes = match.end(), undone != bool(match.lastindex), quotes + match[0].endswith('"')
    return title[at:].rsplit('"', quotes)[0], undone
