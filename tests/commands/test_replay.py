"""`semrel replay`."""

import pytest

from tests.support.releases import VERSIONS, release, released
from tests.support.repo import package_json

README = {"README.md": "npm i app@<V>\n"}


def differences(repo, *arguments):
    answer = repo.semrel("replay", "--json", *arguments, code=None).json
    assert answer["agrees"] == (not answer["differences"])
    return [(one["kind"], one["path"], one["line"]) for one in answer["differences"]]


def test_it_agrees_with_a_whole_release_and_changes_nothing(repo):
    released(repo, README).write({"README.md": "uncommitted\n", "untracked": ""})
    before, objects = repo.state(), repo.git("count-objects")
    assert "would have made the same release" in repo.semrel("replay").out
    assert repo.semrel("replay", "--json").json == {
        "tag": "v1.2.3",
        "base": repo.git("rev-parse", "v1.2.3~"),
        "agrees": True,
        "files": ["README.md", "package.json"],
        "tags": ["v1.2.3"],
        "differences": [],
    }
    assert (repo.state(), repo.git("count-objects")) == (before, objects)


def test_it_shows_a_line_that_only_semrel_writes(repo):
    release(released(repo, README), "1.3.0")
    assert "README.md:1: npm i app@1.3.0" in repo.semrel("replay", code=1).out
    assert differences(repo) == [("extra", "README.md", 1)]
    assert differences(repo, "v1.2.3") == differences(repo, "1.2.3") == []
    assert differences(repo.commit({"semrel.toml": 'keep-files = ["README.md"]'})) == []


def test_it_knows_nothing_of_later_releases_and_todays_settings_hold(repo):
    release(repo, "1.0.4").commit({"README.md": "npm i app@1.0.4\n"})
    released(repo, README, ["1.1.2", "1.2.3", "1.3.0"])
    assert differences(repo, "v1.1.2") == [("missed", "README.md", 1)]
    repo.commit({"semrel.toml": 'extra-files = [{ path = "README.md", pattern = "app@{version}" }]'})
    assert differences(repo, "v1.1.2") == []


def test_other_work_a_date_and_the_wording_make_no_difference(repo):
    released(repo, {"app.1": '.TH app "May 2026" "app <V>"\n', "CHANGELOG.md": "## <V>\n"})
    files = {
        "app.1": '.TH app "June 2026" "app <V>"\n',
        "CHANGELOG.md": "## <V>\n## 1.2.3\n",
        "new.js": "<V>",
    }
    result = release(repo, "1.3.0", files, "Ship it").semrel("replay")
    assert 'worded "Ship it", where semrel would have written "Release 1.3.0"' in result.err


def test_a_line_that_the_real_release_removed_is_no_difference(repo):
    assert differences(release(released(repo, README), "1.3.0", {"README.md": "See the site.\n"})) == []


def test_it_starts_before_the_version_was_written(repo):
    base = released(repo, README).head
    repo.commit({"package.json": package_json("app", "1.3.0")})
    answer = release(repo, "1.3.0", README).semrel("replay", "--json").json
    assert (answer["base"], answer["files"]) == (base, ["README.md", "package.json"])


def test_it_shows_a_tag_and_a_bundle_that_semrel_would_not_make(repo):
    released(repo, {"dist/app.js": "// <V>\n"}).commit(
        {"package.json": package_json("app", "1.3.0")}, tags="1.3.0"
    )
    assert "the tag v1.3.0" in repo.semrel("replay", code=1).out
    assert differences(repo, "v1.2.3") == [("missed", "dist/app.js", None)]


def test_in_a_workspace_it_takes_the_package_that_is_named(repo):
    repo.write({"package.json": {"private": True, "workspaces": ["*"]}})
    for version in VERSIONS:
        for name in "ab":
            repo.commit({f"{name}/package.json": package_json(name, version)}, tags=f"{name}@{version}")
    assert repo.semrel("replay", "-p", "a", "--json").json["files"] == ["a/package.json"]
    assert repo.semrel("replay", "b@1.1.2", "--json").json["tags"] == ["b@1.1.2"]


@pytest.mark.parametrize(
    ("tag", "code", "words"),
    [
        ("v1.2.4", 2, "Did you mean v1.2.3?"),
        ("nightly", 2, "not the tag of a release"),
        ("v1.0.4", 1, "no commit before"),
    ],
)
def test_what_cannot_be_replayed_is_explained(repo, tag, code, words):
    assert words in released(repo).tag("nightly").semrel("replay", tag, code=code).err


def test_without_a_release_or_its_past_it_says_what_to_do(repo, tmp_path):
    assert (
        "no past release"
        in repo.commit({"package.json": package_json("app", "0.1.0")}).semrel("replay", code=2).err
    )
    clone = released(repo).clone(tmp_path / "clone", "--depth=2")
    assert "git fetch --unshallow" in clone.semrel("replay", code=1).err


def test_the_last_release_may_be_tagged_on_a_branch_of_its_own(repo):
    released(repo).git("switch", "-qc", "release")
    release(repo, "1.3.0").git("switch", "-q", "main")
    assert repo.semrel("replay", "--json").json["tag"] == "v1.2.3"
    repo.commit({"package.json": package_json("app", "1.4.0-dev")})
    assert repo.semrel("replay", "--json").json["tag"] == "v1.3.0"


def test_a_past_file_that_the_clone_has_lost_is_named(repo):
    sha = released(repo, {"film.mp4": "\0<V>"}).git("rev-parse", "v1.1.2:film.mp4")
    repo.write({f".git/objects/{sha[:2]}/{sha[2:]}": None})
    assert "film.mp4 was not read" in repo.semrel("replay").err
