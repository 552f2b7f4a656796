"""Ranges of node-semver 1.x. They have no caret or rule for prereleases, and skip unreadable terms."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from semrel.semver import InvalidRange
from semrel.semver._compare import OUTCOMES
from semrel.semver._keys import MAX_LENGTH, Key, order
from semrel.semver._range_syntax import single_spaced
from semrel.semver._text import pattern

from ._versions import SUFFIX, sort_key, valid

_PART = "[0-9]++|[xX*]"
_TERM = rf"(~>?|[<>]?=?)([v=]*+)({_PART})(?:\.({_PART})(?:\.({_PART})({SUFFIX}))?)?"
_WORD = r"(?:~>?|[<>]=?|=) (?=[v=]*+[0-9xX*])[^ ]++|[^ ]++"


class Bound(NamedTuple):
    operator: str
    version: str

    def holds(self, key: Key) -> bool:
        own = sort_key(self.version)
        return own is not None and order(key, own) in OUTCOMES[self.operator]


def valid_range(range: object) -> str | None:
    """The range in primitive comparators, or None. A range that allows everything is the empty string."""
    alternatives = _read(range)
    return "||".join(" ".join(map("".join, bounds)) for bounds in alternatives) if alternatives else None


def satisfies(version: str, range: str) -> bool:
    """Whether the range allows the version. False if either is invalid."""
    return max_satisfying([version], range) is not None


def max_satisfying(versions: Iterable[str], range: str) -> str | None:
    """The highest item that the range allows, the last of equals, or None."""
    alternatives = _read(range)
    found = {
        key: version
        for version in versions
        if (key := sort_key(version))
        and any(all(bound.holds(key) for bound in bounds) for bounds in alternatives)
    }
    return found[max(found)] if found else None


def _read(range: object) -> list[list[Bound]]:
    try:
        text = single_spaced(range)
    except InvalidRange:
        return []
    alternatives = []
    for alternative in text.split("||"):
        words = [word.replace(" ", "") for word in pattern(_WORD).findall(alternative)]
        if terms := list(_terms(words or ["*"])):
            alternatives.append([bound for term in terms for bound in term])
    return alternatives


def _terms(words: list[str]) -> Iterator[list[Bound]]:
    at = 0
    while at < len(words):
        first, hyphen, last = [*words[at : at + 3], "", ""][:3]
        if hyphen == "-" and valid(first) and valid(last):
            yield [Bound(">=", first), Bound("<=", last)]
            at += 2
        elif (term := _term(first)) is not None:
            yield term
        at += 1


def _term(word: str) -> list[Bound] | None:
    found = pattern(_TERM).fullmatch(word) if len(word) <= MAX_LENGTH else None
    if not found:
        return None
    operator, prefix, *parts, suffix = found.groups("")[:6]
    given = parts[: next((at for at, part in enumerate(parts) if not part.isdigit()), 3)]
    if not given:
        return []
    floor = ".".join([*given, "0", "0"][:3]) + (suffix if len(given) == 3 else "")
    if len(given) == 3 and "~" not in operator:
        return [Bound(operator, prefix + floor)]
    if operator[:1] in ("<", ">"):
        return [Bound(operator, floor + "-")]  # The tag `-` is below nearly every other.
    ceiling = f"{given[0]}.{int(given[1]) + 1}.0" if given[1:] else f"{int(given[0]) + 1}.0.0"
    return [Bound(">=", floor), Bound("<", ceiling)]
