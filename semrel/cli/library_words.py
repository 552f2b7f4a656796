"""Ranges, and verdicts on them, in plain words."""

from typing import NamedTuple

from semrel.semver import Range, Version, VersionSet, gtr, ltr


class Verdict(NamedTuple):
    holds: bool
    reason: str


def satisfies(version: Version, range: Range) -> Verdict:
    if version in range:
        return Verdict(True, f"{version} satisfies {_name(range)}")
    if range.versions.is_empty:
        why = "which allows no version"
    elif version in Range(range, include_prerelease=True):
        why = "which allows this prerelease only with --include-prerelease"
    elif gtr(version, range):
        why = "whose versions are all lower"
    elif ltr(version, range):
        why = f"whose lowest version is {range.versions.min_version()}"
    else:
        why = "which allows lower and higher versions, but not this one"
    return Verdict(False, f"{version} does not satisfy {_name(range)}, {why}")


def subset(inner: Range, outer: Range) -> Verdict:
    if witness := (inner.versions - outer.versions).example():
        return Verdict(False, f"{witness} satisfies {_name(inner)} but not {_name(outer)}")
    if inner.versions.is_empty:
        return Verdict(True, f"{_name(inner)} allows no version, so it lies within any range")
    if inner == outer:
        return Verdict(True, f"{_name(inner)} and {_name(outer)} allow the same versions")
    return Verdict(True, f"every version that satisfies {_name(inner)} also satisfies {_name(outer)}")


def intersects(first: Range, second: Range) -> Verdict:
    witness = (first.versions & second.versions).example()
    return Verdict(
        bool(witness), f"{witness or 'no version'} satisfies both {_name(first)} and {_name(second)}"
    )


def describe(range: Range) -> str:
    versions = range.versions
    heading = f"{_name(range)} means {range}"
    if versions.is_empty:
        return f"{heading}\nIt allows no version."
    releases = [_releases(*run) for run in versions.intervals()] or ["no release"]
    prereleases = [_prereleases(*run) for run in versions.intervals(prereleases=True)] or ["no prerelease"]
    allowed = "".join(f"  {line}\n" for line in releases + prereleases)
    return f"{heading}\nIt allows:\n{allowed}Its lowest version is {versions.min_version()}."


def _name(range: Range) -> str:
    return repr(range.raw)


def _releases(low: Version, high: Version | None) -> str:
    if VersionSet.between(low, high) == VersionSet.exactly(low):
        return f"the release {low}"
    return f"every release {_stretch(low, high)}"


def _prereleases(low: Version, high: Version | None) -> str:
    run = VersionSet.between(low, high, prereleases=True) - VersionSet.everything()
    if run == VersionSet.exactly(low):
        return f"the prerelease {low}"
    if run == VersionSet.prereleases_of(low) & VersionSet.between(low, None, prereleases=True):
        return f"every prerelease of {low.inc('release')} from {low} on"
    return f"every prerelease {_stretch(low, high)}"


def _stretch(low: Version, high: Version | None) -> str:
    if high is None:
        return f"from {low} on"
    if len(high.prerelease) > 1 and high.prerelease[-1] == 0:  # The very next version after a prerelease.
        return f"from {low} up to and including {high.version.removesuffix('.0')}"
    return f"from {low} up to but not including {high}"
