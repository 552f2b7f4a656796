import re

import pytest

from tests.support.repo import package_json

HOME = "https://git.example/r/compare"


@pytest.fixture
def app(repo, monkeypatch):
    for day, version in enumerate(["1.0.0", "1.1.0-rc.0", "1.1.0", "1.2.0", "1.3.0"], 1):
        monkeypatch.setenv("GIT_COMMITTER_DATE", f"2020-01-0{day}T12:00:00Z")
        repo.commit({"package.json": package_json("app", version)}, f"feat: day {day}", tags=f"v{version}")
    return repo.commit(message="feat: unreleased")


def headings(text):
    return re.findall(r"(?m)^## (.*?)\r?$", text)


def test_a_new_file_has_every_release_and_is_not_committed(app):
    head = app.head
    assert "CHANGELOG.md: added 5 entries" in app.semrel("changelog").out
    text = app.read("CHANGELOG.md")
    assert text.startswith("# Changelog\n\n## 1.3.0 (2020-01-05)\n\n### Features\n\n- day 5 (")
    assert re.findall(r"day (\d)", text) == list("543221")
    assert (app.head, app.git("status", "--porcelain")) == (head, "?? CHANGELOG.md")
    state = app.state()
    assert "no entry is missing" in app.semrel("changelog").out
    assert app.state() == state


def test_a_dry_run_shows_the_entries_and_writes_nothing(app):
    state = app.state()
    assert "+## 1.3.0 (2020-01-05)\n" in app.semrel("changelog", "--dry-run").out
    result = app.semrel("changelog", "--dry-run", "--json").json
    first = {"name": "app", "version": "1.3.0", "tag": "v1.3.0", "date": "2020-01-05", "file": "CHANGELOG.md"}
    assert (result["files"], result["entries"][0]) == (["CHANGELOG.md"], first)
    assert app.state() == state


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_gaps_are_filled_in_the_files_style_and_no_line_changes(app, encoding):
    old = (
        "# Log\n\n## [Unreleased]\n\n* soon\n\n## [1.1.0] - 3 Jan 2020\n\n### Added\n\n* für you\n\n"
        f"[Unreleased]: {HOME}/v1.1.0...HEAD\n[1.1.0]: {HOME}/v1.0.0...v1.1.0\n"
    ).replace("\n", "\r\n")
    app.commit({"CHANGES.md": old.encode(encoding)}).semrel("changelog")
    text = (app.path / "CHANGES.md").read_bytes().decode(encoding)
    remaining = iter(text.splitlines(keepends=True))
    assert all(line in remaining for line in old.splitlines(keepends=True))
    assert headings(text)[1:] == [
        f"[1.{n}.0] - {day} Jan 2020" for n, day in [(3, 5), (2, 4), (1, 3), (0, 1)]
    ]
    assert "* soon\r\n\r\n## [1.3.0] - 5 Jan 2020\r\n\r\n### Added\r\n\r\n* day 5 (" in text
    assert f"HEAD\r\n[1.3.0]: {HOME}/v1.2.0...v1.3.0\r\n[1.2.0]: {HOME}/v1.1.0...v1.2.0\r\n[1.1.0]" in text
    assert app.semrel("changelog", "--json").json["files"] == []


def test_releases_of_other_branches_are_left_out(app):
    for branch, start, tag in [("1.2.x", "v1.2.0", "v1.2.1"), ("next", "main", "v2.0.0")]:
        app.git("switch", "-qc", branch, start)
        app.commit(message="fix: elsewhere", tags=tag)
    app.git("switch", "-q", "main")
    app.semrel("changelog")
    assert "elsewhere" not in app.read("CHANGELOG.md")


def test_a_release_that_was_squashed_into_this_branch_has_its_entry(app):
    app.git("switch", "-qc", "release")
    app.semrel("bump")
    app.git("switch", "-q", "main")
    app.git("merge", "-q", "--squash", "release")
    app.commit(message="chore: release (#1)")
    app.commit({"package.json": package_json("app", "1.4.1")}, "fix: later", tags="v1.4.1").semrel(
        "changelog"
    )
    found = re.findall(r"(?m)^(?:##|-) (\S+)", app.read("CHANGELOG.md"))
    assert found[:4] == ["1.4.1", "later", "1.4.0", "unreleased"]


def test_one_entry_may_stand_for_several_releases(app):
    app.commit({"CHANGELOG.md": "## 1.2.0 and 1.3.0\n\n- a\n\n## 1.1.0\n\n- b\n"})
    assert [entry["version"] for entry in app.semrel("changelog", "--json").json["entries"]] == ["1.0.0"]


def test_a_prerelease_that_was_abandoned_gets_no_entry(app):
    app.git("tag", "v2.0.0-beta.0", "v1.1.0")
    assert app.semrel("changelog", "--json").json["entries"][0]["version"] == "1.3.0"


def test_a_package_that_moved_keeps_the_commits_of_its_old_folder(repo):
    files = {"old/package.json": package_json("a", "1.0.0"), "b/package.json": package_json("b", "2.0.0")}
    repo.commit(files | {"package.json": {"private": True, "workspaces": ["*"]}}, tags=["a@1.0.0", "b@2.0.0"])
    repo.commit({"old/package.json": package_json("a", "1.1.0")}, "feat: early", tags="a@1.1.0")
    repo.git("mv", "old", "new")
    repo.commit()
    assert "early" in repo.semrel("notes", "a@1.1.0").out
    assert "early" in repo.semrel("changelog", "-p", "a", "--dry-run").out


def test_entries_that_cannot_be_read_are_not_written_again(app):
    state = app.commit({"NEWS": "Our news\n\nWhat we did for you in 1.3.0\n  - a\n"}).state()
    assert "NEWS:3" in app.semrel("changelog", code=2).err
    assert app.state() == state


def test_a_shallow_clone_is_refused(app, tmp_path):
    clone = app.clone(tmp_path / "clone", "--depth=3")
    assert "git fetch --unshallow" in clone.semrel("changelog", code=1).err
    assert clone.git("status", "--porcelain") == ""
    assert "day 5" in clone.semrel("notes", "1.3.0").out


def test_a_project_with_no_release_gets_no_file(repo):
    assert "no release" in repo.commit({"package.json": package_json("app", "0.1.0")}).semrel("changelog").out
    assert repo.git("status", "--porcelain") == ""


@pytest.mark.parametrize("shared", [False, True])
def test_each_package_gets_its_own_entries(repo, shared):
    files = {"a/package.json": package_json("a", "1.0.0"), "b/package.json": package_json("b", "2.0.0")}
    files["package.json"] = {"private": True, "workspaces": ["a", "b"]}
    files["semrel.toml"] = 'changelog = "../NEWS.md"\n' if shared else ""
    repo.commit(files).commit({"a/x": ""}, "feat: in a").commit({"b/x": ""}, "fix: in b")
    repo.tag("a@1.0.0", "b@2.0.0").semrel("changelog", "--all")
    for name, other in ("ab", "ba"):
        notes = repo.semrel("notes", "-p", name, "..", "--json").json["notes"]
        assert f"in {name}" in repo.read("NEWS.md" if shared else f"{name}/CHANGELOG.md")
        assert (f"in {name} " in notes, f"in {other} " in notes) == (True, False)
    assert repo.semrel("changelog", "--all", "--json").json["entries"] == []
