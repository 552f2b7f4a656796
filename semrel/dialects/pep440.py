"""PEP 440 specifier sets, as in `>=1.2,<2`."""

from packaging.specifiers import InvalidSpecifier, Specifier, SpecifierSet

from semrel.dialects import RangeError, raising
from semrel.dialects.pep440_set import Pep440Set, read_version
from semrel.dialects.syntax import comparisons, reader

_OPERATORS = ("==", "!=", "<=", ">=", "<", ">", "~=", "===")


@reader
def parse(text: str) -> Pep440Set:
    text = text.strip()
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    return Pep440Set.union([SpecifierSet(_specifier(part) for part in text.split(",") if part.strip())])


def raised(text: str, version: str) -> str | None:
    return raising.raised(text, version, raising.Style(parse, short_prereleases=True))


def _specifier(text: str) -> Specifier:
    try:
        return Specifier(text)
    except InvalidSpecifier:
        raise _fault(text) from None


def _fault(text: str) -> RangeError:
    first, *others = comparisons(text, _OPERATORS)
    version = read_version(first.operand.removesuffix(".*"))
    if version is None:
        return RangeError(f"{first.operand!r} is not a PEP 440 version")
    if not first.operator:
        return RangeError(f"an operator such as == or >= is missing before {first.operand!r}")
    if others:
        return RangeError(f"a comma is missing before {str(others[0])!r}")
    if first.operand.endswith(".*"):
        return first.fault(".* needs == or != and a plain release")
    if version.local:
        return first.fault("a local version needs == or !=")
    return first.fault("~= needs at least two numbers")
