"""Maven's order of versions, as a sort key."""

import re
from functools import lru_cache
from typing import Any

_STAGES = ("alpha", "beta", "milestone", "rc", "snapshot", "", "sp")
_RELEASE = _STAGES.index("")
_ALIASES = {"ga": "", "final": "", "release": "", "cr": "rc"}
_LETTERS = {"a": "alpha", "b": "beta", "m": "milestone"}  # Only directly before a number.
_WORD, _DASH, _NUMBER = range(3)

Item = int | str


@lru_cache(1024)
def sort_key(text: str) -> tuple[Any, ...]:
    """Each item is led by whether the rest of the version lowers or raises what came before it.

    That is how Maven compares with a shorter version. Where its own comparisons form a circle, as those
    of `1`, `1-sp` and `1.0.rc.1` do, this also breaks the circle.
    """
    key: list[tuple[Any, ...]] = [(0,)]
    effect = 0
    for items in reversed(_groups(text.lower())):
        while items and items[-1] in (0, ""):
            items.pop()
        for item in reversed(items):
            if isinstance(item, int):
                effect = 1 if item else effect
                key.append((effect, _NUMBER, item))
            else:
                stage = _STAGES.index(item) if item in _STAGES else len(_STAGES)
                effect = effect if stage == _RELEASE else 1 if stage > _RELEASE else -1
                key.append((effect, _WORD, stage, item))
        if len(key) > 1:
            key.append((effect, _DASH))
    return tuple(reversed(key))


def _groups(text: str) -> list[list[Item]]:
    """A group starts at a dash, between a number and a word, and at a word that no dot or dash follows."""
    groups: list[list[Item]] = [[]]
    for found in re.finditer(r"(?s)(?=.)(?:([0-9]+)|([^0-9.-]+))?([.-]?)", text):
        number, word, separator = found.groups()
        if word and not separator:
            word = _LETTERS.get(word, word) if found.end() < len(text) else word
            groups += [[]] if groups[-1] else []
        groups[-1].append(_ALIASES.get(word, word) if word else int(number or 0))
        if separator != ".":
            groups.append([])
    return groups
