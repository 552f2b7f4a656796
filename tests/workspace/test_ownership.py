"""Whose the plain tags are, and who is released together."""

import pytest

from tests.support.marked import assert_bumps, column, filled, new_tags, npm_members
from tests.support.repo import cargo_toml, package_json, pyproject


def versions(repo):
    return {row["name"]: row["version"] for row in repo.packages() if row["path"] != "."}


@pytest.fixture
def long_ago(repo, monkeypatch):
    def commit(files, tag):
        with monkeypatch.context() as patch:
            patch.setenv("GIT_COMMITTER_DATE", "2015-01-01T00:00:00Z")
            repo.commit(files, tags=tag)

    return commit


def test_plain_tags_belong_to_the_member_that_they_followed(repo):
    repo.commit(npm_members({"a": "8.0.0", "b": "9.0.0"}), tags=["v8.0.0", "b@9.0.0"])
    assert new_tags(repo, "minor") == ["v8.1.0"]
    assert versions(repo) == {"a": "8.1.0", "b": "9.0.0"}


def test_a_manifest_that_is_ahead_keeps_its_tags(repo):
    repo.commit(npm_members({"a": "1.0.0", "b": "3.0.0"}), tags="v1.0.0")
    repo.commit(npm_members({"a": "1.1.0", "b": "3.0.0"}))
    assert column(repo, "last_tag") == {".": None, "packages/a": "v1.0.0", "packages/b": None}


def test_equal_versions_move_together_with_a_private_root(repo):
    files = npm_members({"a": "<V>", "b": "<V>", "c": "0.4.0"}, {"version": "<V>"})
    repo.commit(filled(files, "1.2.3"), tags="v1.2.3")
    assert_bumps(repo, files)


def test_an_equal_version_does_not_tie_a_member_with_tags_of_its_own(repo):
    repo.commit(npm_members({"a": "1.0.0", "b": "1.0.0"}), tags=["v1.0.0", "b@1.0.0"]).semrel("bump", "minor")
    assert versions(repo) == {"a": "1.1.0", "b": "1.0.0"}


def test_a_member_that_has_trailed_before_may_trail(repo):
    for a, b in [("1.0.0", "1.0.0"), ("1.0.1", "1.0.0"), ("1.1.0", "1.1.0"), ("1.1.1", "1.1.0")]:
        repo.commit(npm_members({"a": a, "b": b}), tags=f"v{a}")
    assert repo.findings() == []
    assert column(repo, "last_tag")["packages/b"] == "v1.1.0"


def test_a_private_member_is_released_only_when_named(repo):
    private = {"packages/c/package.json": package_json("c", "3.0.0", private=True)}
    repo.commit(npm_members({"a": "1.0.0", "b": "2.0.0"}) | private)
    assert new_tags(repo, "minor", "--all") == ["a@1.1.0", "b@2.1.0"]
    assert new_tags(repo, "minor", "-p", "c") == ["c@3.1.0"]


def test_a_choice_of_packages_is_left_to_the_user(repo):
    repo.commit(npm_members({"a": "1.0.0", "b": "2.0.0"}))
    assert "several packages" in repo.semrel("bump", "minor", code=2).err


def test_an_inherited_version_moves_every_heir(repo):
    files = {f"{name}/Cargo.toml": f'[package]\nname = "{name}"\nversion.workspace = true\n' for name in "ab"}
    root = '[workspace]\nmembers = ["*"]\npackage.version = "<V>"\n'
    assert_bumps(
        repo, files | {"Cargo.toml": root, "c/Cargo.toml": cargo_toml("c", "0.2.0")}, "minor", "-p", "a"
    )


@pytest.mark.parametrize(
    ("settings", "b", "expected"),
    [
        ({"lerna.json": {"version": "1.2.0"}}, "1.1.0", "1.3.0"),
        ({"lerna.json": {"version": "independent"}}, "1.2.0", "1.2.0"),
        ({".changeset/config.json": {"fixed": [["a", "b"]]}}, "1.1.0", "1.3.0"),
        ({".changeset/config.json": {}}, "1.2.0", "1.2.0"),
    ],
)
def test_lerna_and_changesets_say_who_moves_together(repo, settings, b, expected):
    assert repo.commit(npm_members({"a": "1.2.0", "b": b}) | settings).findings() == []
    repo.semrel("bump", "minor", "-p", "a")
    assert versions(repo) == {"a": "1.3.0", "b": expected}


def test_a_package_that_left_the_root_keeps_its_tags(repo):
    repo.commit({"package.json": package_json("a", "1.0.0")}, tags="v1.0.0")
    repo.commit(npm_members({"a": "1.1.0", "b": "0.1.0"}))
    assert column(repo, "last_tag") == {".": None, "packages/a": "v1.0.0", "packages/b": None}


def test_plain_tags_that_were_given_up_go_to_no_bystander(repo, long_ago):
    long_ago({"package.json": package_json("a", "4.7.5")}, "4.7.5")
    repo.commit(npm_members({"a": "4.8.0", "b": "5.1.2"}), tags="a@4.8.0")
    assert column(repo, "last_tag") == {".": None, "packages/a": "a@4.8.0", "packages/b": None}
    assert {row["package"] for row in repo.semrel("tags", "--json").json["tags"]} == {"a"}
    repo.semrel("bump", "patch", code=2)


