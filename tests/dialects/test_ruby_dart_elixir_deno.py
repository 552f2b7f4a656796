"""The dialects of RubyGems, pub, Hex and JSR."""

import random
from itertools import pairwise, product

import pytest

from semrel.dialects import RangeError, dialect, jsr, pub, rubygems

GRAMMARS = {
    "rubygems": (["", "= ", "!= ", "<", "<= ", "> ", ">= ", "~> "], [".rc1", ".a", ".1", "-b"], [", "]),
    "pub": (["", "^", "<", "<=", ">", ">="], ["-0", "-dev.1", "+1", "+2", "-dev.1+1"], [" "]),
    "hex": (["", "== ", "!= ", "<", "<= ", "> ", ">= ", "~> "], ["-0", "-rc.1"], [" and ", " or "]),
    "jsr": (["", "^", "~"], ["-0", "-rc.1", ".x"], [" "]),
}


def versions(name):
    suffixes = ["", *(suffix for suffix in GRAMMARS[name][1] if suffix != ".x")]
    return [".".join(core) + suffix for core in product("012", repeat=3) for suffix in suffixes]


def texts(name, count):
    """Seeded, and not all valid."""
    operators, suffixes, joints = GRAMMARS[name]
    chance = random.Random(name)
    for _ in range(count):
        bounds = [
            chance.choice(operators)
            + ".".join(chance.choices("012", k=chance.choice([1, 2, 3, 3, 3, 3])))
            + (chance.choice(suffixes) if chance.random() < 0.3 else "")
            for _ in range(chance.choice([1, 1, 2, 3]))
        ]
        yield bounds[0] + "".join(chance.choice(joints) + bound for bound in bounds[1:])


def parsed(name, text):
    try:
        return dialect(name).parse(text)
    except RangeError:
        return None


@pytest.mark.parametrize(
    ("name", "text", "inside", "outside"),
    [
        ("rubygems", "~> 1.2", "1.2 1.9.9 1.3.0.rc1", "1.1.9 2.0.0.rc1 2 1.2.0.rc1"),
        ("rubygems", "~> 1.2.3", "1.2.3.1", "1.3.0.A"),
        ("rubygems", ">= 1, < 2, != 1.5", "1.0.0 2.0.0.rc1", "1.5.0 2.0"),
        ("rubygems", "1.0.0-beta", "1.pre.beta", "1.0.0.beta"),
        ("pub", "any", "0.0.0-0 9.0.0+1", ""),
        ("pub", "1.2.3", "1.2.3", "1.2.3+1"),
        ("pub", "^0.0.3", "0.0.9 0.0.3+1", "0.1.0-dev 0.1.0"),
        ("pub", ">=1.0.0<2.0.0", "1.5.0-dev.1", "2.0.0-dev.1 1.0.0-dev"),
        ("pub", ">=2.0.0-dev.1 <2.0.0", "2.0.0-dev.2", "2.0.0"),
        ("pub", ">1.2.3+2 <=1.2.3+10", "1.2.3+9 1.2.3+10", "1.2.3 1.2.3+2 1.2.3+11"),
        ("hex", "~> 0.5", "0.9.0 0.6.0-rc.0", "1.0.0-rc.0 0.4.9"),
        ("hex", "~> 1.2.3 or >= 2.0.0 and < 2.1.0", "1.2.9 2.0.5", "1.3.0 2.1.0"),
        ("jsr", "1.2", "1.2.9", "1.3.0"),
        ("jsr", "^2.0.0-rc.1", "2.0.0-rc.2 2.1.0", "2.1.0-rc.1"),
    ],
)
def test_range_admits(name, text, inside, outside):
    admits = dialect(name).parse(text).admits
    assert [version for version in f"{inside} {outside}".split() if admits(version)] == inside.split()


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("rubygems", "^1.2", "'^' is not an operator"),
        ("rubygems", ">= 1 < 2", "each needs its own string"),
        ("rubygems", "1.0+b", "is not a RubyGems version"),
        ("pub", "^1.2", "three numbers"),
        ("pub", "^1.0.0 <1.5.0", "cannot be combined"),
        ("pub", "^1.0.0 || ^2.0.0", "pub has no '|'"),
        ("hex", ">= 1.2", "only ~> may leave out"),
        ("hex", ">= 1.0.0, < 2.0.0", "joined by `and` and `or`"),
        ("jsr", ">=1.0.0", "is not one version"),
    ],
)
def test_refusal_names_the_fault(name, text, reason):
    with pytest.raises(RangeError) as refusal:
        dialect(name).parse(text)
    assert reason in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "text", "version", "new"),
    [
        ("rubygems", "~> 1.2", "2.0.0", "~> 2.0"),
        ("rubygems", "~> 1.2.3", "1.3.0.rc1", "~> 1.3.0.rc1"),
        ("rubygems", "~> 1.2", "2.0.0.rc1", "~> 2.0.rc1"),
        ("rubygems", ">= 1.2, < 2", "2.1.0", ">= 2.1, < 3"),
        ("rubygems", "= 1.3.0.rc1", "1.3.0", "= 1.3.0"),
        ("pub", "^1.2.3", "2.0.0-dev.1", "^2.0.0-dev.1"),
        ("pub", ">=1.2.0 <2.0.0", "2.0.0", ">=2.0.0 <3.0.0"),
        ("pub", "1.2.3", "1.2.3+1", "1.2.3+1"),
        ("pub", "any", "2.0.0", "any"),
        ("hex", "~> 1.2", "2.0.0", "~> 2.0"),
        ("hex", "~> 1.0 or ~> 2.0", "3.0.0", "~> 1.0 or ~> 2.0 or ~> 3.0"),
        ("hex", ">= 1.0.0 and < 2.0.0", "2.0.0", ">= 2.0.0 and < 3.0.0"),
        ("jsr", "1", "2.0.0", "2"),
        ("jsr", "^1.0.0", "2.0.0-rc.1", "^2.0.0-rc.1"),
    ],
)
def test_raised_range_keeps_its_style(name, text, version, new):
    assert dialect(name).raised(text, version) == new


