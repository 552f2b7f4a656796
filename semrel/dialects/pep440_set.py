"""A constraint on versions in PEP 440's order, over the set algebra of `packaging`."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce
from operator import or_
from typing import Self, cast

from packaging.ranges import VersionRange
from packaging.specifiers import SpecifierSet
from packaging.version import Version

from semrel.dialects import Constraint
from semrel.dialects.syntax import CACHE_SIZE, dotted, following, padded


@lru_cache(CACHE_SIZE)
def read_version(text: str) -> Version | None:
    try:
        return Version(text)
    except ValueError:
        return None


class Pep440Set:
    """`bounds` are the versions that the range names: every witness is one of them or a neighbour."""

    __slots__ = ("bounds", "versions")

    def __init__(self, versions: VersionRange, bounds: Iterable[str]) -> None:
        self.versions = versions
        self.bounds = tuple(bounds)

    @classmethod
    def union(cls, alternatives: list[SpecifierSet]) -> Self:
        versions = reduce(or_, (specifiers.to_range() for specifiers in alternatives))
        return cls(versions, (one.version for specifiers in alternatives for one in specifiers))

    def admits(self, version: str) -> bool | None:
        if read_version(version) is None:
            return True if version in self.bounds and version in self.versions else None
        # `===` compares text, so the version goes in as it is spelled.
        return self.versions.contains(version, prereleases=True)

    def is_empty(self) -> bool:
        return self.versions.is_empty

    def overlaps(self, other: Constraint) -> bool:
        return not self.versions.is_disjoint(cast(Pep440Set, other).versions)

    def example(self) -> str | None:
        return next(self._admitted(self.bounds), None)

    def example_outside(self, other: Constraint) -> str | None:
        excluded = cast(Pep440Set, other)
        if self.versions.is_subset(excluded.versions):
            return None
        candidates = self._admitted(self.bounds + excluded.bounds)
        return next((version for version in candidates if not other.admits(version)), None)

    def _admitted(self, bounds: tuple[str, ...]) -> Iterator[str]:
        return filter(self.admits, self._candidates(bounds))

    def _candidates(self, bounds: tuple[str, ...]) -> Iterator[str]:
        """A version from every stretch between the bounds, the plainest first."""
        named = sorted({version for bound in bounds if (version := read_version(bound.removesuffix(".*")))})
        depth = max((len(version.release) for version in named), default=0) + 1
        releases = [release for version in named for release in _releases_near(version, depth)]
        releases += ["1.0.0", "0.0.0"]
        yield from sorted(releases, key=lambda release: release.count(".") > 2)
        for version in named:
            yield from _suffixed_near(version)
        for suffix in ("a0", ".dev0", ".post0"):
            yield from (release + suffix for release in releases)
        yield from bounds
        yield from (f"{version}.0" if version.local else f"{version}+0" for version in named)


def _releases_near(version: Version, depth: int) -> Iterator[str]:
    epoch = f"{version.epoch}!" if version.epoch else ""
    length = len(version.release)
    above = [following(version.release, place) for place in (3, 2, 1, *range(4, depth + 1))]
    below = [(*version.release[:place], n - 1) for place, n in enumerate(version.release) if n]
    for numbers in (version.release, *above, *reversed(below)):
        yield epoch + dotted(padded(numbers, max(3, length, len(numbers))))


def _suffixed_near(version: Version) -> Iterator[str]:
    base = version.base_version
    pre = f"{base}{version.pre[0]}{version.pre[1]}" if version.pre else base
    post = pre if version.post is None else f"{pre}.post{version.post}"
    successors = [f"{pre}.post{0 if version.post is None else version.post + 1}"]
    if version.pre:
        successors.insert(0, f"{base}{version.pre[0]}{version.pre[1] + 1}")
    yield from (str(version), post, *successors)
    yield from (f"{stem}.dev0" for stem in (post, *successors))
    if version.dev is not None:
        yield f"{post}.dev{version.dev + 1}"
