import itertools

import pytest

from semrel.compat import legacy
from tests.support.oracle import SCALE, Call, disagreements
from tests.support.oracle_inputs import Inputs

ASCENDING = [
    "1.3.4",
    "2.2.4",
    "2.3.3",
    "2.3.4-alpha",
    "2.3.4-beta",
    "2.3.4",
    "2.3.4-0",
    "2.3.4-9a",
    "2.3.4-9",
    "2.3.4-10",
]


def version(make):
    build = make.choice(["", "", f"-{make.number()}"])
    tag = make.choice(["", "", f"-{make.dotted()}", "beta", "+b"])
    return make.choice(["", "", "", "v", " =", "x"]) + release(make) + build + tag


def release(make):
    return ".".join(make.number() for _ in range(3))


def plain_range(make):
    def term():
        partial = ".".join([make.number(), *make.choice([[], ["x"], [make.number()], [make.number(), "x"]])])
        return make.choice(["", "=", "<", "<=", ">", ">=", ">= ", "~", "~>", "^"]) + make.choice(
            [partial, release(make)]
        )

    either = " || ".join(
        " ".join(term() for _ in range(make.randint(1, 2))) for _ in range(make.randint(1, 2))
    )
    return f"{release(make)} - {release(make)}" if make.chance(0.1) else either


CASES = {
    **dict.fromkeys(["valid", "clean"], lambda make: [version(make)]),
    **dict.fromkeys(
        ["compare", "rcompare", "gte", "lte", "eq", "neq"], lambda make: [version(make), version(make)]
    ),
    "legacy_inc": lambda make: [version(make), make.choice(["major", "minor", "patch", "build", "other"])],
    "satisfies": lambda make: [release(make), plain_range(make)],
    "max_satisfying": lambda make: [[release(make) for _ in range(5)], plain_range(make)],
}


@pytest.mark.parametrize("name", CASES)
def test_answers_as_the_real_package_does(name):
    make = Inputs(name)
    calls = [Call(name, CASES[name](make)) for _ in range(300 * SCALE)]
    assert disagreements("semver-1", calls, getattr(legacy, name.removeprefix("legacy_")))[:5] == []


def test_builds_sort_above_a_version_and_tags_below():
    for low, high in itertools.combinations(ASCENDING, 2):
        assert (legacy.lt(low, high), legacy.gt(high, low), legacy.gt(low, high)) == (True, True, False)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.2.3 - 2.3.4", ">=1.2.3 <=2.3.4"),
        ("~1.2.3", ">=1.2.3 <1.3.0"),
        *[(text, ">=1.2.0 <1.3.0") for text in ("~1.2", "1.2.x")],
        *[(text, ">=1.0.0 <2.0.0") for text in ("~1", "1.x")],
        ("1.x || >=2.5.0 || 5.0.0 - 7.2.3", ">=1.0.0 <2.0.0||>=2.5.0||>=5.0.0 <=7.2.3"),
        ("1.0.0 - 3.0.0 <2.0.0", ">=1.0.0 <=3.0.0 <2.0.0"),
        ("*", ""),
        ("^1.2.3", None),
    ],
)
def test_ranges_mean_what_the_document_says(text, expected):
    assert legacy.valid_range(text) == expected


def test_a_tag_is_nearly_any_text():
    assert legacy.valid("1.2.3-feature/a_b") == "1.2.3-feature/a_b"
    assert legacy.valid("1.2.3-a b") is None


def test_cmp_applies_an_operator():
    assert [legacy.cmp("1.2.3", sign, "v1.2.3") for sign in ("==", "===", "!==", ">", "<=")] == [
        True,
        False,
        True,
        False,
        True,
    ]
    with pytest.raises(ValueError, match="operator"):
        legacy.cmp("1.2.3", "<>", "1.2.3")
