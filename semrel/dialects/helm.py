"""The constraints of a chart's dependencies, which Helm reads with Masterminds/semver."""

import re
from itertools import takewhile
from typing import NamedTuple

from semrel.dialects import RangeError, raising
from semrel.dialects.semver_set import SemverSet, above, ordered, span, spelled
from semrel.dialects.syntax import Comparison, caret_length, comparisons, reader
from semrel.semver import InvalidVersion, Version, VersionSet

_OPERATORS = ("^", "~", "=", "!=", "<", "<=", ">", ">=", "~>", "=<", "=>")
_SYNONYMS = {"": "=", "~>": "~", "=<": "<=", "=>": ">="}
_OPERAND = re.compile(
    r"v?(?P<core>[\dxX*|]+(?:\.[\dxX*|]+){0,2})(?P<prerelease>-[\w.-]+)?(?:\+[\w.-]+)?", re.A
)
_RELEASES = VersionSet.everything()
_EVERYTHING = VersionSet.everything(prereleases=True)


class _Comparator(NamedTuple):
    operator: str
    numbers: tuple[int, ...]
    prerelease: str


@reader
def parse(text: str) -> SemverSet | None:
    if not text.strip() or re.search(r"[{$]", text):  # A pipeline fills these in.
        return None
    text = re.sub(r"(?<![^\s,|])([\w*][^\s,|]*)\s+-\s+(?=[\w*])", r">=\1 <=", text)
    alternatives = [list(map(_comparator, comparisons(part, _OPERATORS))) for part in text.split("||")]
    if any(_is_erratic(comparator) for comparators in alternatives for comparator in comparators):
        return None
    try:
        return SemverSet(VersionSet().union(*map(_all_of, alternatives)), _version)
    except InvalidVersion:  # Helm allows versions that SemVer or our limits do not.
        return None


def raised(text: str, version: str) -> str | None:
    style = raising.Style(parse, partial_is_wildcard=True, prerelease_switch="-0")
    return raising.raised(text, version, style)


def _version(text: str) -> Version:
    """Helm fills a short version with zeros."""
    short = re.match(r"v?[0-9]+(\.[0-9]+)?(?=[-+]|$)", text)
    if short:
        text = short[0] + (".0" if short[1] else ".0.0") + text[short.end() :]
    return Version(text, loose=True)


def _comparator(comparison: Comparison) -> _Comparator:
    operator, operand = comparison
    match = _OPERAND.fullmatch(operand)
    # Helm ignores the parts after a wildcard.
    parts = (
        list(takewhile(lambda part: part not in ("x", "X", "*"), match["core"].split("."))) if match else []
    )
    if match is None or not all(map(str.isdigit, parts)):
        raise RangeError(f"{operand!r} is not a version")
    return _Comparator(_SYNONYMS.get(operator, operator), tuple(map(int, parts)), match["prerelease"] or "")


def _is_erratic(comparator: _Comparator) -> bool:
    """Forms such as `^*` and `!=1.x-0`, where Helm does not do what it documents."""
    operator, numbers, prerelease = comparator
    if not numbers:
        return operator not in ("=", "~", ">=")
    return operator == "!=" and len(numbers) < 3 and bool(prerelease)


def _all_of(comparators: list[_Comparator]) -> VersionSet:
    """One prerelease anywhere in an alternative lets in every prerelease within its bounds."""
    versions = _EVERYTHING if any(comparator.prerelease for comparator in comparators) else _RELEASES
    for comparator in comparators:
        versions &= _matches(comparator)
    return versions


def _matches(comparator: _Comparator) -> VersionSet:
    operator, numbers, prerelease = comparator
    low = spelled(numbers, prerelease)
    if not numbers or (operator == "~" and numbers == (0, 0, 0)):
        return span(low, None)
    if operator == "^":
        return span(low, above(numbers, caret_length(numbers)))
    if operator == "~" or (operator == "=" and len(numbers) < 3):
        return span(low, above(numbers, min(len(numbers), 2)))
    if len(numbers) == 3 or operator in ("<", ">="):
        return ~ordered("=", low) if operator == "!=" else ordered(operator, low)
    high = above(numbers, len(numbers))
    if operator == "!=":
        # `!=1.x` shuts out prereleases too, but `!=1.2.x` does not.
        return ~VersionSet.between(spelled(numbers, "-0"), high, prereleases=len(numbers) == 1)
    return span(high, None) if operator == ">" else span(None, high)
