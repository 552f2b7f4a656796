"""The Range value, and the cache of ranges that were given as text."""

from __future__ import annotations

from bisect import bisect_right

from ._bounds import Clause, allowed, spell_bound
from ._comparator import Comparator, from_clause
from ._errors import InvalidVersion
from ._range_syntax import read_range, single_spaced
from ._sets import VersionSet
from ._version import Version, key_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

RangeLike: TypeAlias = "str | Range | Comparator"


class Range:
    """An immutable npm range. Two ranges are equal if they allow the same versions."""

    __slots__ = ("_clauses", "_edges", "_include_prerelease", "_loose", "_raw", "_versions")
    _clauses: tuple[Clause, ...]
    _include_prerelease: bool
    _loose: bool
    _raw: str

    def __init__(self, text: RangeLike, *, loose: bool = False, include_prerelease: bool = False) -> None:
        if isinstance(text, Range):
            loose, include_prerelease = loose or text._loose, include_prerelease or text._include_prerelease
            text = text._raw
        elif isinstance(text, Comparator):
            text = text.value
        self._raw = single_spaced(text)
        self._loose = bool(loose)
        self._include_prerelease = bool(include_prerelease)
        self._clauses = read_range(self._raw, loose, include_prerelease)
        self._versions = allowed(self._clauses, include_prerelease)
        self._edges = self._versions._edges

    @property
    def raw(self) -> str:
        """The text as it was given, with single spaces."""
        return self._raw

    @property
    def loose(self) -> bool:
        return self._loose

    @property
    def include_prerelease(self) -> bool:
        return self._include_prerelease

    @property
    def versions(self) -> VersionSet:
        """Exactly the versions that satisfy the range."""
        return self._versions

    @property
    def set(self) -> tuple[tuple[Comparator, ...], ...]:
        """The alternatives, each as the comparators that a version must all satisfy."""
        return tuple(
            tuple(from_clause((bound,), self._loose) for bound in clause) or (from_clause((), self._loose),)
            for clause in self._clauses
        )

    @property
    def range(self) -> str:
        """The range in primitive comparators. It is empty where `str()` gives `*`."""
        return "||".join(" ".join(map(spell_bound, clause)) for clause in self._clauses)

    def test(self, version: str | Version) -> bool:
        """Whether the version satisfies the range. An invalid one does not."""
        try:
            key = version._key if type(version) is Version else key_of(version, self._loose)
        except InvalidVersion:
            return False
        return bisect_right(self._edges[key[3]], key) & 1 == 1

    __contains__ = test

    def intersects(self, other: RangeLike) -> bool:
        """Whether some version satisfies both. Text is read with this range's options."""
        if not isinstance(other, Range):
            other = range_of(other, self._loose, self._include_prerelease)
        return bool(self._versions & other._versions)

    def __str__(self) -> str:
        return self.range or "*"

    def __repr__(self) -> str:
        options = ", loose=True" * self._loose + ", include_prerelease=True" * self._include_prerelease
        return f"Range({self._raw!r}{options})"

    def __reduce__(self) -> tuple[Callable[[str, bool, bool], Range], tuple[str, bool, bool]]:
        return range_of, (self._raw, self._loose, self._include_prerelease)

    def __hash__(self) -> int:
        return hash(self._versions)

    def __eq__(self, other: object) -> bool:
        return self._versions == other._versions if isinstance(other, Range) else NotImplemented


class RangeCache(dict[str, Range]):
    """Ranges by their text, for one setting of the options. It is emptied when it has too much text."""

    __slots__ = ("_include_prerelease", "_loose", "_weight")
    CAPACITY = 50_000

    def __init__(self, loose: bool, include_prerelease: bool) -> None:
        self._loose = loose
        self._include_prerelease = include_prerelease
        self._weight = 0

    def __missing__(self, text: str) -> Range:
        found = Range(text, loose=self._loose, include_prerelease=self._include_prerelease)
        if self._weight > self.CAPACITY:
            self.clear()
        self._weight += len(text) + 10
        self[text] = found
        return found

    def clear(self) -> None:
        super().clear()
        self._weight = 0


CACHES = tuple((RangeCache(loose, False), RangeCache(loose, True)) for loose in (False, True))


def range_of(text: RangeLike, loose: bool, include_prerelease: bool) -> Range:
    """A Range keeps the options that it was made with; these can only add to them."""
    if isinstance(text, str):
        return CACHES[1 if loose else 0][1 if include_prerelease else 0][text]
    if not isinstance(text, Range):
        return Range(text, loose=loose, include_prerelease=include_prerelease)
    if (loose and not text._loose) or (include_prerelease and not text._include_prerelease):
        return range_of(text._raw, loose or text._loose, include_prerelease or text._include_prerelease)
    return text
