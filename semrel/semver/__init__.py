"""npm's versions and ranges: all of node-semver, with an exact algebra of ranges. See docs/library.md."""

from ._coerce import coerce
from ._comparator import Comparator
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
from ._queries import (
    gtr,
    intersects,
    ltr,
    max_satisfying,
    min_satisfying,
    min_version,
    outside,
    satisfies,
    subset,
    to_comparators,
    valid_range,
)
from ._range import Range
from ._sets import VersionSet
from ._simplify import simplify_range
from ._version import SEMVER_SPEC_VERSION, SemVer, Version

__all__ = [
    "RELEASE_TYPES",
    "SEMVER_SPEC_VERSION",
    "Comparator",
    "InvalidIncrement",
    "InvalidRange",
    "InvalidVersion",
    "Range",
    "SemVer",
    "SemverError",
    "Version",
    "VersionSet",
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
    "gtr",
    "inc",
    "intersects",
    "lt",
    "lte",
    "ltr",
    "major",
    "max_satisfying",
    "min_satisfying",
    "min_version",
    "minor",
    "neq",
    "outside",
    "parse",
    "patch",
    "prerelease",
    "rcompare",
    "rcompare_identifiers",
    "rsort",
    "satisfies",
    "simplify_range",
    "sort",
    "subset",
    "to_comparators",
    "truncate",
    "valid",
    "valid_range",
]
