"""The rules of `semrel check`, by name, and what one of them reports."""

from typing import Literal, NamedTuple

Severity = Literal["error", "warning"]

RULES = {
    "invalid-manifest": "A manifest or lockfile does not parse",
    "invalid-version": "A version is invalid in its ecosystem",
    "unclean-version": "A version has blanks, = or v around it",
    "version-mismatch": "Files that should have the same version do not",
    "stale-lockfile": "A lockfile has another version of the package itself",
    "behind-tag": "A manifest is below the last stable tag",
    "tag-mismatch": "A tag disagrees with the manifest at its commit",
    "stale-copy": "A line that followed past releases lacks a tag's version",
    "invalid-range": "A requirement does not parse",
    "empty-range": "No version can satisfy a requirement",
    "workspace-range": "A range excludes the version of the sibling that it names",
    "locked-outside-range": "A lockfile pins a direct dependency outside its range",
    "peer-range": "A package is developed against versions that its peer range excludes",
    "range-conflict": "Two members want a dependency in ranges with no version in common",
}


class Finding(NamedTuple):
    rule: str
    severity: Severity
    path: str
    line: int
    message: str
    remedy: str
    fixable: bool = False
