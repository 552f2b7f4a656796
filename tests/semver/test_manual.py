"""The worked examples of node-semver's manual. Its table of range syntax is in test_range.py."""

import pytest

from semrel import semver

LOOSE, RTL = {"loose": True}, {"rtl": True}


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        (">=1.2.7", "1.2.7 1.2.8 2.5.3 1.3.9", "1.2.6 1.1.0"),
        (">1", "2.0.0 3.1.0", "1.0.1 1.1.0"),
        (">=1.2.7 <1.3.0", "1.2.7 1.2.8 1.2.99", "1.2.6 1.3.0 1.1.0"),
        ("1.2.7 || >=1.2.9 <2.0.0", "1.2.7 1.2.9 1.4.6", "1.2.8 2.0.0"),
        (">1.2.3-alpha.3", "1.2.3-alpha.7 3.4.5", "3.4.5-alpha.9"),
        ("~1.2.3-beta.2", "1.2.3-beta.4", "1.2.4-beta.2"),
        ("^1.2.3-beta.2", "1.2.3-beta.4", "1.2.4-beta.2"),
        ("^0.0.3-beta", "0.0.3-pr.2", ""),
        ("1.2 <1.2.9 || >2.0.0", "1.2.8 2.0.1", "1.2.10"),
        ("1.x || >=2.5.0 || 5.0.0 - 7.2.3", "1.2.3", ""),
    ],
)
def test_ranges_admit_what_it_says(text, inside, outside):
    assert [each for each in f"{inside} {outside}".split() if semver.satisfies(each, text)] == inside.split()


@pytest.mark.parametrize(
    ("function", "text", "options", "expected"),
    [
        (semver.valid, "a.b.c", {}, None),
        (semver.coerce, "v2", {}, "2.0.0"),
        (semver.coerce, "42.6.7.9.3-alpha", {}, "42.6.7"),
        (semver.coerce, "v3.4 replaces v3.3.1", {}, "3.4.0"),
        (semver.coerce, "version one", {}, None),
        (semver.coerce, "10000000000000000.4.7.4", {}, "4.7.4"),
        (semver.coerce, "9999999999999999.4.7.4", {}, None),
        (semver.coerce, "1.2.3.4", RTL, "2.3.4"),
        (semver.coerce, "1.2.3/4", RTL, "4.0.0"),
        (semver.clean, " = v 2.1.5foo", {}, None),
        (semver.clean, " = v 2.1.5foo", LOOSE, "2.1.5-foo"),
        (semver.clean, " = v 2.1.5-foo", {}, None),
        (semver.clean, " = v 2.1.5-foo", LOOSE, "2.1.5-foo"),
        (semver.clean, "  =v2.1.5", {}, "2.1.5"),
        (semver.clean, "~1.0.0", {}, None),
        (semver.min_version, ">=1.0.0", {}, "1.0.0"),
    ],
)
def test_text_is_read_as_it_says(function, text, options, expected):
    result = function(text, **options)
    assert (result and str(result)) == expected
