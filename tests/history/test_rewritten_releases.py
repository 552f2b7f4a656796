"""A release that this branch has under other commit ids is still a release."""

import pytest

from tests.support.histories import (
    branch,
    change,
    edit,
    listed,
    merge,
    pick,
    refusal,
    squash,
    start,
    switch,
    upcoming,
)

KINDS = pytest.mark.parametrize("kind", ["manifest", "tags"])


def released_on_a_branch(repo, kind):
    branch(start(repo, kind), "release")
    edit(repo, "feat: add paging", 5)
    change(repo, "fix: close the socket")
    repo.semrel("bump")
    return switch(repo, "main")


WAYS = {
    "squash, typed": lambda repo: squash(repo, "release", "feat: release paging (#3)"),
    "squash, bullets": lambda repo: squash(
        repo,
        "release",
        "Release (#3)\n\n* feat: add paging\n\n* fix: close the socket\n\n* chore(release): v1.3.0",
    ),
    "squash, git's log": lambda repo: squash(repo, "release"),
    "squash, Azure": lambda repo: squash(repo, "release", "Merged PR 3: feat: add paging"),
    "rebase": lambda repo: pick(repo, "v1.2.3..release"),
    "merge, typed": lambda repo: merge(repo, "release", "Merge pull request #3 from a/b\n\nfeat: paging"),
}


@KINDS
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("moved_on", [False, True])
def test_what_it_held_does_not_count_again(repo, kind, way, moved_on):
    released_on_a_branch(repo, kind)
    if moved_on:
        edit(repo, "fix: meanwhile", 7)
    WAYS[way](repo)
    assert upcoming(repo) == ("1.3.1" if moved_on else None)
    assert listed(repo) == (["meanwhile"] if moved_on else [])
    assert repo.packages()[0]["last_tag"] == "v1.3.0"


@KINDS
def test_a_feature_from_before_the_branch_does_not_count_again(repo, kind):
    change(start(repo, kind), "feat: add paging")
    branch(repo, "release").commit({"NOTES": "1.3.0"}, "docs: notes").semrel("bump")
    squash(switch(repo, "main"), "release", "Release 1.3.0 (#2)")
    assert upcoming(repo) is None
    change(repo, "fix: later")
    repo.semrel("bump")
    assert repo.tags == ["v1.2.3", "v1.3.0", "v1.3.1"]


@KINDS
def test_a_release_commit_that_was_amended(repo, kind):
    change(start(repo, kind), "feat: add paging")
    repo.semrel("bump")
    repo.git("commit", "-q", "--amend", "-m", "feat: add paging, reworded")
    assert upcoming(repo) is None


@KINDS
def test_a_history_that_was_rewritten_from_its_first_commit(repo, kind):
    change(start(repo, kind), "feat!: drop callbacks")
    repo.semrel("bump")
    old = repo.git("rev-list", "--reverse", "HEAD").split()
    repo.git("switch", "-q", "--orphan", "anew")
    repo.commit({"LICENSE": "text"}, "chore: add a licence")
    pick(repo, *old)
    change(repo, "fix: later")
    assert upcoming(repo) == "2.0.1"


@KINDS
def test_git_flow_develop_follows_the_release_that_main_tagged(repo, kind):
    change(branch(start(repo, kind), "develop"), "feat!: drop callbacks")
    branch(repo, "release").commit({"NOTES": "2.0.0"}, "docs: notes").semrel("bump", "--no-tag")
    merge(switch(repo, "main"), "release")
    merge(switch(repo.tag("v2.0.0"), "develop"), "release")
    assert upcoming(repo) is None
    change(repo, "fix: later")
    assert upcoming(repo) == "2.0.1"
    assert upcoming(repo, "minor") == "2.1.0"


def test_a_squash_counts_for_the_commits_that_came_after_the_tag(repo):
    change(switch(released_on_a_branch(repo, "manifest"), "release"), "fix: after the tag")
    squash(switch(repo, "main"), "release")
    assert upcoming(repo) == "1.3.1"
    assert listed(repo) == ["after the tag"]


def test_a_squash_whose_title_may_speak_of_the_release_is_refused(repo):
    change(switch(released_on_a_branch(repo, "manifest"), "release"), "more work")
    squash(switch(repo, "main"), "release", "feat: all about paging (#3)")
    said = refusal(repo)
    assert "is a squash of v1.3.0 and more" in said
    assert said.endswith("semrel explain\n")
    assert upcoming(repo, "patch") == "1.3.1"


def test_a_squash_whose_title_is_too_big_for_the_release_counts(repo):
    change(switch(released_on_a_branch(repo, "manifest"), "release"), "more work")
    squash(switch(repo, "main"), "release", "feat!: drop callbacks (#3)")
    assert upcoming(repo) == "2.0.0"


def test_a_branch_that_has_only_the_version_of_a_release_is_refused(repo):
    released_on_a_branch(repo, "manifest").replace("package.json", "1.2.3", "1.3.0").commit()
    change(repo, "fix: later")
    assert "has the version of v1.3.0, but lacks" in refusal(repo)


def test_a_version_in_development_follows_a_release_of_another_branch(repo):
    change(start(repo), "feat!: drop callbacks")
    branch(repo, "2.0.x").semrel("bump")
    switch(repo, "main").replace("package.json", "1.2.3", "2.1.0-dev").commit()
    change(repo, "feat: later")
    assert upcoming(repo) == "2.1.0"
    assert listed(repo) == ["later"]
    assert "below the last release of app, v2.0.0" in refusal(repo, "1.9.0")


def test_a_partial_clone_that_cannot_compare_a_squash_is_refused(repo, tmp_path):
    edit(released_on_a_branch(repo, "tags"), "fix: meanwhile", 7)
    squash(repo, "release", "Release (#3)")
    repo.git("config", "uploadpack.allowFilter", "true")
    clone = repo.clone(tmp_path / "clone", "--filter=blob:none")
    assert "git fetch --refetch --no-filter origin" in refusal(clone)
    clone.git("fetch", "--refetch", "--no-filter", "origin")
    assert upcoming(clone) == "1.3.1"


def test_a_squash_of_several_releases_may_have_its_title_from_any(repo):
    switch(released_on_a_branch(repo, "manifest"), "release").semrel("bump", "patch")
    change(repo, "more work")
    squash(switch(repo, "main"), "release", "feat: all about paging (#3)")
    assert "is a squash of v1.3.1 and more" in refusal(repo)


def test_a_release_that_was_squashed_with_more_and_then_merged_does_not_count_again(repo):
    change(switch(released_on_a_branch(repo, "tags"), "release"), "fix: after the tag")
    squash(switch(repo, "main"), "release", "feat: all about paging (#3)")
    merge(repo, "release")
    assert "is a squash of v1.3.0 and more" in refusal(repo)


def test_the_title_of_a_squash_within_a_squash_may_speak_of_the_release(repo):
    change(switch(released_on_a_branch(repo, "manifest"), "release"), "fix: after the tag")
    bullets = [
        "feat: all about paging (#3)",
        "feat: add paging",
        "fix: close the socket",
        "fix: after the tag",
    ]
    squash(switch(repo, "main"), "release", "\n\n* ".join(["Sync (#4)", *bullets]))
    assert 'lists "feat: all about paging (#3)", which may be' in refusal(repo)
