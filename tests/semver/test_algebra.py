"""The algebra against brute force over membership, and membership against the manual's rule."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from semrel import semver
from semrel.semver import Range, Version, VersionSet
from tests.support.oracle import SCALE, Call, ask
from tests.support.oracle_inputs import Inputs

quick = settings(derandomize=True, database=None, deadline=None, max_examples=150 * SCALE)
both_settings = pytest.mark.parametrize("prereleases", [False, True])

numbers = st.lists(st.sampled_from("0012"), min_size=3, max_size=3)
versions = st.builds(
    lambda parts, tail: ".".join(parts) + tail,
    numbers,
    st.sampled_from(["", "", "", "-0", "-0.0", "-a", "-a.0", "-b"]),
)
partials = versions | st.builds(
    lambda parts, count: ".".join(parts[:count]) or "*", numbers, st.integers(0, 2)
)
terms = st.builds(str.__add__, st.sampled_from(["", "<", "<=", ">", ">=", "^", "~"]), partials)
alternatives = st.lists(terms, min_size=1, max_size=3).map(" ".join) | st.builds(
    "{} - {}".format, partials, partials
)
ranges = st.lists(alternatives, min_size=1, max_size=3).map(" || ".join)
sets = st.builds(lambda text, on: Range(text, include_prerelease=on).versions, ranges, st.booleans())


def probes(*ranges, also=()):
    """Enough versions to tell any two of these ranges apart: each bound, and its neighbours."""
    bounds = [each.semver for range in ranges for clause in range.set for each in clause if each.semver]
    found = {"0.0.0", "0.0.0-0"}
    for bound in [*bounds, *also]:
        release, following = (f"{bound.major}.{bound.minor}.{bound.patch + step}" for step in (0, 1))
        found |= {bound.version, release, f"{release}-0", following, f"{following}-0"}
        found |= {f"{bound}.0"} if bound.prerelease else set()
    return set(map(Version, found))


def admitted(range, candidates):
    return {version for version in candidates if semver.satisfies(version, range)}


def by_the_manual(version, range):
    def holds(clause):
        bounds = [each for each in clause if each.semver]
        invited = any(each.semver.prerelease and not each.semver.compare_main(version) for each in bounds)
        allowed = range.include_prerelease or not version.prerelease or invited
        return allowed and all(semver.cmp(version, each.operator, each.semver) for each in bounds)

    return any(map(holds, range.set))


@both_settings
@quick
@given(text=ranges)
def test_membership_is_the_manuals_rule(prereleases, text):
    range = Range(text, include_prerelease=prereleases)
    candidates = probes(range)
    assert admitted(range, candidates) == {each for each in candidates if by_the_manual(each, range)}


def test_membership_at_the_bounds_is_nodes():
    make = Inputs(0)
    made = [Range(make.range(), include_prerelease=make.chance(0.5)) for _ in range(200 * SCALE)]
    pairs = [(version, each) for each in made for version in sorted(probes(each))]
    calls = [
        Call("satisfies", [str(v), r.raw], {"include_prerelease": r.include_prerelease}) for v, r in pairs
    ]
    assert [
        pair
        for pair, theirs in zip(pairs, ask("semver", calls), strict=True)
        if (pair[0] in pair[1]) != theirs
    ] == []


@both_settings
@quick
@given(first=ranges, second=ranges)
def test_questions_on_two_ranges_agree_with_brute_force(prereleases, first, second):
    left, right = (Range(text, include_prerelease=prereleases) for text in (first, second))
    candidates = probes(left, right)
    ins, others = admitted(left, candidates), admitted(right, candidates)
    assert semver.subset(first, second, include_prerelease=prereleases) == (ins <= others)
    assert semver.intersects(first, second, include_prerelease=prereleases) == bool(ins & others)
    assert (left == right) == (ins == others)
    for operator in ("__and__", "__or__", "__sub__", "__xor__"):
        result, expected = getattr(left.versions, operator)(right.versions), getattr(ins, operator)(others)
        assert {version for version in candidates if version in result} == expected
        assert result.is_empty == (not expected)
        assert result.min_version() == min(expected, default=None)
        assert result.example() == min(expected, key=lambda each: (bool(each.prerelease), each), default=None)


@both_settings
@quick
@given(text=ranges, version=versions.map(Version))
def test_questions_on_one_range_agree_with_brute_force(prereleases, text, version):
    range = Range(text, include_prerelease=prereleases)
    members = admitted(range, probes(range, also=[version]))
    assert semver.min_version(text, include_prerelease=prereleases) == min(members, default=None)
    assert semver.gtr(version, text, include_prerelease=prereleases) == all(
        version > each for each in members
    )
    assert semver.ltr(version, text, include_prerelease=prereleases) == all(
        version < each for each in members
    )


@both_settings
@quick
@given(text=ranges, listed=st.lists(versions, max_size=10))
def test_a_simplified_range_admits_the_same_items_and_is_no_longer(prereleases, text, listed):
    simple = semver.simplify_range(listed, text, include_prerelease=prereleases)
    before, after = (Range(each, include_prerelease=prereleases) for each in (text, simple))
    assert admitted(before, listed) == admitted(after, listed)
    assert len(simple) <= len(text)


@quick
@given(a=sets, b=sets, c=sets)
def test_sets_obey_the_laws_of_sets(a, b, c):
    assert a & (b | c) == (a & b) | (a & c)
    assert ~(a | b) == ~a & ~b
    assert a | ~a == VersionSet.everything(prereleases=True)
    assert a.union(b, c) == c | b | a
    assert a & b <= a <= a | b
    assert (a < b) == (a <= b and not b <= a) == (b > a)
    assert hash(pickle.loads(pickle.dumps(a))) == hash(~~a)


@quick
@given(low=versions, high=versions, probe=versions, flags=st.tuples(*[st.booleans()] * 3))
def test_constructors_hold_what_they_say(low, high, probe, flags):
    with_low, with_high, prereleases = flags
    made = VersionSet.between(
        low, high, include_low=with_low, include_high=with_high, prereleases=prereleases
    )
    within = semver.cmp(probe, ">=" if with_low else ">", low) and semver.cmp(
        probe, "<=" if with_high else "<", high
    )
    assert (probe in made) == (within and (prereleases or "-" not in probe))
    assert (probe in VersionSet.exactly(low)) == (probe == low)
    assert (probe in VersionSet.prereleases_of(low)) == probe.startswith(f"{low[:5]}-")
