"""Maven's requirements: a bare version, which is only a preference, or intervals as in `(,1.0],[1.2,)`."""

import re
from functools import reduce
from operator import or_
from typing import Any

from semrel.dialects import RangeError
from semrel.dialects.maven_intervals import (
    LONGEST_VERSION,
    Interval,
    admits,
    interval,
    neighbours,
    raised_interval,
)
from semrel.dialects.maven_order import sort_key
from semrel.dialects.ordered_set import Order, OrderedSet
from semrel.dialects.syntax import reader

_INTERVAL = re.compile(r"([\[(][^\])]*[\])])\s*,?\s*")


def _key(version: str) -> Any:
    return sort_key(version) if 0 < len(version) <= LONGEST_VERSION else None


ORDER = Order(_key, neighbours)


@reader
def parse(text: str) -> OrderedSet | None:
    text = text.strip()
    if "${" in text or text in ("", "LATEST", "RELEASE"):
        return None
    if text[0] in "[(":
        return reduce(or_, (one.versions(ORDER) for one in _intervals(text)))
    return OrderedSet(ORDER, ORDER.everything().edges, (text,))


def raised(text: str, version: str) -> str | None:
    admitted = admits(text, version, parse)
    if admitted is None:
        return None
    if text.lstrip()[0] not in "[(":
        return text.replace(text.strip(), version)
    *others, last = _INTERVAL.finditer(text)
    if not others:
        return raised_interval(text, version, parse)
    if admitted:
        return text
    added = raised_interval(last[1], version, parse)
    widened = f"{text[: last.end(1)]},{added}"
    return widened if added and admits(widened, version, parse) else None


def _intervals(text: str) -> list[Interval]:
    found: list[Interval] = []
    while text:
        written = _INTERVAL.match(text)
        if not written:
            raise RangeError(f"{text!r} is not closed" if text[0] in "[(" else f"{text!r} is no interval")
        one = interval(written[1])
        if one.versions(ORDER).is_empty():
            raise RangeError(f"no version lies in {written[1]!r}")
        if found and found[-1].high and not (one.low and sort_key(one.low) >= sort_key(found[-1].high)):
            raise RangeError(f"{written[1]!r} does not start above the interval before it")
        found.append(one)
        text = text[written.end() :]
    return found
