"""npm's versions and ranges: all of node-semver, with an exact algebra of ranges. See docs/library.md."""

from ._coerce import coerce
from ._compare import (
    cmp,
    compare,
    compare_build,
    compare_identifiers,
    compare_loose,
    eq,
    gt,
    gte,
    lt,
    lte,
    neq,
    rcompare,
    rcompare_identifiers,
    rsort,
    sort,
)
from ._errors import InvalidIncrement, InvalidRange, InvalidVersion, SemverError
from ._functions import clean, diff, inc, major, minor, parse, patch, prerelease, truncate, valid
from ._increment import RELEASE_TYPES
from ._version import SEMVER_SPEC_VERSION, SemVer, Version

__all__ = [
    "RELEASE_TYPES",
    "SEMVER_SPEC_VERSION",
    "InvalidIncrement",
    "InvalidRange",
    "InvalidVersion",
    "SemVer",
    "SemverError",
    "Version",
    "clean",
    "cmp",
    "coerce",
    "compare",
    "compare_build",
    "compare_identifiers",
    "compare_loose",
    "diff",
    "eq",
    "gt",
    "gte",
    "inc",
    "lt",
    "lte",
    "major",
    "minor",
    "neq",
    "parse",
    "patch",
    "prerelease",
    "rcompare",
    "rcompare_identifiers",
    "rsort",
    "sort",
    "truncate",
    "valid",
]
