"""Order and ranges, against the code of the Maven that is installed."""

import random
import subprocess
from itertools import product
from pathlib import Path

import pytest

from semrel.dialects import RangeError, maven
from semrel.dialects.maven_order import sort_key
from tests.support.tools import need

pytestmark = pytest.mark.slow

USUAL = "-alpha-1 -a1 -beta.2 -M1 .M2 -rc1 .RC1 -rc.1 .CR1 -SNAPSHOT -rc1-SNAPSHOT .Final -sp1 -dev -1 -0"
PIECES = "0 0 1 2 10 01 12345678901234567890 a b m alpha Beta rc cr SNAPSHOT ga Final release sp foo x_y +"


def ask_maven(versions, ranges=()):
    libraries = Path(need("mvn")).resolve().parents[1] / "lib" / "*"
    command = [need("java"), "-cp", str(libraries), str(Path(__file__).with_name("MavenOracle.java"))]
    lines = "\n".join([" ".join(versions), *ranges])
    rows = subprocess.run(command, input=lines, text=True, capture_output=True, check=True).stdout.split()
    order = dict(zip(product(versions, repeat=2), "".join(rows[: len(versions)]), strict=True))
    return order, rows[len(versions) :]


def our_order(left, right):
    return "<=>"[(sort_key(left) >= sort_key(right)) + (sort_key(left) > sort_key(right))]


def usual_versions():
    numbers = ["1", "1.0", "1.0.0", "1.0.1", "1.1", "1.10", "1.2.3.4", "2", "2.0", "2.0.0", "0.9"]
    return [number + suffix for number in numbers for suffix in ["", *USUAL.split()]]


def test_usual_versions_and_ranges_are_as_in_maven():
    chance, versions = random.Random(1), usual_versions()

    def interval():
        bounds = [
            chance.choice(["", *chance.sample(versions, 4)]) for _ in range(chance.choice([1, 2, 2, 2]))
        ]
        bounds = bounds if any(bounds) else ["1", "1"]
        return chance.choice("[[(") + chance.choice([",", ", "]).join(bounds) + chance.choice("]))")

    ranges = [",".join(interval() for _ in range(chance.choice([1, 1, 2]))) for _ in range(3000)]
    ranges += ["1.0", "[1.0", "[1.0,2.0),3", "[1,2)[3,4)", "[1,2),", "[1,1.0)", "[1,1.0]", "[1,2],[2,3]"]
    order, verdicts = ask_maven(versions, ranges)
    assert {pair: our_order(*pair) for pair in order} == order

    def verdict(text):
        try:
            return "".join("01"[maven.parse(text).admits(version)] for version in versions)
        except RangeError:
            return "invalid"

    assert 500 < verdicts.count("invalid") < 2500
    assert [text for text, theirs in zip(ranges, verdicts, strict=True) if verdict(text) != theirs] == []


def test_odd_versions_differ_only_where_maven_contradicts_itself():
    chance = random.Random(2)

    def version():
        pieces = chance.choices(PIECES.split(), k=chance.randint(1, 4))
        return "1" + "".join(chance.choice([".", ".", "-", "-", "", ".."]) + piece for piece in pieces)

    def starts(text):
        return {text[:end] for end in range(1, len(text) + 1)}

    versions = sorted({version() for _ in range(300)})
    order, _ = ask_maven(versions)
    different = [pair for pair, sign in order.items() if our_order(*pair) != sign and sign != ">"]
    witnesses = sorted({start for pair in different for text in pair for start in starts(text)})
    order, _ = ask_maven(witnesses or ["1"])
    for low, high in different:
        between = (one for one in starts(low) | starts(high) if ">" not in order[high, one] + order[one, low])
        assert any("<" in order[high, one] + order[one, low] + order[low, high] for one in between), (
            low,
            high,
        )
    assert len(different) < len(versions) ** 2 / 10
