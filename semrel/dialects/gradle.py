"""Gradle's requirements: a least version, a strict `1.2!!`, a prefix as in `1.+`, or one interval."""

import re
from typing import Any

from semrel.dialects import RangeError
from semrel.dialects.maven_intervals import LONGEST_VERSION, admits, interval, neighbours, raised_interval
from semrel.dialects.ordered_set import Order, OrderedSet
from semrel.dialects.syntax import dotted, following, padded, reader

_STAGES = {"dev": -1, "rc": 1, "snapshot": 2, "final": 3, "ga": 4, "release": 5, "sp": 6}
_WORD, _END, _NUMBER = range(3)
_PREFIX = r"((?:[0-9]{1,32}\.){0,32})\+"
_LOWEST = "-dev"


def sort_key(text: str) -> tuple[Any, ...]:
    """A further word lowers a version and a further number raises it: 1.3-rc < 1.3 < 1.3.0."""
    parts = re.findall(r"([0-9]+)|([^0-9._+-]+)", text)
    return (*((_NUMBER, int(number)) if number else _word(word) for number, word in parts), (_END,))


def _word(word: str) -> tuple[int, int, str]:
    stage = _STAGES.get(word.lower(), 0)
    return _WORD, stage, "" if stage else word


def _key(version: str) -> Any:
    return sort_key(version) if 0 < len(version) <= LONGEST_VERSION else None


ORDER = Order(_key, neighbours)


@reader
def parse(text: str) -> OrderedSet | None:
    text, strict, _ = text.strip().partition("!!")
    if not text or "$" in text or text.startswith("latest."):
        return None
    if text[0] in "[(]":
        if len(text) < 2 or text[-1] not in "[)]":
            raise RangeError(f"{text!r} is not closed")
        if len(re.findall(r"[\[\]()]", text)) > 2:
            raise RangeError("Gradle takes only one interval")
        one = interval(text)
        # A ceiling that is left out takes its prereleases with it.
        return one._replace(high=one.high + _LOWEST if one.high and not one.has_high else one.high).versions(
            ORDER
        )
    if prefix := re.fullmatch(_PREFIX, text):
        return _starting_with(prefix[1].removesuffix("."))
    if text.endswith("+") or _key(text) is None:
        return None
    return ORDER.compared("=" if strict else ">=", text)


def raised(text: str, version: str) -> str | None:
    if admits(text, version, parse) is None:
        return None
    written, strict, preferred = text.strip().partition("!!")
    new: str | None = version
    if written[0] in "[(]":
        new = raised_interval(written, version, parse)
    elif written.endswith("+"):
        numbers = re.findall(r"[0-9]+", re.split(r"[^0-9.]", version)[0])
        new = "".join(f"{number}." for number in padded(tuple(map(int, numbers)), written.count("."))) + "+"
    return new + strict + (preferred and version) if new and admits(new, version, parse) else None


def _starting_with(numbers: str) -> OrderedSet:
    if not numbers:
        return ORDER.everything()
    parts = tuple(map(int, numbers.split(".")))
    above = dotted(following(parts, len(parts)))
    return ORDER.compared(">", numbers) & ORDER.compared("<", above + _LOWEST)
