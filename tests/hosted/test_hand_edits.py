"""People's commits on the pull request's branch."""

import pytest

from tests.support.forge import WAYS


def reword(work):
    work.replace("CHANGELOG.md", "add export", "export as CSV")


def add_guide(work):
    work.write({"guide.md": "How to upgrade\n"})


def test_line_added_beside_a_reworded_one_is_no_conflict(team):
    team.pr()
    team.edit("docs: reword", reword)
    for subject in ("feat: add import", "fix: mend it", "feat!: drop the old API"):
        team.push(subject)
        team.pr()
    changelog = team.file("semrel/main", "CHANGELOG.md")
    counts = [
        changelog.count(words) for words in ("as CSV", "add import", "mend it", "old API", "add export")
    ]
    assert counts == [1, 1, 1, 1, 0]
    assert "export as CSV" in team.pull.body


def test_paragraph_under_the_heading_stays_when_a_section_is_added_there(team):
    team.pr()
    team.edit(
        "docs: intro", lambda work: work.replace("CHANGELOG.md", "### Features", "Big news.\n\n### Features")
    )
    team.push("feat!: drop the old API")
    team.pr()
    changelog = team.file("semrel/main", "CHANGELOG.md")
    assert changelog.index("2.0.0") < changelog.index("Big news.") < changelog.index("drop the old API")


def test_amended_release_commit_is_not_lost(team):
    team.pr()
    message = team.remote.git("log", "-1", "--format=%B", "semrel/main")
    team.edit(message, add_guide, "--amend")
    team.push("docs: unrelated")
    team.pr()
    assert team.file("semrel/main", "guide.md") == "How to upgrade"
    assert team.file("semrel/main", "CHANGELOG.md").count("add export") == 1


@pytest.mark.parametrize("update", [("merge", "--no-edit"), ("rebase",)], ids=lambda update: update[0])
def test_forges_button_to_update_the_branch_does_no_harm(team, update):
    team.pr()
    team.edit("docs: guide", add_guide)
    team.push("feat!: drop the old API")
    work = team.checkout("semrel/main")
    work.git(*update, "origin/main")
    work.git("push", "-q", "--force")
    team.pr()
    assert team.proposed() == ["chore(release): v2.0.0", "docs: guide"]


def test_merge_with_changes_of_its_own_stops_the_update(team):
    team.pr()
    team.push("fix: later")
    team.edit("Merge", lambda work: (work.git("merge", "--no-commit", "origin/main"), reword(work)))
    refs = team.refs
    assert "is a merge with changes of its own" in team.pr(code=1).err
    assert team.refs == refs


@pytest.mark.parametrize("way", WAYS)
def test_merged_edits_are_not_carried_again_but_a_later_one_is(team, way):
    team.pr()
    team.edit("docs: reword", reword)
    team.edit("docs: again", lambda work: work.replace("CHANGELOG.md", "as CSV", "as TSV"))
    team.server.merge(way)
    team.edit("docs: too late", add_guide)
    team.push("fix: typo", {"CHANGELOG.md": team.file("main", "CHANGELOG.md").replace("TSV", "tables")})
    team.pr()
    assert team.proposed() == ["chore(release): v1.3.1", "docs: too late"]


def test_version_changed_by_hand_is_the_one_that_is_tagged(team):
    team.pr()
    team.edit(
        "Go big", lambda w: [w.replace(name, "1.3.0", "2.0.0") for name in ("package.json", "CHANGELOG.md")]
    )
    assert "has 2.0.0 in package.json, in place of 1.3.0" in team.pr().err
    team.server.merge("rebase")
    team.pr()
    assert team.remote.tags == ["v1.2.3", "v2.0.0"]


def test_both_changing_a_binary_file_is_a_conflict(team):
    team.push("chore: logo", {"logo": b"\0a\nb\nc\n"})
    team.pr()
    team.edit("Repaint", lambda work: work.write({"logo": b"\0A\nb\nc\n"}))
    team.push("chore: crop", {"logo": b"\0a\nb\n"})
    assert "conflicts with the update in logo" in team.pr(code=1).err
