"""How tags are read, ordered and continued."""

import pytest

from tests.support.marked import column, new_tags, npm_members
from tests.support.repo import cargo_toml, package_json, pyproject


def tag_each(repo, *tags):
    for tag in tags:
        repo.commit(tags=tag)
    return repo.commit()


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ([], "v0.0.1"),
        (["v1.2.3"], "v1.2.4"),
        (["1.2.3"], "1.2.4"),
        (["v0.1.0", "v/1.2.3"], "v/1.2.4"),
        (["release-1.2.3"], "release-1.2.4"),
        (["v0.1.1", "0.1.2"], "0.1.3"),
        (["0.1.1", "v0.1.2"], "v0.1.3"),
        (["v1.10.0", "v1.9.0"], "v1.10.1"),
        (["v1.0.0", "v7", "v7.1", "2.3.x", "nightly", "v2.0.0.1", "v03.0.0"], "v1.0.1"),
        (["project-1.2.3"], "project-1.2.4"),
        (["jq-1.7.0", "jq-1.7.1", "other-3.0.0"], "jq-1.7.2"),
        (["v1.0.0", "deploy-5.0.0", "deploy-6.0.0"], "v1.0.1"),
    ],
)
def test_the_next_tag_continues_the_highest_whole_version(repo, tags, expected):
    assert new_tags(tag_each(repo, *tags), "patch") == [expected]


@pytest.mark.parametrize(
    ("tag", "reason"),
    [
        ("v7", "floating"),
        ("2.3.x", "branch"),
        ("nightly", "not a version"),
        ("b@1.0.0", "no package is named b"),
    ],
)
def test_an_ignored_tag_has_its_reason(repo, tag, reason):
    rows = tag_each(repo, "v1.0.0", tag).semrel("tags", "--json").json["tags"]
    assert reason in next(row["ignored"] for row in rows if row["name"] == tag)


@pytest.mark.parametrize(("version", "tag"), [("1.2.0", "v1.2.0"), ("1.2.3", "v1.2.3"), ("1.2.3", "1.2.3")])
def test_a_floating_tag_is_no_python_version(repo, version, tag):
    repo.commit({"pyproject.toml": pyproject("a", version)}, tags=[tag, "v1.2"])
    assert [row["name"] for row in repo.semrel("tags", "--json").json["tags"] if row["ignored"]] == ["v1.2"]


@pytest.mark.parametrize(
    "prefix", ["@x/core@", "core@", "core-v", "core-", "x-core-v", "packages/kernel/v", "kernel-v", "core/v"]
)
def test_a_package_is_tagged_by_name_unscoped_name_or_folder(repo, prefix):
    core = {"packages/kernel/package.json": package_json("@x/core", "1.0.0")}
    repo.commit(npm_members({"core-extra": "3.0.0"}) | core, tags=f"{prefix}1.0.0")
    assert column(repo, "last_tag") == {
        ".": None,
        "packages/core-extra": None,
        "packages/kernel": f"{prefix}1.0.0",
    }
    assert new_tags(repo, "minor", "-p", "@x/core") == [f"{prefix}1.1.0"]


def test_a_newcomer_follows_its_siblings_style(repo):
    repo.commit(npm_members({"a": "1.0.0", "b": "0.1.0"}), tags="a-v1.0.0")
    assert new_tags(repo, "minor", "-p", "b") == ["b-v0.2.0"]


@pytest.mark.parametrize(
    ("manifest", "text", "expected"),
    [
        ("package.json", package_json, "a@1.1.0"),
        ("Cargo.toml", cargo_toml, "a-v1.1.0"),
        ("pyproject.toml", pyproject, "a-v1.1.0"),
        ("Chart.yaml", "name: {}\nversion: {}\n".format, "a-1.1.0"),
        ("go.mod", "module example.com/{}\n".format, "libs/a/v0.1.0"),
    ],
)
def test_the_first_tag_of_a_member_has_its_ecosystems_style(repo, manifest, text, expected):
    repo.commit({f"libs/a/{manifest}": text("a", "1.0.0"), f"libs/b/{manifest}": text("b", "2.0.0")})
    assert new_tags(repo, "minor", cwd="libs/a") == [expected]


def test_a_go_program_keeps_its_tags_without_a_v(repo):
    repo.commit({"go.mod": "module example.com/a\n", "charts/a/Chart.yaml": "name: a\nversion: 6.1.0\n"})
    assert new_tags(repo.tag("6.1.0"), "patch") == ["6.1.1"]


@pytest.mark.parametrize(
    ("earlier", "expected"), [("v0.9.0rc1", "v1.1.0rc0"), ("v0.9.0-rc.1", "v1.1.0-rc.0")]
)
def test_python_prerelease_tags_keep_their_spelling(repo, earlier, expected):
    repo.commit(tags=earlier).commit({"pyproject.toml": pyproject("a", "1.0.0")}, tags="v1.0.0")
    assert new_tags(repo, "preminor") == [expected]


@pytest.mark.parametrize(
    ("tags", "last"),
    [
        (["v1.0.0", "v1.1.0-rc.0", "v1.1.0-rc.1"], "v1.1.0-rc.1"),
        (["v1.1.0-rc.9", "v1.1.0-rc.10"], "v1.1.0-rc.10"),
        (["v1.1.0-rc.1", "v1.1.0"], "v1.1.0"),
        (["v0.1.0", "v1.0.0-beta", "v0.2.0"], "v0.2.0"),
        (["v1.0.0-beta", "v0.2.0", "v0.3.0-rc.0"], "v0.3.0-rc.0"),
    ],
)
def test_a_prerelease_is_the_last_tag_only_while_in_progress(repo, tags, last):
    assert column(tag_each(repo, *tags), "last_tag") == {".": last}


def test_a_tag_on_another_branch_is_not_the_last_but_collides(repo):
    tag_each(repo, "v1.10.4").git("switch", "-qc", "other")
    tag_each(repo, "v1.11.0", "v1.14.3").git("switch", "-q", "main")
    assert "v1.11.0 already exists" in repo.semrel("bump", "minor", code=1).err
    assert new_tags(repo, "patch") == ["v1.10.5"]


def test_a_shallow_clone_that_hides_the_last_tag_is_refused(repo, tmp_path):
    clone = tag_each(repo, "v1.0.0").clone(tmp_path / "clone", "--depth=1")
    assert "git fetch --unshallow --tags" in clone.semrel("next", "patch", code=1).err
    clone.git("fetch", "-q", "--unshallow", "--tags")
    assert clone.semrel("next", "patch").out == "1.0.1\n"


def test_a_shallow_clone_answers_what_needs_no_history(repo, tmp_path):
    repo.commit({"package.json": package_json("a", "1.0.0")}, tags="v1.5.0").commit()
    clone = repo.clone(tmp_path / "clone", "--depth=1")
    assert clone.semrel("next", "patch").out == "1.0.1\n"
    assert "shallow" in clone.semrel("check").err


def test_a_shallow_clone_that_shows_the_last_tag_is_enough(repo, tmp_path):
    clone = tag_each(repo, "v0.9.0", "v1.0.0").clone(tmp_path / "clone", "--depth=2")
    assert clone.semrel("next", "patch").out == "1.0.1\n"
