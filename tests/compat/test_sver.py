import pickle

import pytest

from semrel.compat.sver import Semver, SemverRange, convert_range
from semrel.semver import Range
from tests.support.oracle import RAISES, SCALE, Call, disagreements
from tests.support.oracle_inputs import Inputs

COUNT = 600 * SCALE


def version(make):
    text = make.messy(make.version(build=0), 0.2)
    # Dotted builds, numbers past 2^53 and a sign before a tag are deliberate differences.
    return (
        version(make) if "+" in text or "900" in text or text[:1] in "^~" else text + "+b" * make.chance(0.1)
    )


def sver_range(make):
    short = make.choice(["", "^", "~"]) + ".".join(make.number() for _ in range(make.randint(1, 2)))
    whole = make.choice(["", "^", "~"]) + make.version(build=0)
    return make.choice(["*", short, short, whole, whole, whole, whole])


def parts(value):
    return value and [value.major, value.minor, value.patch, value.pre, value.build, value.tag]


def range_parts(text):
    made = SemverRange(text)
    return [made.type, str(made), parts(made.version), SemverRange.is_valid(text)]


def method(text, name, *arguments):
    result = getattr(SemverRange(text), name)(*arguments)
    return str(result) if isinstance(result, Semver | SemverRange) else result


def between_ranges(name):
    return "sver_method", method, lambda make: [sver_range(make), name, sver_range(make)]


CASES = {
    "version": ("sver_version", lambda text: parts(Semver(text)), lambda make: [version(make)]),
    "compare": ("sver_compare", Semver.compare, lambda make: [version(make), make.version(build=0)]),
    "range": ("sver_range", range_parts, lambda make: [make.choice([sver_range, version])(make)]),
    "has": ("sver_method", method, lambda make: [sver_range(make), "has", version(make), make.chance(0.5)]),
    "best_match": (
        "sver_method",
        method,
        lambda make: [
            sver_range(make),
            "best_match",
            ["latest", *(make.version(0) for _ in range(6))],
            make.chance(0.5),
        ],
    ),
    **{name: between_ranges(name) for name in ("gt", "lt", "eq", "contains", "intersect")},
}


@pytest.mark.parametrize("case", CASES)
def test_answers_as_the_real_package_does(case):
    name, function, arguments = CASES[case]
    make = Inputs(case)
    found = disagreements("sver-compat", [Call(name, arguments(make)) for _ in range(COUNT)], function)
    # The real one prints some intersections as `~1.2.0-`, which it cannot read back.
    assert [(call, theirs, ours) for call, theirs, ours in found if theirs != f"~{ours}.0-"][:5] == []


def test_converts_satisfiable_ranges_as_the_real_package_does():
    make = Inputs(0)
    texts = [text for text in (make.range() for _ in range(COUNT)) if "+" not in text]
    calls = [
        Call("sver_convert", [text])
        for text in texts
        if all(Range(part).versions for part in text.split("||"))
    ]
    found = disagreements("sver-compat", calls, lambda text: str(convert_range(text)))
    assert len(calls) > COUNT / 4
    assert [each for each in found if each[1] != RAISES][:5] == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (">=2.3.4 <3.0.0", "^2.3.4"),
        ("1 || 2 || 3", "^3.0.0"),
        ("<2.0.0", "^1.0.0"),
        ("<1.5.0", "~1.4.0"),
        ("0.x", "0"),
        ("0.0.x", "~0.0.0"),
        ("latest", "latest"),
    ],
)
def test_conversion_favours_the_highest_versions(text, expected):
    assert str(convert_range(text)) == expected


def test_dotted_build_metadata_is_not_a_tag():
    assert parts(Semver("1.2.3+a.b")) == [1, 2, 3, None, "+a.b", None]


def test_tags_are_distinct_and_sort_below_versions():
    assert list(map(str, sorted(map(Semver, ["0.0.0-0", "next", "latest"])))) == ["latest", "next", "0.0.0-0"]
    assert not Semver("a").eq("b")
    assert not SemverRange("a").eq("b")


@pytest.mark.parametrize("text", ["latest", "^next", ">=1.2.3", "1.x"])
def test_an_invalid_range_matches_only_its_own_text(text):
    assert not SemverRange.is_valid(text)
    assert [each for each in (text, "next", "1.2.3") if Semver(each).matches(text)] == [text]


@pytest.mark.parametrize(
    ("text", "flags"), [("*", "wildcard"), ("^1.2.3", "major"), ("^0.2.3", "stable"), ("^0.0.3", "exact")]
)
def test_exactly_one_type_flag_is_set(text, flags):
    made = pickle.loads(pickle.dumps(SemverRange(text)))
    assert [name for name in ("wildcard", "major", "stable", "exact") if getattr(made, f"is_{name}")] == [
        flags
    ]
