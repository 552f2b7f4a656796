"""Generated calls, messy ones included, give the answers that npm's semver gives."""

import re

import pytest

from semrel import semver
from tests.support.oracle import SCALE, Call, disagreements
from tests.support.oracle_inputs import Inputs

COUNT = 400 * SCALE
LEVELS = [*semver.RELEASE_TYPES, "prerelease", "prerelease", "release", "pre", "nonsense"]
OPERATORS = ["", "=", "==", "!=", "===", "!==", ">", ">=", "<", "<=", "<>"]
RANGE_OPTIONS = ("loose", "include_prerelease")


def version(make):
    return make.messy(make.version(), 0.3)


def one_version(make):
    return [make.messy(make.version())], make.options("loose")


def two_versions(make):
    first = version(make)
    return [first, make.messy(first) if make.chance(0.3) else version(make)], make.options("loose")


def one_range(make):
    return [make.messy(make.range())], make.options(*RANGE_OPTIONS)


def list_and_range(make):
    return [[version(make) for _ in range(8)], make.messy(make.range(), 0.2)], make.options(*RANGE_OPTIONS)


def unsorted(make):
    return [[make.version(build=0.5) for _ in range(8)]], make.options("loose")


def increment(make):
    preid = make.choice([None, "", "a", "rc", make.messy(make.dotted(), 0.2)])
    return [version(make), make.choice(LEVELS), preid, make.choice([0, 1, False])], make.options("loose")


def prose(make):
    text = make.choice(["", " ", ".", "/", "-"]).join(make.partial() for _ in range(make.randint(1, 3)))
    return [make.messy(text)], make.options(*RANGE_OPTIONS, "rtl")


GENERATORS = {
    **dict.fromkeys(["parse", "valid", "clean", "major", "minor", "patch", "prerelease"], one_version),
    **dict.fromkeys(
        ["compare", "rcompare", "compare_build", "gt", "gte", "lt", "lte", "eq", "neq"], two_versions
    ),
    **dict.fromkeys(["compare_loose", "diff"], lambda make: (two_versions(make)[0], None)),
    **dict.fromkeys(
        ["compare_identifiers", "rcompare_identifiers"],
        lambda make: ([make.messy(make.dotted(), 0.2), make.dotted()], None),
    ),
    **dict.fromkeys(["valid_range", "to_comparators"], one_range),
    **dict.fromkeys(["max_satisfying", "min_satisfying"], list_and_range),
    **dict.fromkeys(["sort", "rsort"], unsorted),
    "cmp": lambda make: ([version(make), make.choice(OPERATORS), version(make)], make.options("loose")),
    "coerce": prose,
    "comparator": lambda make: ([make.messy(make.term(), 0.3), version(make)], make.options("loose")),
    "inc": increment,
    "satisfies": lambda make: ([version(make), make.messy(make.range(), 0.3)], make.options(*RANGE_OPTIONS)),
    "truncate": lambda make: ([version(make), make.choice(LEVELS)], make.options("loose")),
}
WEIGHTS = {"valid_range": 8, "satisfies": 8, "inc": 3, "coerce": 3}


def comparator(text, version, **options):
    made = semver.Comparator(text, **options)
    return [made.operator, made.value, made.test(version)]


def ours(name):
    function = comparator if name == "comparator" else getattr(semver, name)

    def call(*args, **options):
        result = function(*args, **options)
        return str(result) if isinstance(result, semver.Version) else result

    return call


# Differences that docs/library.md lists.
ROUNDED_NUMBER = r"(?:[-+A-Za-z]|\.[0-9]+\.[0-9]+\.)[-.\w]*[0-9]{16}|[0-9]{22}"
LONE_BUILD = r"(?:\^|~>?) \+"
SPACED_HYPHEN_SIDE = r"[v=] [^ ]+ - | - [v= ]*[v=] "


def differs_on_purpose(call):
    items = [
        item for argument in call.args for item in (argument if isinstance(argument, list) else [argument])
    ]
    text = re.sub(r"[\s\ufeff]+", " ", "-" * call.name.endswith("identifiers") + " ".join(map(str, items)))
    patterns = [ROUNDED_NUMBER, LONE_BUILD] + [SPACED_HYPHEN_SIDE] * ("loose" in (call.options or {}))
    return re.search("|".join(patterns), text)


@pytest.mark.parametrize("name", GENERATORS)
def test_answers_as_node_does(name):
    make = Inputs(name)
    calls = [Call(name, *GENERATORS[name](make)) for _ in range(COUNT * WEIGHTS.get(name, 1))]
    found = disagreements("semver", calls, ours(name))
    assert [each for each in found if not differs_on_purpose(each[0])][:5] == []


def test_simplify_range_gives_nodes_text_where_that_is_right():
    make = Inputs(0)
    calls = []
    for _ in range(COUNT):
        listed, text = list({make.version(0).partition("-")[0]: 0 for _ in range(8)}), make.range()
        if semver.max_satisfying(listed, text):
            calls.append(Call("simplify_range", [listed, text], {}))
    assert calls
    assert disagreements("semver", calls, semver.simplify_range)[:5] == []
