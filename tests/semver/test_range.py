import pickle

import pytest

from semrel import semver
from semrel.semver import Comparator, InvalidRange, Range, SemverError, Version

MAX = 2**53 - 1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.2.3 - 2.3.4", ">=1.2.3 <=2.3.4"),
        ("1.2 - 2.3.4", ">=1.2.0 <=2.3.4"),
        ("1.2.3 - 2.3", ">=1.2.3 <2.4.0-0"),
        ("1.2.3 - 2", ">=1.2.3 <3.0.0-0"),
        *[(text, "*") for text in ("", "*", ">=0.0.0", "* || 1.0.0-rc.1")],
        *[(text, ">=1.0.0 <2.0.0-0") for text in ("1", "1.x", "1.x.x", "~1", "^1.x")],
        *[(text, ">=1.2.0 <1.3.0-0") for text in ("1.2", "1.2.x", "~1.2", "~> 1.2", "1.2+build")],
        *[(text, "<1.0.0-0") for text in ("~0", "^0.x")],
        *[(text, "<0.1.0-0") for text in ("^0.0", "^0.0.x")],
        *[(text, ">=0.2.3 <0.3.0-0") for text in ("~0.2.3", "^0.2.3")],
        (">1", ">=2.0.0"),
        ("~1.2.3", ">=1.2.3 <1.3.0-0"),
        ("~0.2", ">=0.2.0 <0.3.0-0"),
        ("~1.2.3-beta.2", ">=1.2.3-beta.2 <1.3.0-0"),
        ("^1.2.3", ">=1.2.3 <2.0.0-0"),
        ("^1.2.x", ">=1.2.0 <2.0.0-0"),
        ("^0.0.3", ">=0.0.3 <0.0.4-0"),
        ("^1.2.3-beta.2", ">=1.2.3-beta.2 <2.0.0-0"),
        ("^0.0.3-beta", ">=0.0.3-beta <0.0.4-0"),
        (">=1.0.0-dev = 2.0.0", ">=1.0.0-dev 2.0.0"),
        ("\t>=\xa01.2.3\n<2 ||\ufeff3.0.0", ">=1.2.3 <2.0.0-0||3.0.0"),
    ],
)
def test_syntax_comes_down_to_comparators(text, expected):
    assert semver.valid_range(text) == str(Range(text)) == expected


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("^1.02", "leading zero in the minor number"),
        (">=1.0.0, <2", "unexpected ',' in the patch number, in '>=1.0.0,'"),
        ("1.x.3", "a number follows a wildcard"),
        ("^1.2-rc", "a prerelease needs all three numbers"),
        ("^1.2.3-rc..1", "empty identifier in the prerelease"),
        ("~1.2.3.4", "unexpected '.' after the patch number"),
        (">=", "expected a version"),
        ("1 - 2 <3", "a hyphen needs one plain version on each side, and no other terms"),
        (f"^{MAX}.0.0", f"a bound's major number is above {MAX}"),
        pytest.param("9" * 5000, f"the major number is above {MAX}", id="digits"),
        pytest.param("1 " * 500_001, "longer than 1,000,000 characters", id="length"),
        (None, "expected a string, not NoneType"),
    ],
)
def test_refusal_names_the_faulty_part(text, reason):
    with pytest.raises(InvalidRange) as caught:
        Range(text)
    assert caught.value.reason == reason
    assert len(str(caught.value)) < 200
    assert semver.valid_range(text) is None
    assert semver.satisfies("1.0.0", text) is False


@pytest.mark.parametrize(
    ("function", "arguments", "expected"),
    [
        (semver.subset, (">=17.2.0", "^17.2.0 || >17"), True),
        (semver.subset, (">=1.0.0 <2.0.0", "^1.0.0"), True),
        (semver.subset, ("1.2.3-a >=1.0.0", "5.0.0"), False),
        (semver.intersects, ("^1.2.3-alpha", "1.2.3-alpha"), True),
        (semver.intersects, (">1.0.0", "<1.0.1"), False),
        (semver.min_version, ("^1 ^2 || >=3",), Version("3.0.0")),
        (semver.min_version, (f">1.{MAX}.{MAX}",), Version("2.0.0")),
        (semver.min_version, (f">{MAX}.{MAX}.{MAX}",), None),
        (semver.ltr, ("1.2.10", "1.2 <1.2.9 || >2.0.0"), False),
        (semver.gtr, ("1.2.10", "1.2 <1.2.9 || >2.0.0"), False),
        (semver.gtr, ("1.2.0-beta", "^1.0.0"), False),
        (semver.simplify_range, (["1.0.0"], "^2.0.0"), "^2.0.0"),
        (semver.simplify_range, (["1.0.0"], "^2.0.0 || ^3.0.0"), "<0.0.0-0"),
    ],
)
def test_answers_follow_the_definition_where_node_does_not(function, arguments, expected):
    assert function(*arguments) == expected


def test_ranges_are_equal_when_they_admit_the_same_versions():
    assert len({Range("^1.0.0"), Range(">=1.0.0 <2.0.0"), Range("1.0.x || ^1.1")}) == 1
    assert Range("1.x") != Range("1.x", include_prerelease=True)


@pytest.mark.parametrize(
    "value", [Range("01.x", loose=True, include_prerelease=True), Comparator(">=01.0.0", loose=True)]
)
def test_pickling_keeps_the_options(value):
    copy = pickle.loads(pickle.dumps(value))
    assert (copy, repr(copy), hash(copy)) == (value, repr(value), hash(value))
    assert "1.2.3beta" in copy


def test_a_range_keeps_its_options_and_a_call_can_add_to_them():
    assert semver.satisfies("1.1.0-a", Range("1.x", include_prerelease=True))
    assert semver.satisfies("1.1.0-a", Range("1.x"), include_prerelease=True)
    assert not semver.satisfies("1.1.0-a", Range("1.x"))


def test_a_range_is_made_of_comparators():
    (low, high), (exact,) = Range("^1.2.3 || =3.0.0").set
    assert (low.operator, low.semver, high, exact.operator) == (
        ">=",
        Version("1.2.3"),
        Comparator("<2.0.0-0"),
        "",
    )
    assert Range("*").set == ((Comparator(""),),)
    assert semver.satisfies("1.2.3", low)


@pytest.mark.parametrize(
    ("left", "right", "prereleases", "expected"),
    [
        (">=1.0.0", "<=1.0.0", False, True),
        (">1.0.0", "<1.0.1", False, False),
        (">1.0.0", "<1.0.1", True, True),
        ("", "1.0.0", False, True),
    ],
)
def test_comparators_intersect_as_ranges_do(left, right, prereleases, expected):
    assert Comparator(left).intersects(right, include_prerelease=prereleases) is expected
    assert semver.intersects(Comparator(left), Comparator(right), include_prerelease=prereleases) is expected


def test_outside_needs_a_direction():
    with pytest.raises(SemverError, match="direction"):
        semver.outside("1.0.0", "2.x", "=")


def test_ten_thousand_alternatives_are_answered_exactly():
    evens = " || ".join(f"{major}.x" for major in range(0, 20_000, 2))
    odds = " || ".join(f"{major}.x" for major in range(1, 20_000, 2))
    assert not semver.intersects(evens, odds)
    assert semver.subset("<20000", f"{evens} || {odds}")
