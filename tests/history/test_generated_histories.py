"""What must hold for every release in random histories. For a long run: SEMREL_SEEDS=0:500 pytest FILE"""

import os
import re

import pytest

from semrel.semver import Version
from tests.support.random_history import SIZES, Team

SPANS = [span.split(":") for span in os.environ.get("SEMREL_SEEDS", "1:4").split(",")]
SEEDS = [seed for span in SPANS for seed in range(int(span[0]), int(span[-1]) + 1)]
STEPS = 36
REQUESTS = [(), (), (), ("--preid", "rc")]


def number(tag):
    return Version(tag.removeprefix("v"))


def step_between(old, new):
    """On the scale of SIZES."""
    return 3 if new.major > old.major else 2 if new.minor > old.minor else 1


def attempt(team, request, status):
    """The tag that `bump` made, False if it refused, or None. `next` and `status` must have foretold it."""
    repo = team.repo
    told = repo.semrel("next", "--json", *request, code=None)
    before = repo.state() if told.code else None
    made = repo.semrel("bump", "--json", *request, code=told.code)
    releases = [] if made.code else made.json["releases"]
    team.story.append(
        f"{team.branch}: bump {' '.join(request)} -> {releases and releases[0]['tag']} {made.err}"
    )
    assert request or status["next"] == (releases[0]["version"] if releases else None)
    if made.code:
        assert (made.code, repo.state()) == (1, before)
        return False
    assert releases == told.json["releases"]
    return releases[0]["tag"] if releases else None


def release(team):
    repo, line = team.repo, team.released[team.branch]
    tree, taken = team.changes_in("HEAD"), set(map(number, repo.tags))
    (status,) = repo.packages()
    if (last := status["last_tag"]) not in line:
        assert team.changes_in(last) - team.ever_reverted <= tree, f"{last} is not on this branch"
        line.add(last)
    stable = sorted((tag for tag in line if not number(tag).prerelease), key=number)
    candidates = [tag for tag in line if number(tag) > number(stable[-1])]
    held = set().union(*map(team.changes_in, stable))
    new = tree - held - team.ever_reverted
    # What only a lower line released is news on this one, until that line is merged.
    merged = {stable[-1], *repo.git("tag", "--merged").split()}.intersection(stable)
    may_count = tree.difference(*map(team.changes_in, merged)) | team.ever_reverted
    least = max((SIZES[team.types[name]] for name in new), default=0)
    most = max((SIZES[team.types[name]] for name in may_count), default=0)

    request = team.random.choice([*REQUESTS, *[("release",)] * 3 * bool(candidates)])
    tag = attempt(team, request, status)
    if tag is None:
        waiting = new.difference(*map(team.changes_in, candidates))
        assert not any(SIZES[team.types[name]] for name in waiting), "a change was not released"
    if not tag:
        return
    line.add(tag)
    version, step = number(tag), step_between(number(stable[-1]), number(tag))
    assert version > number(stable[-1])
    final = Version(f"{version.major}.{version.minor}.{version.patch}")
    assert taken.isdisjoint({version, final}), "a version was made twice"
    assert request == ("release",) or step >= least, "a change went out as less than it is"
    assert candidates or step <= most, "a change was counted again"
    if not version.prerelease:
        changes = [c for c in repo.semrel("notes", "--json", tag).json["changes"] if c["type"] != "revert"]
        named = [set(re.findall(r"\bc\d+", change["description"])) for change in changes]
        # Only its title tells a fix in a second squash, and such titles also come again by chance.
        unsure = {
            name for name, times in team.times_squashed.items() if times > 1 and team.types[name] == "fix"
        }
        assert all(names & (may_count | unsure) for names in named if names), "a change was listed again"
        # A branch that has a copy of each commit of another's release has that release.
        copied = (
            team.changes_in(one) for one in repo.tags if number(one) < version and not number(one).prerelease
        )
        unlisted = new.difference(team.in_titles, *named, *(names for names in copied if names <= tree))
        assert not any(SIZES[team.types[name]] for name in unlisted), "a change is not listed"


@pytest.mark.parametrize("seed", SEEDS)
def test_each_change_goes_out_once_and_as_what_it_is(repo, monkeypatch, seed):
    team = Team(repo, seed, monkeypatch.setenv)
    try:
        for _ in range(STEPS):
            team.work()
            if team.random.random() < 0.25:
                team.tick()
                release(team)
    finally:
        print("\n".join(team.story))
