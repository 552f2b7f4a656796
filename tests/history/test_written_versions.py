"""Versions that are asked for: written ahead, merged, as a snapshot, or in a footer."""

import pytest

from tests.support.histories import branch, change, merge, pick, refusal, squash, start, switch, upcoming
from tests.support.repo import package_json, pyproject

LOG = "# Changelog\n\n{}## 1.2.3 (2024-01-05)\n\n- First\n"


def write(repo, version, message="chore: set the version"):
    return repo.commit({"package.json": package_json("app", version)}, message).head


def tagged(repo, tag):
    repo.semrel("bump")
    return repo.git("rev-parse", f"{tag}^{{}}")


@pytest.mark.parametrize(
    ("written", "message", "needed"),
    [("1.2.4", "feat!: drop", "2.0.0"), ("1.3.0", "feat!: drop", "2.0.0"), ("1.2.4", "feat: add", "1.3.0")],
)
def test_a_change_that_is_too_big_for_the_written_version_is_refused(repo, written, message, needed):
    write(start(repo), written)
    change(repo, message)
    said = refusal(repo)
    assert f"has {written}, which is not tagged yet" in said
    assert f"semrel bump {needed}" in said
    assert upcoming(repo, written) == written


def test_whoever_wrote_the_version_has_judged_the_features_before_it_but_no_breaking_change(repo):
    change(start(repo), "feat: add paging")
    write(repo, "1.2.4")
    assert upcoming(repo) == "1.2.4"
    change(repo, "feat!: drop callbacks")
    write(repo, "1.2.5")
    assert "too small for" in refusal(repo)


def test_a_project_that_writes_its_versions_ahead_has_head_tagged(repo):
    write(start(repo), "1.3.0")
    change(repo, "feat: add paging")
    write(repo.tag("v1.3.0"), "1.4.0")
    assert change(repo, "feat: add sorting") == tagged(repo, "v1.4.0")


@pytest.mark.parametrize("heading", ["## 1.3.0 (unreleased)", "## 1.3.0"])
def test_an_entry_that_is_still_being_written_is_no_merged_release(repo, heading):
    write(start(repo).write({"CHANGELOG.md": LOG.format(f"{heading}\n\n- Paging\n\n")}), "1.3.0")
    assert change(repo, "feat: add paging") == tagged(repo, "v1.3.0")


