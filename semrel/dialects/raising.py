"""Rewrites a range so that it admits a new version, changing as little of its text as it can.

Each bound offers its new spellings, best first. The dialect's own reader then picks the first
combination that admits the version, so nothing here has to know what an operator means exactly.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice, product
from typing import NamedTuple

from semrel.dialects import Constraint, RangeError
from semrel.dialects.syntax import dotted, following, padded

_MAX_TRIES = 100
_BOUND = r"""(?ax) (?<![^\s,(]) (?!\s) (?P<operator>[<>=!~^]*) (?P<lead>\s*[vV]?) (?P<epoch>(?:\d+!)?)
    (?P<numbers>\d+(?:\.\d+)*) (?P<wildcard>(?:\.[xX*])*) (?P<suffix>[^\s,@)]*)"""
_LOWEST_PRERELEASES = ("-0", ".dev0", ".dev", "dev0", "dev", "a0", "a")


class Style(NamedTuple):
    parse: Callable[[str], Constraint | None]
    # Whether a bare `1.2` means `1.2.x`.
    partial_is_wildcard: bool = False
    # Whether `2.0rc1` is as good as `2.0.0rc1`.
    short_prereleases: bool = False
    # A suffix that lets prereleases in, and so stays on a floor that moves.
    prerelease_switch: str | None = None

    def admits(self, text: str, version: str) -> bool | None:
        try:
            constraint = self.parse(text)
        except RangeError:
            return None
        return None if constraint is None else constraint.admits(version)


class _Bound(NamedTuple):
    operator: str
    lead: str
    epoch: str
    numbers: tuple[int, ...]
    wildcard: str
    suffix: str

    def __str__(self) -> str:
        return f"{self.operator}{self.lead}{self.epoch}{dotted(self.numbers)}{self.wildcard}{self.suffix}"

    def at(self, target: "_Bound", length: int = 0, suffix: str | None = None) -> "_Bound":
        """This bound moved to the target, with `length` numbers, or else spelled in full."""
        return self._replace(
            epoch=target.epoch,
            numbers=padded(target.numbers, length) if length else target.numbers,
            wildcard=self.wildcard if length else "",
            suffix=target.suffix if suffix is None else suffix,
        )


def raised(text: str, version: str, style: Style) -> str | None:
    admitted = style.admits(text, version)
    written = re.fullmatch(_BOUND, version.partition("+")[0])
    if admitted is None or written is None:
        return None
    if "|" not in text:
        rewritten = _rewritten(text, _bound(written), admitted, style)
    elif admitted:
        return text
    else:
        rewritten = _widened(text, _bound(written), style)
    fallback = text if admitted else None
    return next((new for new in islice(rewritten, _MAX_TRIES) if style.admits(new, version)), fallback)


def _bound(match: re.Match[str]) -> _Bound:
    operator, lead, epoch, numbers, wildcard, suffix = match.groups()
    return _Bound(operator, lead, epoch, tuple(map(int, numbers.split("."))), wildcard, suffix)


def _widened(union: str, target: _Bound, style: Style) -> Iterator[str]:
    """The union with one more alternative, next to the nearest one below the target and in its style."""
    pieces = re.split(r"(\s*\|+\s*)", union)
    floors = {
        place: _bound(first).numbers
        for place in range(0, len(pieces), 2)
        if (first := re.search(_BOUND, pieces[place]))
    }
    if not floors:
        return
    below = [place for place in floors if floors[place] <= target.numbers]
    place = max(below, key=floors.__getitem__) if below else min(floors, key=floors.__getitem__)
    descending = floors[min(floors)] > floors[max(floors)]
    model = pieces[place].strip()
    for new in _rewritten(model, target, False, style):
        pair = (model, new) if bool(below) != descending else (new, model)
        both = pieces[place].replace(model, pieces[1].join(pair))
        yield "".join([*pieces[:place], both, *pieces[place + 1 :]])


def _rewritten(text: str, target: _Bound, admitted: bool, style: Style) -> Iterator[str]:
    """Every new spelling of a range without alternatives, best first."""
    if not admitted and re.fullmatch(r"\s*[xX*](\.[xX*])*\s*", text):
        yield text.replace(text.strip(), f">={target._replace(lead='')}")
    choices: list[list[str]] = []
    end = 0
    for match in re.finditer(_BOUND, text):
        bound, before = _bound(match), text[end : match.start()]
        if bound.operator in ("<=", "=<") or before.strip() == "-":
            spellings = [match[0], *map(str, _inclusive(bound, target))]
        elif bound.operator == "<":
            # 2.0.0-rc.1 sorts below `<2.0.0`, but that ceiling was written to keep all of 2 out.
            reached = not admitted and padded(bound.numbers, len(target.numbers)) == target.numbers
            moved = str(_ceiling(bound, target))
            spellings = [moved, match[0]] if reached else [match[0], moved]
        elif bound.operator == ">":
            spellings = [match[0], *map(str, _floors(bound._replace(operator=">="), target, style))]
        elif bound.operator in ("!=", "<>"):
            spellings = [match[0]]
        else:
            hyphen = re.match(r"\s+-\s", text[match.end() :])
            spellings = list(map(str, _floors(bound, target, Style(style.parse) if hyphen else style)))
        choices.append([before + spelling for spelling in spellings])
        end = match.end()
    yield from map("".join, product(*choices, [text[end:]]))


def _floors(bound: _Bound, target: _Bound, style: Style) -> Iterator[_Bound]:
    """New spellings of a floor, a pin, a caret, a tilde or a wildcard."""
    length = len(bound.numbers)
    bare = bound.operator in ("", "=", "==")
    spans = bool(bound.wildcard) or (bare and length < 3 and style.partial_is_wildcard)
    switch = bound.suffix if bound.suffix == style.prerelease_switch and (spans or not bare) else ""
    if spans or bound.operator.startswith("~"):
        # Here the count of numbers sets the range's width, so it is kept if at all possible.
        if not spans and style.short_prereleases and not any(target.numbers[length:]):
            yield bound.at(target, length)
        elif not spans and length >= len(target.numbers):
            yield bound.at(target, length, target.suffix or switch)
        yield bound.at(target, length, switch)
    elif not target.suffix:
        yield bound.at(target, min(length, len(target.numbers)), switch)
    if spans and bare:
        bound = bound._replace(operator="^" if length == 1 else "~")
    yield bound.at(target)


def _inclusive(bound: _Bound, target: _Bound) -> Iterator[_Bound]:
    yield bound.at(target, len(bound.numbers), "")
    yield bound.at(target)


def _ceiling(bound: _Bound, target: _Bound) -> _Bound:
    """`<2` moves to the target's next major, `<1.3` to its next minor, and so on."""
    step = max((place for place, number in enumerate(bound.numbers, 1) if number), default=1)
    above = target._replace(numbers=following(target.numbers, step))
    return bound.at(above, len(bound.numbers), bound.suffix if bound.suffix in _LOWEST_PRERELEASES else "")
