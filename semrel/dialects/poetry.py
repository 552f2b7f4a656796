"""Poetry's constraints: PEP 440 with carets, tildes, bare versions and alternatives."""

import re

from packaging.specifiers import SpecifierSet

from semrel.dialects import RangeError, raising
from semrel.dialects.pep440_set import Pep440Set, read_version
from semrel.dialects.syntax import Comparison, caret_length, comparisons, dotted, following, reader

_OPERATORS = ("^", "~", "~=", "==", "=", "!=", "<=", ">=", "<", ">", "<>")


@reader
def parse(text: str) -> Pep440Set | None:
    # Some of Poetry's releases take a constraint in brackets, and some do not.
    if not text.strip() or re.search(r"[:/]|^\s*\(.*\)\s*$", text):
        return None
    alternatives = []
    for alternative in re.split(r"\|\|?", text):
        found = comparisons(alternative.strip().rstrip(","), _OPERATORS)
        specifiers = [_specifiers(comparison) for comparison in found]
        if None in specifiers:
            return None
        alternatives.append(SpecifierSet(",".join(filter(None, specifiers))))
    return Pep440Set.union(alternatives)


def raised(text: str, version: str) -> str | None:
    return raising.raised(text, version, raising.Style(parse, short_prereleases=True))


def _specifiers(comparison: Comparison) -> str | None:
    """The same comparison in PEP 440. None where that cannot say it, or Poetry's releases disagree."""
    operator, operand = comparison
    if not operator and re.fullmatch(r"[vV]?[xX*](\.[xX*])*", operand):
        return ""
    stem = re.sub(r"(\.[xX*])+$", "", operand)
    wildcard = operand[len(stem) :]
    version = read_version(stem)
    if operator == "<>" or stem.lower() == "dev" or (version and "x" in wildcard.lower()):
        return None
    if version is None:
        raise RangeError(f"{operand!r} is not a PEP 440 version")
    if operator in ("", "=", "==", "!="):
        if wildcard and str(version) != version.base_version:
            return None
        return f"{'!=' if operator == '!=' else '=='}{version}{wildcard[:2]}"
    if version.local:
        return None
    if operator[0] in "<>":
        return f"{operator}{version}"
    if wildcard:
        return None
    numbers = version.release
    fixed = {"^": caret_length(numbers), "~": min(len(numbers), 2), "~=": max(len(numbers) - 1, 1)}
    return f">={version},<{version.epoch}!{dotted(following(numbers, fixed[operator]))}"
