"""Order and ranges, against the code of the Maven and the Gradle that are installed."""

import random
import re
import subprocess
from itertools import product
from pathlib import Path

import pytest

from semrel.dialects import RangeError, gradle, maven
from semrel.dialects.maven_order import sort_key
from tests.support.jvm import gradle_home
from tests.support.tools import need

pytestmark = pytest.mark.slow

USUAL = "-alpha-1 -a1 -beta.2 -M1 .M2 -rc1 .RC1 -rc.1 .CR1 -SNAPSHOT -rc1-SNAPSHOT .Final -sp1 -dev -1 -0"
PIECES = "0 0 1 2 10 01 12345678901234567890 a b m alpha Beta rc cr SNAPSHOT ga Final release sp foo x_y +"


def ask_maven(versions, ranges=()):
    return ask("MavenOracle.java", Path(need("mvn")).resolve().parents[1] / "lib" / "*", versions, ranges)


def ask(oracle, libraries, versions, ranges):
    command = [need("java"), "-XX:TieredStopAtLevel=1", "-cp", libraries, Path(__file__).with_name(oracle)]
    lines = "\n".join([" ".join(versions), *ranges])
    rows = subprocess.run(command, input=lines, text=True, capture_output=True, check=True).stdout.split()
    order = dict(zip(product(versions, repeat=2), "".join(rows[: len(versions)]), strict=True))
    return order, rows[len(versions) :]


def our_order(left, right, key=sort_key):
    return "<=>"[(key(left) >= key(right)) + (key(left) > key(right))]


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


def test_usual_versions_and_ranges_are_as_in_gradle():
    chance = random.Random(3)
    # Gradle stops comparing at a stage in another case, so that to it 1-RC1 equals both 1-rc1 and 1-rc2.
    versions = [version.replace("RC", "rc") for version in usual_versions()]
    versions += [f"1.1{suffix}" for suffix in ("-ga", "-release", "-jre", "a", "_2")]

    def interval():
        low, high = sorted(chance.sample(versions, 2), key=gradle.sort_key)
        start, end = chance.choice("[(]"), chance.choice("])[")
        high = high if end == "]" else re.match(r"[0-9]+(\.[0-9]+)*", high)[0]
        return chance.choice([f"{start}{low},{high}{end}"] * 3 + [f"{start}{low},)", f"(,{high}{end}"])

    # Gradle compares text in `[1.0]`, in `1.+` and in a ceiling that is left out. So to it, unlike to
    # semrel, 1-0 differs from 1.0, and 1.RC1 starts with `1.`. Such ranges are tried with plain numbers.
    ranges, by_text = [interval() for _ in range(1000)], ["+", "1.+", "1.0.+", "2.+", "[1.0]", "[1.1]"]
    libraries = ":".join(str(gradle_home() / folder / "*") for folder in ("lib", "lib/plugins"))
    order, verdicts = ask("GradleOracle.java", libraries, versions, ranges + by_text)
    assert [pair for pair, sign in order.items() if our_order(*pair, gradle.sort_key) != sign] == []
    assert [
        (text, version)
        for text, row in zip(ranges + by_text, verdicts, strict=True)
        for version, theirs in zip(versions, row, strict=True)
        if gradle.parse(text).admits(version) != (theirs == "1")
        and (text not in by_text or re.fullmatch("[0-9.]+", version))
    ] == []
