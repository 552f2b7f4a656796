import copy
import pickle
import random

import pytest

from semrel import semver
from semrel.semver import InvalidIncrement, InvalidVersion, Version

ASCENDING = [
    "0.0.0-0",
    "0.9.9",
    "1.0.0-2",
    "1.0.0-10",
    "1.0.0-9007199254740992",
    "1.0.0-9007199254740993",
    "1.0.0--",
    "1.0.0-A",
    "1.0.0-a",
    "1.0.0-a.1",
    "1.0.0-a.b",
    "1.0.0-a-b",
    "1.0.0",
    "1.2.0",
    "1.10.0",
    "9999.0.0",
]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1.02.3", "leading zero in the minor number"),
        ("", "the major number is missing"),
        ("1.2", "the patch number is missing"),
        ("1.2.3.4", "unexpected '.' after the patch number"),
        ("=1.2.3", "unexpected '=' in the major number"),
        ("1.2.3beta", "unexpected 'b' in the patch number"),
        ("1_0.2.3", "unexpected '_' in the major number"),
        ("1.\u0663.3", "unexpected '\u0663' in the minor number"),
        ("1.2.3\x85", "unexpected '\\x85' in the patch number"),
        ("1.2.3-\u212a", "unexpected '\u212a' in the prerelease"),
        ("1.2.3-rc.01", "leading zero in the prerelease identifier '01'"),
        ("1.2.3-rc..1", "empty identifier in the prerelease"),
        ("1.2.3+", "empty identifier in the build metadata"),
        ("1.2.3+a+b", "unexpected '+' in the build metadata"),
        ("9007199254740992.0.0", "the major number is above 9007199254740991"),
        ("1.2.3-" + "a" * 251, "longer than 256 characters"),
        ("1.2.3" + " " * 252, "longer than 256 characters"),
        (b"1.2.3", "expected a string, not bytes"),
        (None, "expected a string, not NoneType"),
    ],
)
def test_refusal_names_the_faulty_part(text, reason):
    with pytest.raises(InvalidVersion) as caught:
        Version(text)
    assert caught.value.reason == reason
    assert str(pickle.loads(pickle.dumps(caught.value))).endswith(reason)
    assert semver.parse(text) is None


@pytest.mark.parametrize(
    ("text", "loose", "spelling"),
    [
        ("\ufeff v1.2.3\r\n", False, "1.2.3"),
        ("9007199254740991.0.0+001", False, "9007199254740991.0.0+001"),
        ("1.2.3-" + "a" * 250, False, "1.2.3-" + "a" * 250),
        (" = v 01.02.03beta.01", True, "1.2.3-beta.1"),
        ("1.2.34.5", True, "1.2.3-4.5"),
    ],
)
def test_spelling_is_made_strict(text, loose, spelling):
    assert str(Version(text, loose=loose)) == spelling


def test_parts_can_be_read_but_not_changed():
    version = Version("1.2.3-rc.4+b.05")
    assert (version.major, version.minor, version.patch) == (1, 2, 3)
    assert (version.prerelease, version.build, version.version) == (("rc", 4), ("b", "05"), "1.2.3-rc.4")
    for name in ("major", "prerelease", "version", "other"):
        with pytest.raises(AttributeError):
            setattr(version, name, 2)


def test_operators_and_sort_key_follow_precedence():
    versions = list(enumerate(map(Version, ASCENDING)))
    for i, a in versions:
        for j, b in versions:
            assert (a < b, a <= b, a == b, a >= b, a > b) == (i < j, i <= j, i == j, i >= j, i > j)
            assert (a.sort_key < b.sort_key, a.compare(b)) == (i < j, (i > j) - (i < j))


def test_build_metadata_is_kept_but_not_compared():
    version = Version("1.0.0+a")
    assert {version, Version("1.0.0+b")} == {Version("1.0.0")}
    assert str(pickle.loads(pickle.dumps(version))) == str(copy.deepcopy(version)) == "1.0.0+a"


def test_text_is_not_a_version():
    assert Version("1.0.0") != "1.0.0"
    with pytest.raises(TypeError):
        sorted([Version("1.0.0"), "2.0.0"])


def test_parts_compare_apart():
    version = Version("2.0.0-a+9")
    assert version.compare_main("1.0.0") == 1
    assert version.compare_pre("1.0.0") == -1
    assert version.compare_build("3.0.0+10") == -1


@pytest.mark.parametrize("function", [semver.sort, semver.rsort])
@pytest.mark.parametrize("copies", [1, 30])
def test_values_sort_like_their_text_and_the_input_stays(function, copies):
    ascending = [
        text + build for text in ASCENDING for build in ("", "+2", "+10", "+a") for _ in range(copies)
    ]
    texts = random.Random(0).sample(ascending, len(ascending))
    values = list(map(Version, texts))
    expected = ascending if function is semver.sort else ascending[::-1]
    assert function(texts) == list(map(str, function(values))) == expected
    assert list(map(str, values)) == texts != expected


@pytest.mark.parametrize("function", [semver.sort, semver.rsort])
def test_equal_items_keep_their_order(function):
    assert function(["v1.0.0", "1.0.0", " 1.0.0"]) == ["v1.0.0", "1.0.0", " 1.0.0"]


@pytest.mark.parametrize(
    ("text", "arguments", "reason"),
    [
        ("1.2.3", ["release"], "not a prerelease"),
        ("1.2.3", ["huge"], "the level 'huge' is not one of"),
        ("1.2.3", ["prerelease", "a b"], "the preid 'a b' is not a valid prerelease"),
        ("1.2.3", ["prerelease", None, False], "needs a preid"),
        ("1.2.3-rc", ["prerelease", "rc", False], "no number to raise"),
        ("9007199254740991.0.0", ["major"], "the major number is above"),
    ],
)
def test_failed_increment_says_why(text, arguments, reason):
    with pytest.raises(InvalidIncrement, match=reason):
        Version(text).inc(*arguments)


@pytest.mark.parametrize(
    ("base", "expected"),
    [(0, "1.2.4-rc.0"), (1, "1.2.4-rc.1"), ("0", "1.2.4-rc.0"), ("1", "1.2.4-rc.1"), (False, "1.2.4-rc")],
)
def test_identifier_base_tells_zero_from_false(base, expected):
    version = Version("1.2.3")
    assert (
        semver.inc(version, "prerelease", "rc", base)
        == str(version.inc("prerelease", "rc", base))
        == expected
    )
    assert str(version) == "1.2.3"


@pytest.mark.parametrize(
    ("value", "expected"), [(2, Version("2.0.0")), (1.5, Version("1.5.0")), (True, None), (None, None)]
)
def test_coerce_takes_numbers(value, expected):
    assert semver.coerce(value) == expected
