"""Versions as changelog headings spell them, in any ecosystem."""

import re
from typing import NamedTuple

_SPELLINGS = {"alpha": "a", "beta": "b", "dev": ""}  # dev sorts before the others


class VersionKey(NamedTuple):
    """Sorts as versions do, and is equal for 1.3.0-rc.1 and 1.3.0rc1, or for 1.3 and 1.3.0."""

    release: tuple[int, ...]
    is_final: bool
    rest: tuple[tuple[str, int], ...]


def version_key(version: str) -> VersionKey:
    match = re.match(r"v?([\d.]*\d|)(.*)", version.lower())
    assert match
    numbers = [int(part[:100]) for part in match[1].split(".") if part]
    while numbers and not numbers[-1]:
        numbers.pop()
    parts = re.findall(r"\d{1,100}|[a-z]+|\+", match[2])
    rest = tuple(("", int(part)) if part.isdigit() else (_SPELLINGS.get(part, part), -1) for part in parts)
    return VersionKey(tuple(numbers), not parts or parts[0] in ("+", "post", "final"), rest)
