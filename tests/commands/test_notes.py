import re

import pytest

from tests.support.repo import package_json


@pytest.fixture
def app(repo):
    return repo.commit({"package.json": package_json("app", "1.2.3")}, "feat: old", tags="v1.2.3")


@pytest.fixture
def released(repo):
    for tag, subject in [
        ("v1.1.0", "feat: one"),
        ("v1.2.0-rc.0", "feat: two"),
        ("v1.2.0", "fix: three"),
        ("v1.2.1", "fix: four"),
        ((), "fix: five"),
    ]:
        repo.commit({"code": subject}, subject, tags=tag)
    return repo


@pytest.fixture
def workspace(repo):
    files = {f"{name}/package.json": package_json(name, "1.0.0") for name in "ab"}
    files |= {
        "package.json": {"private": True, "workspaces": ["a", "b"]},
        "semrel.toml": "independent = true\n",
    }
    repo.commit(files, tags=["a@1.0.0", "b@1.0.0"])
    return repo.commit({"a/package.json": package_json("a", "1.1.0")}, "feat: in a", tags="a@1.1.0")


def listed(repo, *arguments):
    return [change["description"] for change in repo.semrel("notes", "--json", *arguments).json["changes"]]


@pytest.mark.parametrize(
    ("message", "version"),
    [
        ("Merged in paging (pull request #12)\n\nfeat: add paging", "1.3.0"),
        ("✨ feat: add paging", "1.3.0"),
        ("[PROJ-12] fix: x", "1.2.4"),
        ("feat!(api): x", "2.0.0"),
        ("Read TOML only\n\nBREAKING CHANGE: no INI", "2.0.0"),
        ("feat: x\n\nBREAKING CHANGES: no INI", "2.0.0"),
        ("PROJ-12: Paging for long lists (#7)\n\n* fix: a\n\n* feat: b", "1.3.0"),
    ],
)
def test_a_loosely_written_commit_is_counted_and_listed(app, message, version):
    assert app.commit(message=message).semrel("next").out == f"{version}\n"
    assert listed(app)


def test_a_breaking_footer_keeps_all_its_paragraphs(app):
    app.commit(message="feat: x\n\nBREAKING CHANGE: One.\n\nBefore: a\nAfter: b\n\nThree.\n\nReviewed-by: A")
    assert app.semrel("notes").out.endswith("\n\n  One.\n\n  Before: a\n  After: b\n\n  Three.\n")


def test_subjects_are_listed_where_no_commit_has_a_type(app):
    app.commit(message="Add paging").commit(message="Close the socket")
    assert listed(app) == ["Close the socket", "Add paging"]
    app.semrel("bump", "minor", "--changelog")
    assert "### Changes\n\n- Close the socket (" in app.read("CHANGELOG.md")
    assert listed(app, "1.3.0") == ["Close the socket", "Add paging"]


def test_a_bots_updates_are_listed_apart(app):
    app.commit(message="Add paging").commit(message="Bump serde from 1.0.0 to 1.1.0 (#7)")
    assert re.findall(r"(?m)^(?:###|-) (\w+)", app.semrel("notes").out) == [
        "Changes",
        "Add",
        "Dependencies",
        "Bump",
    ]


def test_a_merge_request_is_linked_on_gitlab(app):
    app.git("remote", "add", "origin", "git@gitlab.com:o/r.git")
    app.commit(message="fix: close the socket (!12)")
    assert "([!12](https://gitlab.com/o/r/-/merge_requests/12))" in app.semrel("notes").out


def test_a_written_entry_is_the_releases_notes(app):
    app.commit({"CHANGELOG.md": "## 1.2.3\r\n\r\nBy \x1bhand.\r\n\r\n## 1.2.2\r\n\r\nOlder.\r\n"})
    assert app.semrel("notes", "v1.2.3").out.partition("\n")[2] == "\nBy hand.\n"


@pytest.mark.parametrize("name", ["1.2.0", "v1.2.0", "refs/tags/v1.2.0"])
def test_a_release_is_found_by_version_or_tag(released, name):
    assert released.semrel("notes", name, "--json").json["tag"] == "v1.2.0"
    assert listed(released, name) == ["three", "two"]


@pytest.mark.parametrize(
    ("span", "versions", "changes"),
    [
        ("v1.1.0..v1.2.1", ["1.2.1", "1.2.0"], ["four", "three", "two"]),
        ("1.1.0...1.2.0-rc.0", ["1.2.0-rc.0"], ["two"]),
        ("v1.2.0-rc.0..1.2.0", ["1.2.0"], ["three"]),
        ("..v1.1.0", ["1.1.0"], ["one"]),
        ("v1.2.0..HEAD", [None, "1.2.1"], ["five", "four"]),
    ],
)
def test_a_range_gives_each_release_and_each_change_once(released, span, versions, changes):
    assert [one["version"] for one in released.semrel("notes", span, "--json").json["releases"]] == versions
    assert listed(released, span) == changes


