import asyncio

import pytest

from semrel.compat import parser
from tests.support.oracle import SCALE, Call, disagreements
from tests.support.oracle_inputs import Inputs


def parts(version, strict):
    return {
        name: value
        for name, value in parser.parse_semver(version, strict)._asdict().items()
        if value is not None
    }


@pytest.mark.parametrize(
    ("name", "function", "versions"),
    [
        ("parse_semver", parts, 1),
        ("is_valid_semver", parser.is_valid_semver, 1),
        ("compare_semver", parser.compare_semver, 2),
    ],
)
def test_answers_as_the_real_package_does(name, function, versions):
    make = Inputs(name)

    def version():
        return make.messy(make.choice(["", "", "", "v", "V"]) + make.version(build=0.3), 0.3)

    calls = [
        Call(name, [*(version() for _ in range(versions)), make.chance(0.3)]) for _ in range(1000 * SCALE)
    ]
    assert disagreements("semver-parser", calls, function)[:5] == []


def test_a_build_number_with_leading_zeros_stays_text():
    assert parser.parse_semver("V1.2.3-a.1+001.5") == (
        "V1.2.3-a.1+001.5",
        True,
        1,
        2,
        3,
        ["a", 1],
        ["001", 5],
    )


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("parse_semver", ["v1.2.3"]),
        ("is_valid_semver", ["v1.2.3", True]),
        ("compare_semver", ["1.0.0", "v2.0.0"]),
    ],
)
def test_promises_give_the_same_answers(name, arguments):
    assert asyncio.run(getattr(parser.promises, name)(*arguments)) == getattr(parser, name)(*arguments)


@pytest.mark.parametrize("kind", [TypeError, ValueError])
def test_only_text_is_accepted(kind):
    with pytest.raises(kind, match="expected a string"):
        parser.is_valid_semver(1)
