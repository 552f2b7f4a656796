"""Elixir's version requirements, as Mix checks a dependency against them."""

import re

from semrel.dialects import RangeError, raising
from semrel.dialects.semver_set import SemverSet, above, ordered, span
from semrel.dialects.syntax import comparisons, reader
from semrel.semver import InvalidVersion, Version, VersionSet

_OPERATORS = ("==", "!=", "<", "<=", ">", ">=", "~>")


@reader
def parse(text: str) -> SemverSet | None:
    if re.search(r"[0-9]{16}|\S{250}", text):  # Elixir allows larger and longer versions than we do.
        return None
    if found := re.search(r",|\|+|&+", text):
        raise RangeError(f"Elixir has no {found[0]!r}; comparisons are joined by `and` and `or`")
    return SemverSet(VersionSet().union(*map(_all_of, text.split(" or "))), Version)


def raised(text: str, version: str) -> str | None:
    if "|" in text:
        return None
    style = raising.Style(lambda union: parse(union.replace("||", "or")), short_prereleases=True)
    new = raising.raised(text.replace(" or ", " || "), version, style)
    return new and new.replace("||", "or")


def _all_of(alternative: str) -> VersionSet:
    versions = VersionSet.everything(prereleases=True)
    for part in alternative.split(" and "):
        versions &= _matches(part)
    return versions


def _matches(text: str) -> VersionSet:
    comparison, *others = comparisons(text, _OPERATORS)
    operator, operand = comparison
    short = re.fullmatch(r"([0-9]+\.[0-9]+)([-+].*)?", operand)
    if short and operator != "~>":
        raise comparison.fault("only ~> may leave out the third number")
    if not operand[0].isdigit():
        raise RangeError(f"{operand!r} is not a version")
    try:
        version = Version(f"{short[1]}.0{short[2] or ''}" if short else operand)
    except InvalidVersion as error:
        raise comparison.fault(error.reason) from None
    if others:
        raise RangeError(f"`and` or `or` is missing before {str(others[0])!r}")
    if operator == "~>":
        return span(str(version), above((version.major, version.minor), 1 if short else 2))
    if operator == "!=":
        return ~ordered("=", str(version))
    return ordered(operator or "=", str(version))
