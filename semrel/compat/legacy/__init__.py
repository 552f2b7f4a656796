"""The interface of node-semver 1.x, which predates SemVer 2.0.0: `2.3.4-9` is a build, above `2.3.4`."""

from ._ranges import max_satisfying, satisfies, valid_range
from ._versions import clean, cmp, compare, eq, gt, gte, inc, lt, lte, neq, rcompare, valid

__all__ = [
    "clean",
    "cmp",
    "compare",
    "eq",
    "gt",
    "gte",
    "inc",
    "lt",
    "lte",
    "max_satisfying",
    "neq",
    "rcompare",
    "satisfies",
    "valid",
    "valid_range",
]
