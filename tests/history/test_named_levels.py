"""What `bump` says where the user, or equal versions, decided a release."""

import pytest

from tests.support.histories import change, start
from tests.support.repo import package_json

EQUAL = "only because their versions are equal"


@pytest.mark.parametrize(
    ("message", "level", "said"),
    [
        ("feat: add paging", "patch", '"feat: add paging" calls for a minor release.'),
        ("feat!: drop callbacks", "1.3.0", '"feat!: drop callbacks" is a breaking change.'),
        ("feature: add paging", "patch", "1 commit looks meant to count, but was not understood."),
        ("feat: add paging", "MINOR", ""),
    ],
)
def test_a_level_that_is_too_low_is_released_with_a_note(repo, message, level, said):
    change(start(repo), message)
    result = repo.semrel("bump", level)
    assert said in result.err if said else not result.err
    assert len(repo.tags) == 2


def members(version, *names):
    root = {"package.json": {"private": True, "workspaces": ["packages/*"]}}
    return root | {f"packages/{name}/package.json": package_json(name, version) for name in names}


def test_before_a_first_release_the_ways_to_part_equal_versions_are_named_and_work(repo):
    said = repo.commit(members("1.0.0", "a", "b")).semrel("bump", "patch", "--dry-run").err
    assert f"a, b are released together {EQUAL}" in said
    assert "-p NAME" in said
    assert "independent" in said
    assert repo.semrel("bump", "patch", "-p", "b", "--dry-run", "--json").json["tags"] == ["b@1.0.1"]
    assert EQUAL not in repo.commit({"semrel.toml": "independent = true"}).semrel("bump", "--all").err


def test_a_new_package_that_joins_by_its_version_is_named_once(repo):
    repo.commit(members("1.0.0", "a"), tags="v1.0.0").commit(members("1.0.0", "b"))
    assert f"b is released with a {EQUAL}" in repo.semrel("bump", "patch").err
    assert EQUAL not in repo.semrel("bump", "patch").err


def test_packages_that_the_settings_put_together_are_not_named(repo):
    repo.commit(members("1.0.0", "a", "b") | {"semrel.toml": 'groups = [["a", "b"]]'})
    assert EQUAL not in repo.semrel("bump", "patch").err


def test_a_stable_level_with_a_preid_is_warned_of_before_the_release(repo):
    result = start(repo).semrel("bump", "minor", "--preid", "rc")
    assert result.err.startswith("warning: minor is a stable release")
    assert "preminor --preid rc" in result.err
    assert "v1.3.0" in repo.tags


def newly_grouped(repo, *tags):
    repo.commit(members("1.4.0", "core") | members("0.7.2", "web"))
    for tag in tags:
        repo.git("tag", tag)
    return repo.commit({"semrel.toml": 'groups = [["core", "web"]]'}, "feat: release together")


@pytest.mark.parametrize("prefix", ["core@", "v"])
def test_members_of_a_new_group_each_keep_their_tag(repo, prefix):
    refusal = newly_grouped(repo, f"{prefix}1.4.0", "web@0.7.2").semrel("bump", code=1).err
    assert "but they share one version" in refusal
    assert "ignore-tags" not in refusal
    assert "1.0.0 is below" in repo.semrel("bump", "1.0.0", code=1).err
    for level, version in (("2.0.0", "2.0.0"), ("patch", "2.0.1")):
        assert sorted(repo.semrel("bump", level, "--json").json["tags"]) == [
            prefix + version,
            f"web@{version}",
        ]


def test_a_member_that_was_released_without_its_old_tag_does_not_get_it_back(repo):
    newly_grouped(repo, "v1.4.0", "web@0.7.2").commit(members("2.0.0", "core", "web"), tags="v2.0.0")
    assert repo.semrel("bump", "patch", "--json").json["tags"] == ["v2.0.1"]


def test_status_says_why_there_is_no_next_version(repo):
    change(start(repo), "docs: explain paging")
    assert "Nothing to release: no commit since v1.2.3 calls for a release." in repo.semrel("status").out
    change(repo, "fix: close the socket")
    assert "Nothing to release" not in repo.semrel("status").out
