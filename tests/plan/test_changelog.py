import datetime

import pytest

from tests.support.repo import package_json


@pytest.fixture
def app(repo):
    repo.commit({"package.json": package_json("app", "1.2.3")}, "feat: old", tags="v1.2.3")
    return (
        repo.commit(message="feat(api): add paging")
        .commit(message="fix: close files")
        .commit(message="docs: words")
    )


def test_no_changelog_is_written_unless_asked_for(app):
    app.commit({"CHANGELOG.md": "# Changelog\n"})
    assert app.semrel("bump", "--json").json["files"] == ["package.json"]


def test_a_new_changelog_is_part_of_the_release_commit(app):
    app.semrel("bump", "--changelog")
    text = app.git("show", "v1.3.0:CHANGELOG.md")
    assert text.index("1.3.0") < text.index("add paging") < text.index("close files")
    assert "old" not in text
    assert "words" not in text
    assert app.git("status", "--porcelain") == ""


@pytest.mark.parametrize(("options", "written"), [([], True), (["--no-changelog"], False)])
def test_the_configuration_asks_for_it_and_the_flag_overrules_that(app, options, written):
    app.commit({"semrel.toml": 'changelog = "docs/news.md"\n', "docs/index.md": ""})
    assert ("docs/news.md" in app.semrel("bump", "--json", *options).json["files"]) == written


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_existing_changelog_keeps_its_text_style_and_encoding(app, encoding):
    head, tail = "# Changes, für you\r\n\r\n", "## [1.2.3] - 2020-01-01\r\n\r\n* old\r\n"
    app.commit({"CHANGES.md": (head + tail).encode(encoding)}).semrel("bump", "--changelog")
    text = (app.path / "CHANGES.md").read_bytes().decode(encoding)
    assert text.startswith(f"{head}## [1.3.0] - {datetime.date.today()}\r\n")
    assert text.endswith(tail)
    assert "\n" not in text.replace("\r\n", "")


def test_a_written_unreleased_section_becomes_the_entry(app):
    app.commit({"CHANGELOG.md": "# Log\n\n## Unreleased\n\n- In our own words\n\n## 1.2.3\n\n- old\n"})
    app.semrel("bump", "--changelog")
    text = app.read("CHANGELOG.md")
    assert text.index("## 1.3.0") < text.index("In our own words") < text.index("## 1.2.3")
    assert "add paging" not in text


def test_a_stable_release_covers_its_candidates(app):
    app.semrel("bump", "--preid", "rc")
    app.commit(message="fix: late")
    assert "add paging" not in app.semrel("notes").out
    app.semrel("bump", "release", "--changelog")
    for text in (app.read("CHANGELOG.md"), app.semrel("notes", "v1.3.0").out):
        assert "add paging" in text
        assert "late" in text
    assert "late" not in app.semrel("notes", "v1.3.0-rc.0").out


def test_each_member_gets_its_own_changelog_with_its_raised_dependencies(repo):
    files = {
        "package.json": {"private": True, "workspaces": ["a", "b"]},
        "a/package.json": package_json("a", "1.0.0"),
        "b/package.json": package_json("b", "2.0.0", dependencies={"a": "1.0.0"}),
    }
    repo.commit(files, tags=["a@1.0.0", "b@2.0.0"]).commit({"a/code": ""}, "feat: new thing")
    repo.semrel("bump", "--all", "--changelog")
    assert "new thing" in repo.read("a/CHANGELOG.md")
    assert "new thing" not in repo.read("b/CHANGELOG.md")
    assert "1.1.0" in repo.read("b/CHANGELOG.md")


def test_notes_link_to_the_remote_without_its_credentials(app):
    app.git("remote", "add", "origin", "https://me:hunter2@github.com/acme/app.git")
    app.semrel("bump")
    text = app.semrel("notes", "v1.3.0").out
    assert "https://github.com/acme/app/compare/v1.2.3...v1.3.0" in text
    assert f"https://github.com/acme/app/commit/{app.git('rev-parse', 'HEAD~2')}" in text
    assert "hunter2" not in text


def test_the_notes_of_a_first_release_reach_back_to_the_first_commit(app):
    assert [change["description"] for change in app.semrel("notes", "v1.2.3", "--json").json["changes"]] == [
        "old"
    ]


@pytest.mark.parametrize(
    ("tag", "said"), [("v1.2.4", "Did you mean v1.2.3?"), ("nightly", "is not a release")]
)
def test_notes_of_a_wrong_tag_say_what_is_wrong(app, tag, said):
    assert said in app.tag("nightly").semrel("notes", tag, code=2).err


def test_a_stable_entry_holds_what_was_written_for_its_candidate(app):
    app.commit({"CHANGELOG.md": "## Unreleased\n\nIn our own words.\n"})
    app.semrel("bump", "--preid", "rc", "--changelog")
    app.commit(message="fix: late").semrel("bump", "release", "--changelog")
    notes = app.semrel("notes", "1.3.0").out
    assert [notes.count(text) for text in ("In our own words.", "add paging", "late")] == [1, 1, 1]


def test_a_line_written_after_a_candidate_does_not_hide_its_changes(app):
    app.commit({"a": ""}, "feat: undone").commit(message="feat!: drop INI")
    app.semrel("bump", "--preid", "rc", "--changelog")
    app.git("revert", "--no-edit", "HEAD~2")
    app.replace("CHANGELOG.md", "# Changelog\n", "# Changelog\n\n## Unreleased\n\n- By hand\n").commit()
    app.semrel("bump", "release", "--changelog")
    notes = app.semrel("notes", "2.0.0").out
    assert [notes.count(text) for text in ("By hand", "drop INI", "undone")] == [1, 1, 0]


@pytest.mark.parametrize(
    ("above", "released"),
    [
        ("## master / unreleased", "## master / unreleased\n\n## 1.3.0 / {}"),
        ("## 1.3.0", "## 1.3.0 / {}"),
    ],
)
def test_written_notes_get_a_dated_heading(app, above, released):
    rest = "\n\n* [FEATURE] By hand\n\n## 1.2.3 / 2024-01-05\n"
    app.commit({"docs/changelog.md": above + rest}).semrel("bump", "minor", "--changelog")
    assert app.read("docs/changelog.md") == released.format(datetime.date.today()) + rest


def test_bitbuckets_links_have_the_newer_tag_first(app):
    link = "https://bitbucket.org/o/r/branches/compare"
    app.git("remote", "add", "origin", "git@bitbucket.org:o/r.git")
    old = f"[1.2.3]: {link}/v1.2.3..v1.2.2\n"
    app.commit({"CHANGELOG.md": f"## [Unreleased]\n\n## [1.2.3]\n\n[Unreleased]: {link}/HEAD..v1.2.3\n{old}"})
    app.semrel("bump", "minor", "--changelog")
    assert app.read("CHANGELOG.md").endswith(f"{link}/HEAD..v1.3.0\n[1.3.0]: {link}/v1.3.0..v1.2.3\n{old}")