@pytest.mark.parametrize("name", GRAMMARS)
def test_raised_range_admits_the_version_and_then_stays(name):
    chance = random.Random(1)
    for text in (text for text in texts(name, 400) if parsed(name, text)):
        version = chance.choice(versions(name))
        new = dialect(name).raised(text, version)
        if new is None:
            assert not parsed(name, text).admits(version), (text, version)
        else:
            assert dialect(name).parse(new).admits(version), (text, version)
            assert dialect(name).raised(new, version) == new, (text, version)


@pytest.mark.parametrize("name", GRAMMARS)
def test_examples_and_verdicts_agree_with_admits(name):
    valid = [text for text in texts(name, 400) if parsed(name, text)]
    for pair in zip(valid, reversed(valid), strict=True):
        a, b = (parsed(name, text) for text in pair)
        in_a, example, outside = list(filter(a.admits, versions(name))), a.example(), a.example_outside(b)
        assert a.is_empty() == (example is None), pair
        assert a.admits(example) if example else not in_a, pair
        assert (a.admits(outside) and not b.admits(outside)) if outside else all(map(b.admits, in_a)), pair
        assert a.overlaps(b) or not any(map(b.admits, in_a)), pair


def test_pub_orders_builds_after_their_release():
    ordered = ["1.2.3-0", "1.2.3-dev", "1.2.3-dev+1", "1.2.3", "1.2.3+2", "1.2.3+10", "1.2.3+a", "1.2.4-0"]
    assert all(pub.key(low) < pub.key(high) for low, high in pairwise(ordered))


def test_lockfiles_spell_ranges_their_own_way():
    assert rubygems.as_locked("<2, 1.0.0-a, ~>1.0") == "~> 1.0, = 1.0.0.pre.a, < 2"
    assert list(map(jsr.as_locked, ["^2.0.0", "^0.3.1", "~1.3.0", "^1.2"])) == [
        "2",
        "~0.3.1",
        "1.3",
        "^1.2.0",
    ]
