"""npm's versions and ranges: all of node-semver, with exact set operations on ranges. See docs/library.md."""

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
)
from ._errors import InvalidIncrement, InvalidRange, InvalidVersion, SemverError
from ._functions import clean, diff, inc, major, minor, patch, prerelease, truncate, valid
from ._increment import RELEASE_TYPES
from ._sorting import rsort, sort
from ._version import SEMVER_SPEC_VERSION, SemVer, Version, parse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._comparator import Comparator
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
else:

    def __getattr__(name):
        """Imports the code for ranges on first use, which keeps the start-up of a git hook short."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import _comparator, _queries, _range, _sets, _simplify

        for module in (_comparator, _queries, _range, _sets, _simplify):
            globals().update((key, value) for key, value in vars(module).items() if key in __all__)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})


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
