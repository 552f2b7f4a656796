"""NuGet's requirements: a floor such as `1.2` or `1.*`, or one interval such as `[1.0,2.0)`."""

import re
from collections.abc import Iterator
from typing import Any

from semrel.dialects import RangeError, nuget_order
from semrel.dialects.maven_intervals import Interval, admits, interval, neighbours, raised_interval
from semrel.dialects.ordered_set import Order, OrderedSet
from semrel.dialects.syntax import reader

_FLOATING = re.compile(r"(?P<numbers>(?:[0-9]+\.){0,3}[0-9]*\*|[0-9.]+)(?:-(?P<labels>[0-9A-Za-z.-]*)\*)?")


def _key(version: str) -> Any:
    try:
        return nuget_order.parse(version).key
    except RangeError:
        return None


def _near(bound: str) -> Iterator[str]:
    yield from neighbours(bound)
    yield f"{bound.partition('+')[0]}.0"


ORDER = Order(_key, _near)


@reader
def parse(text: str) -> OrderedSet | None:
    text = text.strip()
    if not text or re.search(r"[$@%]\(|\$\w+\$", text):
        return None
    if text[0] not in "[(":
        return ORDER.compared(">=", _floor(text))
    if text[-1] not in "])" or len(text) == 1:
        raise RangeError(f"{text!r} is not closed")
    written = interval(text)
    if text[1:-1] == ",":
        raise RangeError(f"{text!r} has no bound")
    floor = written.low and _floor(written.low)
    high = nuget_order.parse(written.high).key if written.high else None  # Only a floor may float.
    if (
        floor
        and high
        and (_key(floor) > high or (_key(floor) == high and written.has_low != written.has_high))
    ):
        raise RangeError(f"no version lies between {written.low} and {written.high}")
    return Interval(floor, *written[1:]).versions(ORDER)


def raised(text: str, version: str) -> str | None:
    admitted = admits(text, version, parse)
    if admitted is None:
        return None
    version = version.partition("+")[0]
    if text.lstrip()[0] in "[(":
        return text if admitted and "*" in text else raised_interval(text, version, parse)
    if "*" not in text:
        return text.replace(text.strip(), version)
    # `1.*` admits 2.0.0, but takes it only where there is no 1.x. So the numbers before the star move.
    fixed = re.match(r"\s*((?:[0-9]+\.)*)\*", text)
    numbers = [*version.partition("-")[0].split("."), "0", "0"][: fixed[1].count(".") if fixed else 0]
    moved = fixed and text[: fixed.start(1)] + "".join(f"{n}." for n in numbers) + text[fixed.end(1) :]
    return moved if moved and admits(moved, version, parse) else text.replace(text.strip(), version)


def _floor(text: str) -> str:
    """The lowest version that a floating one stands for."""
    if "*" in text and (floating := _FLOATING.fullmatch(text)):
        labels = floating["labels"]
        text = floating["numbers"].replace("*", "0")
        if labels is not None:
            text += f"-{labels}0" if not labels or labels.endswith(".") else f"-{labels}"
    nuget_order.parse(text)
    return text