WAYS = {
    "merge": lambda repo: merge(repo, "release"),
    "squash": lambda repo: squash(repo, "release", "Ship it (#7)"),
    "rebase": lambda repo: pick(repo, "main..release"),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("evidence", ["past tags", "changelog", "changelog alone"])
def test_a_merged_release_is_tagged_where_it_landed(repo, way, evidence):
    start(repo, "tags" if evidence == "changelog alone" else "manifest")
    if evidence == "past tags":
        repo.semrel("bump", "patch")
    change(repo, "feat: add paging")
    branch(repo, "release").semrel("bump", "--no-tag", *([] if evidence == "past tags" else ["--changelog"]))
    change(repo, "Mend the wording")
    WAYS[way](switch(repo, "main"))
    last = change(repo, "docs: after the release")
    change(branch(repo, "topic"), "feat!: drop callbacks")
    head = merge(switch(repo, "main"), "topic")
    assert upcoming(repo) == "1.3.0"
    assert tagged(repo, "v1.3.0") == last
    assert repo.head == head
    assert upcoming(repo) == "2.0.0"


def test_a_release_that_was_merged_after_a_change_too_big_for_it_is_refused(repo):
    change(start(repo), "fix: close the socket")
    branch(repo, "release").semrel("bump", "--no-tag", "--changelog")
    change(switch(repo, "main"), "feat: add paging")
    merge(repo, "release")
    assert "too small for" in refusal(repo)


def test_a_first_release_is_tagged_where_its_entry_landed(repo):
    write(repo, "0.1.0")
    entry = repo.commit({"CHANGELOG.md": "## 0.1.0 - 2024-01-05\n\n- First\n"}).head
    change(repo, "feat: add paging")
    assert tagged(repo, "v0.1.0") == entry


def test_the_entry_that_a_new_project_starts_with_is_no_merged_release(repo):
    write(repo.commit().write({"CHANGELOG.md": "## 0.1.0 - 2024-01-05\n\n- First\n"}), "0.1.0")
    assert change(repo, "feat: add paging") == tagged(repo, "v0.1.0")


@pytest.mark.parametrize(
    ("snapshot", "message", "arguments", "wanted"),
    [
        ("1.3.0-SNAPSHOT", "fix: a", (), "1.3.0"),
        ("1.3.0-SNAPSHOT", "fix: a", ("1.2.4",), "1.2.4"),
        ("1.3.0-SNAPSHOT", "feat!: a", (), "2.0.0"),
        ("1.3.0-SNAPSHOT", "feat!: a", ("--preid", "rc"), "2.0.0-rc.0"),
        ("1.2.4-SNAPSHOT", "feat: a", (), "1.3.0"),
        ("1.3.0-SNAPSHOT", "fix: a\n\nRelease-As: 1.2.4", (), "1.2.4"),
        ("1.3.0.dev0", "fix: a", ("1.2.4",), "1.2.4"),
        ("1.3.0.dev0", "feat!: a", (), "2.0.0"),
    ],
)
def test_a_snapshot_is_a_wish_that_is_released_from_head(repo, snapshot, message, arguments, wanted):
    for version in ("1.2.2", "1.2.3", snapshot):
        python = {"pyproject.toml": pyproject("app", version)}
        files = python if "dev" in snapshot else {"package.json": package_json("app", version)}
        repo.commit(files, tags=() if version == snapshot else f"v{version}")
    head = change(repo, message)
    repo.semrel("bump", *arguments)
    assert repo.git("rev-parse", f"v{wanted}^") == head


def test_the_floor_under_a_snapshot_is_the_last_tag(repo):
    write(start(repo), "1.3.0-SNAPSHOT")
    assert "below the last release of app, v1.2.3" in refusal(repo, "1.2.2")
    assert "tag v1.2.3 already exists" in refusal(repo, "1.2.3")


@pytest.mark.parametrize("kind", ["manifest", "tags"])
@pytest.mark.parametrize(
    ("messages", "arguments", "wanted"),
    [
        (["chore: go\n\nRelease-As: 2.0.0"], (), "2.0.0"),
        (["Tidy (#5)\n\n* chore: go\n\nrelease-as: v2.0.0\n\n* fix: a"], (), "2.0.0"),
        (["chore: go\n\nRelease-As: 2.0.0"], ("--preid", "rc"), "2.0.0-rc.0"),
        (["chore: go\n\nRelease-As: 3.0.0", "chore: no\n\nRelease-As: 2.0.0"], (), "2.0.0"),
        (["feat: a", "chore: go\n\nRelease-As: 1.2.4"], (), "1.2.4"),
        (["chore: go\n\nRelease-As: 2.0.0"], ("patch",), "1.2.4"),
    ],
)
def test_a_footer_names_the_version_once(repo, kind, messages, arguments, wanted):
    start(repo, kind)
    for message in messages:
        change(repo, message)
    assert upcoming(repo, *arguments) == wanted
    repo.semrel("bump", *arguments)
    assert upcoming(repo) is None


def test_a_footer_names_a_first_release(repo):
    write(repo, "0.1.0")
    change(repo, "chore: go\n\nRelease-As: 1.0.0")
    assert upcoming(repo) == "1.0.0"


def test_a_version_that_was_written_after_the_footer_overrules_it(repo):
    change(start(repo), "chore: go\n\nRelease-As: 2.0.0")
    write(repo, "1.5.0")
    assert upcoming(repo) == "1.5.0"


@pytest.mark.parametrize(
    ("message", "said"),
    [
        ("chore: go\n\nRelease-As: 1.0.0", "below the current version"),
        ("chore: go\n\nRelease-As: 2.00.0", "is not a version"),
        ("feat!: go\n\nRelease-As: 1.3.0", "too small for"),
    ],
)
def test_a_footer_that_cannot_be_followed_is_refused(repo, message, said):
    sha = change(start(repo), message)
    error = refusal(repo)
    assert f"{sha[:7]} has the footer Release-As" in error
    assert said in error


def test_a_merged_entry_is_found_below_one_that_is_still_being_written(repo):
    change(
        start(repo, "tags").commit({"CHANGELOG.md": LOG.format("## 2.0.0 (NEXT)\n\n- Plans\n\n")}), "fix: a"
    )
    repo.semrel("bump", "--no-tag", "--changelog")
    release = repo.head
    change(repo, "feat: add paging")
    assert tagged(repo, "v1.2.4") == release


def test_an_entry_that_went_out_under_another_tag_is_no_merged_release(repo):
    files = {"CHANGELOG.md": LOG.format("## 4.10.0 (2025-01-05)\n\n- More\n\n")}
    change(start(repo, "tags").commit(files, tags=["lib/4.10.0", "plugin/7.0.0"]), "fix: a")
    assert upcoming(repo) == "1.2.4"


@pytest.mark.parametrize("ahead", ["## 1.3.0\n\n", "## 1.3.0\n\nTo be released.\n\n"])
def test_an_entry_that_was_written_ahead_is_tagged_where_it_got_its_date(repo, ahead):
    write(start(repo).write({"CHANGELOG.md": LOG.format(f"{ahead}- Paging\n\n")}), "1.3.0")
    change(repo, "feat: add paging")
    repo.semrel("bump", "--no-tag", "--changelog")
    release = repo.head
    change(repo, "fix: later")
    assert "To be released" not in repo.read("CHANGELOG.md")
    assert tagged(repo, "v1.3.0") == release
