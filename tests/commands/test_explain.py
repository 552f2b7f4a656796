"""`semrel explain`."""

import pytest

from tests.support.releases import released
from tests.support.repo import Repo, package_json

FILES = {
    "README.md": "npm i app@<V>\nneeds zlib 1.2.3\n",
    "CHANGELOG.md": "## <V>\n",
    "dist/app.js": "// <V>\n",
    "docs/use.md": "Nothing here.\n",
    "examples/demo/package.json": package_json("demo", "0.0.1"),
}


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    repo = released(Repo.create(tmp_path_factory.mktemp("explain") / "project"), FILES)
    return repo.commit(message="feat: add paging", tags="nightly")


def decisions(repo, *arguments, **options):
    return repo.semrel("explain", "--json", *arguments, **options).json["decisions"]


def many(repo, count):
    names = [f"p{number}" for number in range(count)]
    files = {f"{name}/package.json": package_json(name, f"{at}.0.0") for at, name in enumerate(names, 1)}
    tags = [f"{name}@{at}.0.0" for at, name in enumerate(names, 1)]
    return repo.commit(files | {"package.json": {"private": True, "workspaces": ["*"]}}, tags=tags)


def test_it_gives_the_files_tags_and_wording_that_bump_would_use_and_changes_nothing(app):
    before, found = app.state(), decisions(app)
    plan = app.semrel("bump", "--dry-run", "--json").json
    assert {tuple(one) for one in found} == {("topic", "subject", "decision", "reason", "setting")}
    assert sorted(one["subject"] for one in found if one["decision"].startswith("written")) == plan["files"]
    assert [one["subject"] for one in found if one["topic"] == "tag"] == plan["tags"]
    by_subject = {(one["topic"], one["subject"]): one for one in found}
    assert by_subject["next", "app"]["decision"] == plan["version"]
    assert "feat: add paging" in by_subject["next", app.head]["reason"]
    assert by_subject["commit", "app"]["decision"] == "Release 1.3.0"
    assert by_subject["last-release", "app"]["decision"] == "v1.2.3"
    assert app.state() == before


@pytest.mark.parametrize(
    ("argument", "words"),
    [
        ("app", "Release 1.3.0"),
        (".", "Release 1.3.0"),
        ("README.md", "README.md:1  it had the version at v1.2.3 and v1.1.2  (keep-files)"),
        ("README.md", "README.md:2  it already had 1.2.3 at v1.1.2"),
        ("CHANGELOG.md", "it records past versions"),
        ("dist/app.js", "a build makes it  (commands.after-write)"),
        ("docs/use.md", "no line here followed the version"),
        ("docs", "it has no manifest of its own"),
        ("examples/demo/package.json", "Not a package"),
        ("examples/demo/", "Not a package"),
        ("v1.1.2", "it is the release 1.1.2 of app"),
        ("refs/tags/v1.1.2", "it is the release 1.1.2 of app"),
        ("nightly", "it is not a release"),
    ],
)
def test_with_an_argument_it_explains_that_thing(app, argument, words):
    assert words in app.semrel("explain", argument).out


def test_a_path_may_be_absolute_or_start_from_the_current_folder(app):
    expected = decisions(app, "README.md")
    assert {one["subject"] for one in expected} == {"README.md"}
    assert decisions(app, "../README.md", cwd="docs") == expected
    assert decisions(app, app.path / "README.md") == expected


@pytest.mark.parametrize(
    ("argument", "near"), [("apq", "app"), ("v1.2.4", "v1.2.3"), ("READM.md", "README.md")]
)
def test_an_unknown_argument_gets_exit_2_and_the_nearest_name(app, argument, near):
    result = app.semrel("explain", argument, "--json", code=2)
    assert near in result.err
    assert result.out == ""


def test_a_kept_file_names_the_setting(repo):
    released(repo, FILES).commit({"semrel.toml": 'keep-files = ["README.md"]'})
    assert [(one["decision"], one["setting"]) for one in decisions(repo, "README.md")] == [
        ("left alone", "keep-files")
    ]


def test_with_nothing_to_release_it_shows_a_patch_release_and_the_commits_that_were_not_understood(repo):
    out = many(repo, 1).commit({"p0/a": ""}, "feat add paging").semrel("explain").out
    assert "nothing to release" in out
    assert "Nothing is due" in out
    assert "p0@1.0.1" in out
    assert "1 commit looks meant to count" in out


def test_a_refusal_that_rests_on_inference_points_here_and_is_explained(repo):
    released(repo).tag("v1.3.0").commit(message="fix: mend")
    assert "semrel explain" in repo.semrel("bump", code=1).err
    assert "refused" in repo.semrel("explain").out
    assert "v1.3.0" in next(one["reason"] for one in decisions(repo) if one["decision"] == "refused")


def test_many_packages_get_a_short_table_with_refusals_and_what_is_due_first(repo):
    many(repo, 20).tag("p19@21.0.0").commit({"p18/a": "", "p19/a": ""}, "feat: add")
    assert "semrel explain" in repo.semrel("bump", code=2).err
    lines = repo.semrel("explain").out.splitlines()
    assert lines[0] == "20 packages, each released on its own"
    assert [line.split()[::3][:2] for line in lines[2:4]] == [["p19", "refused:"], ["p18", "19.1.0:"]]
    assert len(lines) < 15
    subjects = {(one["topic"], one["subject"]) for one in decisions(repo)}
    assert {("file", "p18/package.json"), ("tag", "p18@19.1.0"), ("package", "p7")} <= subjects


def test_a_private_root_without_a_version_gets_no_release(repo):
    assert "is not released" in many(repo, 2).semrel("explain", ".").out


def test_a_commits_text_cannot_steer_the_terminal(repo):
    assert "\x1b" not in released(repo).commit(message="feat: \x1b[2Jclear").semrel("explain").out


def test_an_empty_repository_is_explained(repo):
    assert "has no version yet" in repo.semrel("explain").out