def test_a_seldom_released_member_keeps_the_plain_tags(repo, long_ago):
    long_ago(npm_members({"a": "1.0.0", "b": "0.1.0"}), "v1.0.0")
    repo.commit(npm_members({"a": "1.0.0", "b": "0.2.0"}), tags="b@0.2.0")
    assert new_tags(repo, "patch") == ["v1.0.1"]


def test_a_member_below_tags_that_it_never_followed_does_not_own_them(repo):
    root = {"pyproject.toml": '[tool.uv.workspace]\nmembers = ["backend"]\n'}
    repo.commit(root | {"backend/pyproject.toml": pyproject("app", "0.1.0")}, tags="0.12.0").commit()
    assert repo.findings() == []
    assert new_tags(repo, "minor") == ["0.13.0"]
    assert versions(repo) == {"app": "0.1.0"}


def test_release_branches_show_who_is_released_together(repo):
    def members(stable, beta):
        pairs = {"api": stable, "sdk": stable, "extra": beta}.items()
        return {f"{name}/pyproject.toml": pyproject(name, version) for name, version in pairs}

    repo.commit(tags="v1.0.0").git("switch", "-qc", "release")
    repo.commit(members("1.4.0", "0.4b0"), tags="v1.4.0").git("switch", "-q", "main")
    repo.commit(members("1.5.0.dev", "0.5b0.dev"))
    assert new_tags(repo) == ["v1.5.0"]
    assert versions(repo) == {"api": "1.5.0", "sdk": "1.5.0", "extra": "0.5b0.dev"}


def test_a_prefix_that_names_no_package_goes_to_the_one_that_followed_it(repo):
    repo.commit(npm_members({"db": "3.3.4", "db-pool": "3.3.1"}), tags=["3.3.4", "pool-3.3.1"])
    repo.commit(npm_members({"db": "3.3.4", "db-pool": "3.3.2"}))
    assert new_tags(repo, "-p", "db-pool") == ["pool-3.3.2"]


def test_a_placeholder_adopts_no_tags(repo):
    repo.commit(npm_members({"a": "1.0.0"}, {"version": "0.0.0"}), tags=["a@1.0.0", "gone@0.0.0"])
    assert column(repo, "last_tag")["."] is None


@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        (["packages/a/x.js", ".github/workflows/a.yml", "yarn.lock"], {".": None, "packages/a": "1.0.1"}),
        (["packages/a/x.js", "index.js"], {".": "2.0.1", "packages/a": "1.0.1"}),
        (["yarn.lock"], {".": "2.0.1", "packages/a": None}),
    ],
)
def test_housekeeping_does_not_count_a_members_commit_for_the_root(repo, paths, expected):
    root = {"name": "app", "version": "2.0.0", "private": False}
    repo.commit(npm_members({"a": "1.0.0"}, root), tags=["v2.0.0", "a@1.0.0"])
    assert column(repo.commit(dict.fromkeys(paths, "x"), "fix: it"), "next") == expected


def test_a_folders_tags_release_the_packages_under_it_together(repo):
    def members(version):
        labs = {f"labs/{name}/package.json": package_json(name, version) for name in "xy"}
        return npm_members({"a": "2.0.0"}, {"workspaces": ["packages/*", "labs/*"]}) | labs

    repo.commit(members("0.5.0"), tags=["v2.0.0", "labs/v0.5.0"])
    assert new_tags(repo, "minor", "-p", "x") == ["labs/v0.6.0"]
    assert versions(repo) == {"a": "2.0.0", "x": "0.6.0", "y": "0.6.0"}


@pytest.mark.parametrize("tag", ["v5.0.0", "site@0.0.1"])
def test_a_private_roots_untended_version_owns_no_tags(repo, tag):
    repo.commit(npm_members({"a": "1.0.0", "b": "2.0.0"}, {"name": "r", "version": "0.0.1"}), tags=tag)
    assert repo.findings() == []
    assert [row["last_tag"] for row in repo.packages() if row["name"] == "r"] == [None]


def test_members_may_wait_while_the_main_package_is_in_development(repo):
    repo.commit(
        npm_members({"a": "1.0.0"}, {"name": "app", "version": "1.0.0", "private": False}), tags="v1.0.0"
    )
    assert repo.replace("package.json", "1.0.0", "1.1.0-dev").commit().findings() == []
    assert new_tags(repo) == ["v1.1.0"]
    assert versions(repo) == {"a": "1.1.0"}


def test_a_lerna_member_may_not_run_ahead(repo):
    repo.commit(
        npm_members({"a": "1.0.0", "b": "1.0.0", "c": "7.0.0"}) | {"lerna.json": {"version": "1.0.0"}}
    )
    repo.tag("v1.0.0").replace("packages/b/package.json", "1.0.0", "1.1.0").commit()
    assert [(one["rule"], one["path"]) for one in repo.findings()] == [
        ("version-mismatch", "packages/b/package.json")
    ]


def test_members_may_part_while_releases_go_on_elsewhere(repo):
    repo.commit(npm_members(dict.fromkeys("abcd", "0.3.0")), tags="0.3.0").git("switch", "-qc", "0.3")
    repo.commit(npm_members(dict.fromkeys("abcd", "0.3.1")), tags="0.3.1").git("switch", "-q", "main")
    assert repo.commit(npm_members(dict.fromkeys("abc", "0.4.0-0") | {"d": "1.0.0-0"})).findings() == []
    repo.replace("packages/b/package.json", "0.4.0-0", "0.4.0-1")
    assert [finding["rule"] for finding in repo.findings()] == ["version-mismatch"]
