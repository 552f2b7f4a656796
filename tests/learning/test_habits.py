"""The commit's wording, the changelog, and a manifest that the tags left behind."""

import pytest

from tests.support.releases import VERSIONS, changed, release, released
from tests.support.repo import package_json


def subject(repo, *arguments):
    repo.commit(message="fix: mend").semrel("bump", *arguments)
    return repo.git("log", "-1", "--format=%s")


@pytest.mark.parametrize(
    ("past", "expected"),
    [
        (["<V>"] * 3, "1.2.4"),
        (["Release v<V> (#11)", "Release v<V> (#25)", "Release v<V> (#31)"], "Release v1.2.4"),
        (["Start", "Bump 1.0.4 → <V>", "Bump 1.1.2 → <V>"], "Bump 1.2.3 → 1.2.4"),
        (["Old <V>", "🔖 <V> [skip ci]", "🔖 <V> [skip ci]"], "🔖 1.2.4 [skip ci]"),
        (["Version Packages"] * 3, "Version Packages"),
        (["Update README"] * 3, "chore(release): v1.2.4"),
        (["Add paging", "Mend paging", "Drop Node 12 in <V>"], "chore(release): v1.2.4"),
        (["Release <V> (2026-05-01)"] * 3, "chore(release): v1.2.4"),
        (["Merge branch 'release/<V>'"] * 3, "chore(release): v1.2.4"),
        (["Release <V> {name} %s"] * 3, "chore(release): v1.2.4"),
    ],
)
def test_the_release_commit_is_worded_as_the_last_ones_were(repo, past, expected):
    for version, message in zip(VERSIONS, past, strict=True):
        release(repo, version, message=message)
    assert subject(repo) == expected


def test_the_wording_is_found_behind_a_merge(repo):
    repo.commit()
    for version in VERSIONS[1:]:
        repo.git("switch", "-qc", version)
        repo.commit({"package.json": package_json("app", version)}, f"Prepare {version}")
        repo.git("switch", "-q", "main")
        repo.git("merge", "--no-ff", "-m", f"Merge pull request #1 from acme/{version}", version)
        repo.tag(f"v{version}")
    assert subject(repo) == "Prepare 1.2.4"


def test_a_wording_that_names_a_prerelease_is_not_used_for_a_stable_release(repo):
    released(repo, message="Version Packages")
    released(repo, versions=[f"2.0.0-next.{n}" for n in range(4)], message="Version Packages (next)")
    assert subject(repo, "prerelease") == "Version Packages (next)"
    assert subject(repo, "release") == "Version Packages"


@pytest.mark.parametrize(
    ("written_in", "options", "expected"),
    [
        ("Version bump", [], "Version bump"),
        ("Version bump", ["--changelog"], "Release 1.2.4"),
        ("Start the next version", [], "Release 1.2.4"),
    ],
)
def test_a_commit_with_the_version_alone_is_worded_as_those_that_wrote_it(
    repo, written_in, options, expected
):
    repo.commit()
    for version in VERSIONS[1:]:
        repo.commit({"package.json": package_json("app", version)}, written_in)
        release(repo, version, {"CHANGELOG.md": "## <V>\n"})
    assert subject(repo, *options) == expected


def test_the_users_wording_wins(repo):
    released(repo)
    assert subject(repo, "-m", "Ship {version}") == "Ship 1.2.4"
    assert subject(repo.commit({"semrel.toml": 'commit-message = "Cut {tag}"'})) == "Cut v1.2.5"
    assert subject(repo.commit({"semrel.toml": "learn = false"})) == "chore(release): v1.2.6"


def test_a_changelog_that_past_releases_edited_is_named_and_not_written(repo):
    released(repo, {"CHANGELOG.md": "# Changes\n\n## <V>\n"})
    assert "Past release commits" not in repo.semrel("bump", "--dry-run", "--changelog").err
    notes = repo.semrel("bump").err
    assert "Past release commits edited CHANGELOG.md" in notes
    assert "--changelog" in notes
    assert changed(repo) == ["package.json"]


def test_a_changelog_that_they_did_not_edit_is_not_named(repo):
    assert "--changelog" not in released(repo, {"CHANGELOG.md": "See the site.\n"}).semrel("bump").err


@pytest.mark.parametrize("written", ["0.0.1", "1.0.0", "9.0.0"])
def test_a_manifest_that_never_followed_the_tags_is_left_alone(repo, written):
    released(repo, {"package.json": package_json("app", written), "README.md": "uses: acme/app@v<V>\n"})
    repo.semrel("bump")
    assert (repo.tags[-1], changed(repo)) == ("v1.2.4", ["README.md"])
    assert "left alone" in repo.semrel("explain", "package.json", "--json").out


def test_a_manifest_that_missed_one_release_was_forgotten(repo):
    released(repo).tag("v1.3.0").commit(message="fix: mend")
    assert "v1.3.0" in repo.semrel("bump", code=1).err


def test_another_tools_message_in_an_unknown_code_page_is_not_used(repo):
    release(repo, "1.2.3", {".npmrc": "message=Выпуск %s\n".encode("cp1251")}, "Start")
    assert "message is not saved as UTF-8" in repo.semrel("bump", "patch", "--dry-run").err
    assert subject(repo) == "chore(release): v1.2.4"