@pytest.mark.parametrize(
    ("name", "said"),
    [("v1.2.1..v1.1.0", "v1.1.0..v1.2.1"), ("1.1.0..1.1.0", "no release"), ("v1.1.0..9.0.0", "9.0.0")],
)
def test_a_wrong_range_says_what_is_wrong(released, name, said):
    assert said in released.semrel("notes", name, code=2).err


def test_a_version_that_several_packages_have_needs_a_package(workspace):
    assert "a@1.0.0" in workspace.semrel("notes", "1.0.0", code=2).err
    assert workspace.semrel("notes", "1.0.0", "-p", "b", "--json").json["tag"] == "b@1.0.0"
    assert workspace.semrel("notes", "1.0.0", "--json", cwd="b").json["tag"] == "b@1.0.0"
    assert listed(workspace, "1.1.0") == listed(workspace, "1.0.0..a@1.1.0") == ["in a"]
    assert "several packages" in workspace.semrel("notes", "b@1.0.0..a@1.1.0", code=2).err


@pytest.mark.parametrize("options", [["-x"], []])
def test_a_fix_that_an_earlier_release_held_is_not_listed_again(app, options):
    fix = app.commit({"fix": "1"}, "fix: close it").head
    app.commit({"feat": "1"}, "feat: paging")
    app.git("switch", "-qc", "1.2.x", "v1.2.3")
    app.commit().git("cherry-pick", *options, fix)
    app.semrel("bump")
    app.git("switch", "-q", "main")
    app.git("merge", "-q", "--no-edit", "1.2.x")
    assert listed(app) == ["paging"]
    app.semrel("bump")
    assert (listed(app, "1.2.4"), listed(app, "1.3.0")) == (["close it"], ["paging"])


def test_a_commit_and_its_copy_are_listed_once(app):
    app.git("switch", "-qc", "topic")
    fix = app.commit({"fix": "1"}, "fix: close it").head
    app.git("switch", "-q", "main")
    app.commit().git("cherry-pick", fix)
    app.git("merge", "-q", "--no-edit", "topic")
    app.semrel("bump")
    assert listed(app, "1.2.4") == ["close it"]


def test_the_user_is_told_how_many_commits_are_left_out(app):
    app.commit(message="fix: close it").commit(message="mem: free it")
    said = "leave out 1 commit with no known type"
    assert said in app.semrel("notes").err
    assert said in app.semrel("bump", "--changelog", "--dry-run").err
    app.semrel("bump")
    assert said in app.semrel("changelog").err
    assert said not in app.semrel("notes", "1.2.4").err  # The written entry is shown.


def test_repeated_subjects_and_updates_of_one_dependency_are_listed_once(app):
    for subject in ("Fix typo", "Update plugin a to v1", "Fix typo", "Update plugin a to v2", "fix: b"):
        app.commit(message=subject)
    assert re.findall(r"(?m)^(?:###|-) ([\w ]*\w)", app.semrel("notes").out) == [
        *("Fixes", "b", "Other changes", "Fix typo", "Dependencies", "Update plugin a to v2")
    ]


@pytest.mark.parametrize("later", [False, True])
def test_a_prereleases_written_entry_stands_for_its_untyped_commits(app, later):
    app.commit(message="Port it").commit(message="Port more").semrel("bump", "2.0.0-alpha.1")
    written = "- Ported.\n\n### Upgrading\n\nRecompile.\n"
    app.commit({"CHANGELOG.md": f"## 2.0.0-alpha.1\n\n{written}\n## 1.2.3\n"}, "Update CHANGELOG")
    app.commit(message="Close the socket")
    app.semrel("bump", "release", *([] if later else ["--changelog"]))
    app.semrel("changelog")
    new = f"## 2.0.0\n\n{written}\n### Changes\n\n- Close the socket (SHA)\n\n## 2.0.0-alpha.1\n"
    assert re.sub("[0-9a-f]{7}", "SHA", app.read("CHANGELOG.md")).startswith(new)


def test_releases_that_another_changelog_has_get_no_entry(released):
    released.write({"CHANGELOG.md": "## 1.2.0\n\n- a\n\nOlder ones are in [the archive](old/CHANGES.md).\n"})
    result = released.semrel("changelog", "--json")
    assert [entry["version"] for entry in result.json["entries"]] == ["1.2.1"]
    assert "1 older release" in result.err


@pytest.mark.parametrize("needs", ["^1.0.0", "workspace:^"])
def test_the_notes_of_all_packages_have_those_released_for_a_range(repo, needs):
    files = {
        "package.json": {"private": True, "workspaces": ["core", "web"]},
        "core/package.json": package_json("core", "1.0.0"),
        "web/package.json": {"name": "web", "version": "0.7.2", "dependencies": {"core": needs}},
    }
    repo.commit(files, tags=["core@1.0.0", "web@0.7.2"]).commit({"core/a": "1"}, "feat!: drop it")
    notes, raised = repo.semrel("notes", "--all").out, "### Dependencies\n\n- `core` 2.0.0\n"
    assert notes.startswith("## core (unreleased)\n")
    assert notes.endswith(f"## web (unreleased)\n\n{raised}")
    repo.semrel("bump", "--all", "--changelog")
    assert repo.read("web/CHANGELOG.md").endswith(raised)
