"""Faults that users of other tools' release pull requests have reported."""

import shlex

import pytest

from tests.support.forge import Release


def once_before_the_push(job, other, *command):
    line = shlex.join(["git", "-C", str(other.path), *command])
    job.hook("pre-push", f'rm "$0"; unset $(git rev-parse --local-env-vars); {line}')


def test_no_state_on_the_forge_can_block_a_release(team):
    team.pr()
    landed = team.server.merge("squash", delete_branch=True)
    team.server.pulls.clear()
    team.pr()
    assert team.at("v1.3.0") == landed
    team.push("fix: later")
    team.pr()
    assert team.pull.title == "chore(release): v1.3.1"


def test_update_keeps_hand_edits_with_their_author(team):
    team.pr()
    team.edit(
        "docs: guide\n\nWith a body.", lambda work: work.write({"guide.md": "Text\n", "README.md": None})
    )
    for subject in ("fix: one", "feat!: two"):
        team.push(subject)
        assert "1 commit made by hand" in team.pr().out
    assert team.proposed() == ["chore(release): v2.0.0", "docs: guide"]
    shown = team.remote.git("show", "--format=%an%n%b", "--name-status", "semrel/main")
    assert shown.split() == ["Ann", "With", "a", "body.", "D", "README.md", "A", "guide.md"]


def test_hand_edit_that_no_longer_applies_stops_the_update(team):
    team.pr()
    team.edit("Go big", lambda work: work.replace("package.json", "1.3.0", "5.0.0"))
    team.push("feat!: break it")
    refs = team.refs
    assert '"Go big" on semrel/main conflicts with the update in package.json' in team.pr(code=1).err
    assert team.refs == refs


def test_hand_edit_pushed_during_a_run_is_not_overwritten(team):
    team.pr()
    team.push("fix: one")
    ann, job = team.checkout("semrel/main").commit({"guide.md": ""}, "docs: guide"), team.job()
    once_before_the_push(job, ann, "push", "-q")
    team.pr(job=job)
    assert team.proposed() == ["chore(release): v1.3.0", "docs: guide"]
    assert "one" in team.file("semrel/main", "CHANGELOG.md")


@pytest.mark.parametrize("title", ["chore(release): v9.9.9", "feat: release"])
def test_title_of_the_merge_does_not_matter(team, title):
    team.pr()
    landed = team.server.merge("squash", title)
    team.pr()
    assert (team.remote.tags, team.at("v1.3.0"), team.server.open_pulls) == (["v1.2.3", "v1.3.0"], landed, [])


def test_tag_is_on_the_base_branch_after_a_squash(team):
    team.pr()
    team.server.merge("squash")
    team.pr()
    assert team.at("v1.3.0") in team.remote.git("rev-list", "--first-parent", "main")


def test_change_merged_just_before_a_true_merge_waits_for_the_next_release(team):
    team.pr()
    head = team.at("semrel/main")
    team.push("feat!: slipped in")
    team.server.merge("merge")
    assert "slipped in" in team.pr().err
    assert (team.at("v1.3.0"), team.pull.title) == (head, "chore(release): v2.0.0")


@pytest.mark.parametrize(("way", "deleted"), [("squash", True), ("rebase", False)])
def test_change_merged_just_before_a_squash_is_named(team, way, deleted):
    team.pr()
    late = team.push("fix: slipped in")
    landed = team.server.merge(way, delete_branch=deleted)
    assert f'also has {late[:7]} "slipped in", which its pull request did not list' in team.pr().err
    assert team.at("v1.3.0") == landed


def test_merge_during_an_update_is_tagged_and_the_change_that_it_missed_is_named(team):
    team.pr()
    team.push("fix: slipped in")
    job, merger = team.job(), team.checkout()
    merger.git("merge", "--squash", "origin/semrel/main")
    once_before_the_push(job, merger.commit(message="Ship it"), "push", "-q")
    team.pull.state = "merged"
    team.pr(job=job)
    assert '"slipped in", which its pull request did not list' in team.pr().err
    assert (team.at("v1.3.0"), team.server.open_pulls) == (merger.head, [])


