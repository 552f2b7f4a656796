"""Sets of versions. Every question about ranges is answered with these."""

from __future__ import annotations

from bisect import bisect_right

from ._edges import (
    BOTTOM,
    TOP,
    Edges,
    Span,
    combined,
    first_prerelease,
    merged,
    prerelease_from,
    release_from,
    spans,
    successor,
)
from ._keys import PRERELEASE, RELEASE, spell
from ._version import Version, from_key, key_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable


class VersionSet:
    """An immutable set of versions, usually infinite. `VersionSet()` is the empty one."""

    # Prereleases and releases have their own edges, indexed by a key's PRERELEASE or RELEASE tag. Every
    # edge is itself a version of that kind, so equal sets have equal edges and a first edge is a member.
    __slots__ = ("_edges",)
    _edges: tuple[Edges, Edges]

    def __init__(self) -> None:
        self._edges = ((), ())

    @staticmethod
    def between(
        low: str | Version | None,
        high: str | Version | None,
        *,
        include_low: bool = True,
        include_high: bool = False,
        prereleases: bool = False,
    ) -> VersionSet:
        """The releases between two bounds, and with `prereleases` every version. None is no bound."""
        start = BOTTOM if low is None else key_of(low) if include_low else successor(key_of(low))
        end = TOP if high is None else successor(key_of(high)) if include_high else key_of(high)
        return from_spans([(start, end)] if prereleases else [], [(start, end)])

    @staticmethod
    def everything(*, prereleases: bool = False) -> VersionSet:
        """Every release, and with `prereleases` every version."""
        return VersionSet.between(None, None, prereleases=prereleases)

    @staticmethod
    def exactly(version: str | Version) -> VersionSet:
        """One version, which may be a prerelease."""
        return VersionSet.between(version, version, include_high=True, prereleases=True)

    @staticmethod
    def prereleases_of(version: str | Version) -> VersionSet:
        """Every prerelease that has the version's three numbers."""
        key = key_of(version)
        return from_spans([(first_prerelease(key), release_from(key))], [])

    def union(self, *others: VersionSet) -> VersionSet:
        """Like `|`, but in one pass over any number of sets."""
        members = (self, *others)
        return from_spans(
            [span for member in members for span in spans(member._edges[PRERELEASE])],
            [span for member in members for span in spans(member._edges[RELEASE])],
        )

    @property
    def is_empty(self) -> bool:
        return not any(self._edges)

    def min_version(self) -> Version | None:
        """The lowest member, or None if there is none."""
        firsts = [edges[0] for edges in self._edges if edges]
        return from_key(min(firsts)) if firsts else None

    def example(self) -> Version | None:
        """A member to show to a person: the lowest release, or else the lowest prerelease."""
        edges = self._edges[RELEASE] or self._edges[PRERELEASE]
        return from_key(edges[0]) if edges else None

    def intervals(self, *, prereleases: bool = False) -> list[tuple[Version, Version | None]]:
        """The releases, or the prereleases, as runs: the first member, and the first of its kind left out."""
        edges = self._edges[PRERELEASE if prereleases else RELEASE]
        return [(from_key(low), None if high == TOP else from_key(high)) for low, high in spans(edges)]

    def _combine(self, other: VersionSet, keep: Callable[[int, int], int]) -> VersionSet:
        return _from_edges(
            combined(self._edges[PRERELEASE], other._edges[PRERELEASE], keep),
            combined(self._edges[RELEASE], other._edges[RELEASE], keep),
        )

    def __contains__(self, version: str | Version) -> bool:
        key = key_of(version)
        return bisect_right(self._edges[key[3]], key) & 1 == 1

    def __bool__(self) -> bool:
        return any(self._edges)

    def __and__(self, other: VersionSet) -> VersionSet:
        return self._combine(other, int.__and__) if isinstance(other, VersionSet) else NotImplemented

    def __or__(self, other: VersionSet) -> VersionSet:
        return self._combine(other, int.__or__) if isinstance(other, VersionSet) else NotImplemented

    def __xor__(self, other: VersionSet) -> VersionSet:
        return self._combine(other, int.__xor__) if isinstance(other, VersionSet) else NotImplemented

    def __sub__(self, other: VersionSet) -> VersionSet:
        return self._combine(other, int.__gt__) if isinstance(other, VersionSet) else NotImplemented

    def __invert__(self) -> VersionSet:
        return VersionSet.everything(prereleases=True) - self

    def __le__(self, other: VersionSet) -> bool:
        return not self - other if isinstance(other, VersionSet) else NotImplemented

    def __lt__(self, other: VersionSet) -> bool:
        return self != other and self <= other if isinstance(other, VersionSet) else NotImplemented

    def __eq__(self, other: object) -> bool:
        return self._edges == other._edges if isinstance(other, VersionSet) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._edges)

    def __reduce__(self) -> tuple[Callable[[Edges, Edges], VersionSet], tuple[Edges, Edges]]:
        return _from_edges, self._edges

    def __repr__(self) -> str:
        parts = [
            f"{name} [{spell(low)}, {'...' if high == TOP else spell(high)})"
            for name, kind in (("releases", RELEASE), ("prereleases", PRERELEASE))
            for low, high in spans(self._edges[kind])
        ]
        return f"<VersionSet: {', '.join(parts) or 'empty'}>"


def from_spans(prereleases: Iterable[Span], releases: Iterable[Span]) -> VersionSet:
    """The prereleases that lie in the first spans, and the releases that lie in the second."""
    return _from_edges(
        merged([(prerelease_from(low), prerelease_from(high)) for low, high in prereleases]),
        merged([(release_from(low), release_from(high)) for low, high in releases]),
    )


def _from_edges(prereleases: Edges, releases: Edges) -> VersionSet:
    versions = VersionSet()
    versions._edges = (prereleases, releases)
    return versions
