"""Composer's constraints. Its versions sort as PEP 440's do, so they are translated into those."""

import re
from collections.abc import Iterator
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from packaging.ranges import VersionRange
from packaging.specifiers import SpecifierSet

from semrel.dialects import RangeError, raising
from semrel.dialects.pep440_set import Pep440Set
from semrel.dialects.syntax import Comparison, caret_length, comparisons, dotted, following, reader

_OPERATORS = ("^", "~", "=", "==", "!=", "<>", "<=", ">=", "<", ">")
_STAGES = {"alpha": "a", "beta": "b", "rc": "rc", "patch": ".post", "a": "a", "b": "b"}
_STAGES |= {"pl": ".post", "p": ".post", "dev": ".dev", "stable": ""}
_SPELLINGS = {"a": "-alpha", "b": "-beta", "rc": "-RC", ".post": "-patch"}
_VERSION = re.compile(
    rf"v?(\d+(?:\.\d+){{0,3}})(?:[._-]?({'|'.join(_STAGES)})(?:[.-]?(\d+))?)?(?:\+\S+)?", re.I | re.A
)
# Branches, aliases, the root's own version, and the placeholders of project templates.
_NOT_A_RANGE = re.compile(r"(?<!@)dev|\sas\s|self\.version|master|trunk|default|[{$%]", re.I)
# A flag moves the bound of `>=1@beta`, but not that of `>= 1@beta`.
_SPACED_FLAG = re.compile(r"[<>=]\s+[^\s,|@]*@")
# Composer may take these: dates, a dangling separator, or several numbers after the stage.
_UNUSUAL = re.compile(
    rf"v?\d(?:[\d.:-]*\d)?[._-]?(?:(?:{'|'.join(_STAGES)})[\d.-]*)?(?:\+\S+)?(?:@\w+)?", re.I | re.A
)


class _Unusual(Exception):
    pass


class _Version(NamedTuple):
    numbers: tuple[int, ...]
    stage: str | None = None  # as PEP 440 spells it; None if the text names no stability

    def __str__(self) -> str:
        return dotted(self.numbers) + (self.stage or "")

    @property
    def lowest(self) -> str:
        """As a floor or an exclusive ceiling, a release stands for its first development version."""
        return f"{self}.dev0" if self.stage is None else str(self)


class _ComposerSet(Pep440Set):
    __slots__ = ()

    def admits(self, version: str) -> bool | None:
        read = _read(version.strip()) if len(version) <= 256 else None
        return None if read is None else super().admits(str(read))

    def _candidates(self, bounds: tuple[str, ...]) -> Iterator[str]:
        for candidate in super()._candidates(bounds):
            spelled = re.sub(r"(a|b|rc|\.post)(?=\d)", lambda stage: _SPELLINGS[stage[0]], candidate)
            yield spelled.replace(".dev0", "-dev")


@reader
def parse(text: str) -> Pep440Set | None:
    if not text.strip() or _NOT_A_RANGE.search(text) or _SPACED_FLAG.search(text):
        return None
    if spaced := re.search(r"(?<![^\s,|])([\^~]) ", text):
        raise RangeError(f"no space may follow {spaced[1]!r}")
    try:
        alternatives = [list(_limits(alternative)) for alternative in re.split(r"\|\|?", text)]
    except _Unusual:
        return None
    everything = VersionRange.full(admit_arbitrary=False)
    sets = (reduce(and_, map(_versions, limits), everything) for limits in alternatives)
    return _ComposerSet(reduce(or_, sets), (limit.operand for limits in alternatives for limit in limits))


def raised(text: str, version: str) -> str | None:
    return raising.raised(text, version, raising.Style(parse, short_prereleases=True))


def _read(text: str) -> _Version | None:
    match = _VERSION.fullmatch(text)
    if match is None:
        return None
    numbers = tuple(map(int, match[1].split(".")))
    if match[2] is None:
        return _Version(numbers)
    stage = _STAGES[match[2].lower()]
    return _Version(numbers, stage and f"{stage}{int(match[3] or 0)}")


def _version(text: str) -> _Version:
    if version := _read(text):
        return version
    if _UNUSUAL.fullmatch(text) and not re.fullmatch(r"v?\d{1,3}(\.\d+){4,}", text):
        raise _Unusual
    raise RangeError(f"{text!r} is not a Composer version")


def _limits(alternative: str) -> Iterator[Comparison]:
    """An alternative as plain comparisons with PEP 440 versions."""
    # A hyphen range becomes one word, so that it survives the split.
    for operator, word in comparisons(re.sub(r" +- +", "\0", alternative), _OPERATORS):
        operand, flag = re.split(r"(?i)@(?=(?:stable|rc|beta|alpha|dev)$)|$", word, maxsplit=1)
        if "\0" in operand and not operator:
            yield from _hyphen(*map(_version, operand.split("\0", 1)))
        elif not operator and re.fullmatch(r"(?i)(v?[x*](\.[x*])*)?", operand):
            continue
        elif not operator and (wildcard := re.fullmatch(r"(v?\d+(?:\.\d+){0,2})(?:\.[xX*])+", operand)):
            version = _version(wildcard[1])
            yield from _span(version, len(version.numbers))
        else:
            yield from _compared(operator, operand.replace("\0", " - "), flag.lower())


def _compared(operator: str, operand: str, flag: str) -> Iterator[Comparison]:
    version = _version(operand)
    if operator == "^":
        yield from _span(version, caret_length(version.numbers))
    elif operator == "~":
        yield from _span(version, max(len(version.numbers) - 1, 1))
    elif operator in ("", "=", "=="):
        yield Comparison("==", str(version))
    elif flag not in ("", "stable") and not version.stage:
        yield Comparison(operator, f"{version}{_STAGES[flag]}0")
    elif operator not in (">=", "<"):
        yield Comparison(operator, str(version))
    elif version.stage is None or "-" in operand:
        yield Comparison(operator, version.lowest)
    else:
        # With no hyphen before its stage, `2.0RC1` stands for `2.0-RC1-dev`.
        yield Comparison(operator, f"{version}.dev0")


def _span(version: _Version, fixed: int) -> Iterator[Comparison]:
    yield Comparison(">=", version.lowest)
    yield Comparison("<", _Version(following(version.numbers, fixed)).lowest)


def _hyphen(low: _Version, high: _Version) -> Iterator[Comparison]:
    yield Comparison(">=", low.lowest)
    if len(high.numbers) >= 3 or high.stage is not None:
        yield Comparison("<=", str(high))
    else:
        yield Comparison("<", _Version(following(high.numbers, len(high.numbers))).lowest)


def _versions(limit: Comparison) -> VersionRange:
    # PEP 440's < and > leave out a bound's prereleases and patches; Composer's go by order alone.
    opposite = {"<": ">=", ">": "<=", "<>": "=="}.get(limit.operator)
    if opposite:
        return ~SpecifierSet(opposite + limit.operand).to_range()
    return SpecifierSet(str(limit)).to_range()