def test_breaking_change_merged_just_before_a_squash_is_not_tagged_as_a_minor(team):
    team.pr()
    team.push("feat!: slipped in")
    team.server.merge("squash")
    assert "semrel pr VERSION" in team.pr(code=1).err
    team.pr("2.0.0")
    team.server.merge("squash")
    team.pr()
    assert team.remote.tags == ["v1.2.3", "v2.0.0"]


def test_late_breaking_change_is_caught_with_no_changelog_and_no_branch_to_tell(team):
    team.pr("--no-changelog")
    team.push("feat!: slipped in")
    landed = team.server.merge("squash", "Ship it", delete_branch=True)
    assert "semrel pr 1.3.0" in team.pr("--no-changelog", code=1).err
    assert team.remote.tags == ["v1.2.3"]
    team.pr("--no-changelog", "1.3.0")
    assert team.at("v1.3.0") == landed


def test_notes_in_peoples_own_words_make_no_change_look_late(team):
    team.push("docs: notes", {"CHANGELOG.md": "## Unreleased\n\n- Data can be saved now.\n"})
    team.pr()
    team.server.merge("squash", delete_branch=True)
    assert (team.pr().err, team.remote.tags) == ("", ["v1.2.3", "v1.3.0"])


def test_draft_release_causes_no_bogus_next_pull_request(github):
    github.pr()
    github.server.releases.append(Release("v1.3.0", draft=True))
    github.server.merge("squash")
    github.pr("--forge-release")
    assert (list(github.server.published), github.server.open_pulls) == (["v1.3.0"], [])


def test_update_neither_closes_nor_duplicates_the_pull_request(github, tmp_path):
    github.remote_hook("post-receive", f"cat >>{tmp_path / 'pushes'}")
    github.server.on("POST", lambda _: github.server.add_pull("semrel/main", "main", "By another run", ""))
    github.pr()
    base = github.push("fix: one")
    github.pr()
    assert [(pull.title, pull.state) for pull in github.server.pulls] == [("chore(release): v1.3.0", "open")]
    pushes = [line.split() for line in (tmp_path / "pushes").read_text().splitlines()]
    tips = [new for _, new, ref in pushes if ref == "refs/heads/semrel/main"]
    assert (len(tips), base in tips) == (2, False)


def test_base_that_moves_during_a_run_is_not_reverted(team):
    planned, job = team.at("main"), team.job()
    once_before_the_push(job, team.author.commit({"README.md": "Newer\n"}, "docs: newer"), "push", "-q")
    team.pr(job=job)
    assert team.at("semrel/main^") == planned
    assert team.file(team.server.merge("squash"), "README.md") == "Newer"


def test_late_run_for_an_old_commit_does_not_undo_a_newer_update(team):
    late = team.job()
    team.push("feat!: newer")
    team.pr()
    refs = team.refs
    assert "main has moved on" in team.pr(job=late).err
    assert (team.refs, team.pull.title) == (refs, "chore(release): v2.0.0")


def test_two_runs_that_tag_at_once_make_one_tag(team):
    team.pr()
    team.server.merge("squash")
    job, other = team.job(), team.checkout()
    other.git("-c", "user.name=Other", "tag", "-m", "v1.3.0", "v1.3.0")
    once_before_the_push(job, other, "push", "-q", "--tags")
    assert team.pr("--json", job=job).json["released"] is False
    assert job.git("rev-parse", "v1.3.0") == other.git("rev-parse", "v1.3.0")


def test_long_body_is_cut_and_links_the_changelog(github):
    github.push("docs: notes", {"CHANGELOG.md": "## 1.3.0\n\n" + "- ünchanged line\n" * 8000})
    github.pr()
    assert 60_000 < len(github.pull.body) <= 65_536
    assert github.pull.body.endswith(f"({github.server.url}/acme/app/blob/semrel/main/CHANGELOG.md).")


def test_forbidden_pull_request_names_the_setting_and_another_token_is_taken(github):
    github.server.fail("POST", 403, "GitHub Actions is not permitted to create or approve pull requests.")
    assert "Allow GitHub Actions to create and approve pull requests" in github.pr(code=1).err
    tip = github.at("semrel/main")
    github.pr(env={"GH_TOKEN": github.server.env["GITHUB_TOKEN"], "GITHUB_TOKEN": "the jobs own"})
    assert (github.pull.number, github.at("semrel/main")) == (1, tip)
