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
