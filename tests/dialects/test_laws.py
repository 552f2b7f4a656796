"""What must hold for every range in every dialect."""

from itertools import product
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from semrel.dialects import RangeError, dialect


class Grammar(NamedTuple):
    operators: str
    suffixes: list[str]
    joints: list[str]


SEMVER = ["-0", "-rc.1", "-beta"]
PYTHON = ["rc1", "a2", ".post1", ".dev0", "rc1.dev2", "+cpu"]
GRAMMARS = {
    "npm": Grammar(" ^ ~ = < <= > >=", SEMVER, [" ", " ", " || ", " - "]),
    "cargo": Grammar(" ^ ~ = < <= > >=", SEMVER, [", "]),
    "pep440": Grammar("== != ~= < <= > >= ===", PYTHON, [","]),
    "poetry": Grammar(" ^ ~ ~= != < <= > >=", PYTHON, [",", " ", " || "]),
    "composer": Grammar(" ^ ~ != < <= > >=", ["-RC1", "-beta.2", "-p1"], [",", " ", "|", " - "]),
    "helm": Grammar(" ^ ~ = != < <= > >=", SEMVER, [", ", " ", " || ", " - "]),
}

each_dialect = pytest.mark.parametrize("name", GRAMMARS)
seeded = settings(derandomize=True, max_examples=20, deadline=None)
# Hypothesis draws slowly, so each example is a seed for a batch of ranges.
randoms = st.randoms(use_true_random=True)


def versions(name):
    cores = map(".".join, product("012", repeat=3))
    return [core + suffix for core in cores for suffix in ["", *GRAMMARS[name].suffixes]]


def texts(name, random):
    operators, suffixes, joints = GRAMMARS[name]
    while True:
        bounds = [
            random.choice(operators.split(" "))
            + ".".join(random.choices("012", k=random.choice([1, 2, 3, 3])))
            + random.choice(["", ".*", *suffixes] if random.random() < 0.4 else [""])
            for _ in range(random.randint(1, 3))
        ]
        yield bounds[0] + "".join(random.choice(joints) + bound for bound in bounds[1:])


def parsed(name, text):
    try:
        return dialect(name).parse(text)
    except RangeError:
        return None


def batch(name, random, size):
    valid = (text for text in texts(name, random) if parsed(name, text))
    return [next(valid) for _ in range(size)]


@each_dialect
@seeded
@given(randoms)
def test_raised_range_admits_the_version_and_then_stays(name, random):
    for text in batch(name, random, 25):
        version = random.choice(versions(name))
        new = dialect(name).raised(text, version)
        if new is None:
            assert not parsed(name, text).admits(version), (text, version)
        else:
            assert dialect(name).parse(new).admits(version), (text, version)
            assert dialect(name).raised(new, version) == new, (text, version)
            assert "+" in text or "+" not in new, (text, version)


@each_dialect
@seeded
@given(randoms)
def test_witnesses_and_verdicts_agree_with_admits(name, random):
    for pair in zip(batch(name, random, 10), batch(name, random, 10), strict=True):
        a, b = (parsed(name, text) for text in pair)
        in_a = [version for version in versions(name) if a.admits(version)]
        example, outside = a.example(), a.example_outside(b)
        assert a.is_empty() == (example is None), pair
        assert a.admits(example) if example else not in_a, pair
        if outside:
            assert a.admits(outside), pair
            assert not b.admits(outside), pair
        else:
            assert all(map(b.admits, in_a)), pair
        assert a.overlaps(b) == b.overlaps(a), pair
        assert a.overlaps(b) or not any(map(b.admits, in_a)), pair
        assert not a.overlaps(b) or not (a.is_empty() or b.is_empty()), pair


@each_dialect
@settings(seeded, max_examples=100)
@given(st.text("012.,|<>=!~^*xv-+@: \t\n\0a(٣²", max_size=12))
def test_any_text_is_read_skipped_or_refused(name, text):
    constraint = parsed(name, text)
    new = dialect(name).raised(text, "1.2.3")
    assert new is None or (constraint and parsed(name, new).admits("1.2.3"))
