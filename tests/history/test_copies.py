"""A change counts once, however many commits make it."""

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


def reworded(repo, sha):
    repo.git("cherry-pick", "-n", sha)
    repo.git("commit", "-q", "-m", "fix: backport", "--author=Other <other@example.com>")


def with_a_conflict(repo, sha):
    repo.replace("shared.txt", "line 5\n", "mended otherwise\n").git("add", "-A")
    repo.git("commit", "-q", "-C", sha, env={"GIT_COMMITTER_DATE": "2090-01-01T00:00:00"})


def amid_other_lines(repo, sha):
    edit(repo, "chore: nearby", 7)
    repo.git("cherry-pick", "-n", sha)
    repo.git("commit", "-q", "-m", "[1.2] fix: close the socket (#9)", "--author=Other <other@example.com>")


COPIES = {
    "-x": lambda repo, sha: pick(repo, "-x", sha),
    "plain": pick,
    "reworded": reworded,
    "conflict": with_a_conflict,
    "other context": amid_other_lines,
}


@pytest.mark.parametrize("way", COPIES)
def test_a_fix_that_a_merged_maintenance_release_holds_is_left_out(repo, way):
    fix = edit(start(repo), "fix: close the socket", 5)
    change(repo, "feat: add paging")
    COPIES[way](branch(repo, "1.2.x", "v1.2.3"), fix)
    repo.semrel("bump")
    switch(repo, "main").git("merge", "-q", "--no-edit", "-X", "ours", "1.2.x")
    assert listed(repo) == ["add paging"]
    repo.semrel("bump")
    assert listed(repo, "v1.3.0") == ["add paging"]


def test_a_backport_that_is_not_merged_takes_nothing_from_either_line(repo):
    change(start(repo), "feat: add paging")
    repo.semrel("bump")
    fix = change(repo, "fix: close the socket")
    pick(branch(repo, "1.2.x", "v1.2.3"), "-x", fix)
    repo.semrel("bump")
    assert upcoming(switch(repo, "main")) == "1.3.1"


def test_a_lower_release_that_is_merged_later_does_not_count_again_and_is_named(repo):
    change(start(repo, "tags"), "feat: add paging")
    repo.semrel("bump")
    change(branch(repo, "1.2.x", "v1.2.3"), "fix: close the socket")
    repo.semrel("bump")
    merge(switch(repo, "main"), "1.2.x", "fix: take 1.2.4")
    assert upcoming(repo) is None
    assert "went out in v1.2.4" in repo.semrel("next").err


@pytest.mark.parametrize("way", ["-x", "plain", "conflict"])
def test_a_pick_from_a_branch_that_is_merged_later_is_listed_once(repo, way):
    fix = edit(branch(start(repo), "topic"), "fix: close the socket", 5)
    change(repo, "feat: add paging")
    COPIES[way](switch(repo, "main"), fix)
    repo.git("merge", "-q", "--no-edit", "-X", "ours", "topic")
    assert listed(repo) == ["add paging", "close the socket"]


def test_a_pick_that_was_released_does_not_count_when_its_branch_is_merged(repo):
    feature = change(branch(start(repo), "topic"), "feat!: drop callbacks")
    pick(switch(repo, "main"), feature)
    repo.semrel("bump")
    merge(repo, "topic", "Merge pull request #4 from a/topic\n\nfeat!: no more callbacks")
    assert upcoming(repo) is None


@pytest.mark.parametrize("message", [None, "feat: paging (#1)"])
def test_a_branch_that_was_squashed_released_and_merged_counts_for_what_is_new(repo, message):
    change(branch(start(repo), "topic"), "feat: add paging")
    change(repo, "feat: add sorting")
    squash(switch(repo, "main"), "topic", message)
    repo.semrel("bump")
    change(switch(repo, "topic"), "fix: later")
    merge(switch(repo, "main"), "topic")
    assert upcoming(repo) == "1.3.1"
    assert listed(repo) == ["later"]


def test_a_branch_that_was_squashed_and_merged_is_listed_once(repo):
    change(branch(start(repo), "topic"), "feat: add paging")
    change(repo, "fix: close the socket")
    squash(switch(repo, "main"), "topic")
    merge(repo, "topic")
    assert listed(repo) == ["add paging", "close the socket"]


def test_a_branch_that_is_squashed_again_counts_for_its_new_bullets(repo):
    change(branch(start(repo), "develop"), "feat!: drop callbacks")
    change(repo, "feat: add paging")
    squash(switch(repo, "main"), "develop")
    repo.semrel("bump")
    change(switch(repo, "develop"), "fix: later")
    squash(switch(repo, "main"), "develop")
    assert upcoming(repo) == "2.0.1"


def test_two_changes_under_one_title_both_count(repo):
    edit(branch(start(repo), "topic"), "fix: typo", 5)
    edit(switch(repo, "main"), "fix: typo", 30)
    repo.semrel("bump")
    merge(repo, "topic")
    assert upcoming(repo) == "1.2.5"


def test_a_change_that_is_made_again_after_its_revert_counts(repo):
    branch(start(repo), "old")
    change(repo, "fix: from an old branch")
    feature = change(switch(repo, "main"), "feat: add paging")
    repo.semrel("bump")
    repo.git("rm", "-q", "feat-add-paging.txt")
    repo.commit(message="fix: take paging out").semrel("bump")
    pick(repo, "-x", feature)
    merge(repo, "old")
    assert upcoming(repo) == "1.4.0"


@pytest.mark.parametrize(("merged_first", "wanted"), [(True, None), (False, "1.3.0")])
def test_a_revert_of_one_copy_undoes_those_that_came_before_it(repo, merged_first, wanted):
    feature = change(branch(start(repo), "topic"), "feat: add paging")
    copy = pick(switch(repo, "main"), "-x", feature)
    if merged_first:
        merge(repo, "topic")
    repo.git("revert", "--no-edit", copy)
    merge(repo, "topic")
    assert upcoming(repo) == wanted


def partial(repo, path, kept_out):
    repo.git("config", "uploadpack.allowFilter", "true")
    return repo.clone(path, f"--filter={kept_out}")


def test_a_partial_clone_is_refused_where_a_likely_copy_cannot_be_read(repo, tmp_path):
    fix = edit(branch(start(repo), "topic"), "fix: close the socket", 5)
    amid_other_lines(switch(repo, "main"), fix)
    repo.semrel("bump")
    repo.git("merge", "-q", "--no-edit", "-X", "ours", "topic")
    assert "git fetch --refetch --no-filter origin" in refusal(partial(repo, tmp_path / "clone", "blob:none"))


@pytest.mark.parametrize("kept_out", ["blob:none", "tree:0"])
def test_a_partial_clone_with_ordinary_merges_releases_and_says_what_it_could_not_compare(
    repo, tmp_path, kept_out
):
    branch(start(repo), "topic").replace("shared.txt", "line 5\n", "five\n")
    repo.git("commit", "-qam", "feat: add paging", "--author=Other <other@example.com>")
    edit(switch(repo, "main"), "fix: close the socket", 30)
    repo.semrel("bump")
    merge(repo, "topic")
    result = partial(repo, tmp_path / "clone", kept_out).semrel("next")
    assert result.out == "1.3.0\n"
    assert "Only titles and dates were compared" in result.err


def squashed(repo, title, *bullets):
    return change(repo, title + "".join(f"\n\n* {bullet}" for bullet in bullets))


def test_a_squash_that_is_landed_again_after_its_revert_counts(repo):
    first = squashed(start(repo), "Callbacks (#1)", "feat!: drop callbacks", "docs: callbacks")
    repo.git("revert", "--no-edit", first)
    squashed(repo, "Callbacks again (#3)", "feat!: drop callbacks", "docs: callbacks", "fix: the crash")
    assert upcoming(repo) == "2.0.0"


def test_one_feature_that_a_squash_lists_again_is_refused(repo):
    squashed(start(repo), "Develop (#1)", "feat: add paging")
    repo.semrel("bump")
    squashed(repo, "Develop (#2)", "feat: add paging", "fix: later")
    assert 'lists "feat: add paging", which may be a new change' in refusal(repo)


@pytest.mark.parametrize("bullets", [["Add sorting", "fix: lint", "fix: typo"], ["fix: lint", "fix: typo"]])
def test_fixes_whose_titles_come_again_by_chance_count(repo, bullets):
    squashed(start(repo), "Paging (#1)", "Add paging", "fix: lint", "fix: typo")
    repo.semrel("bump")
    squashed(repo, "Sorting (#2)", *bullets)
    assert upcoming(repo) == "1.2.5"


def test_a_squash_is_no_copy_of_the_one_commit_in_it_that_was_picked(repo):
    branch(start(repo), "topic")
    fix = change(switch(repo, "main"), "fix: close the socket")
    repo.semrel("bump")
    change(switch(repo, "topic"), "feat!: drop callbacks")
    pick(repo, "-x", fix)
    squash(branch(repo, "next", "v1.2.3"), "topic")
    merge(switch(repo, "main"), "next")
    assert upcoming(repo) == "2.0.0"
    assert listed(repo) == ["drop callbacks"]


def test_a_feature_whose_title_comes_again_among_other_bullets_counts(repo):
    squashed(start(repo), "Paging (#1)", "Add paging", "feat: mend the lint")
    repo.semrel("bump")
    squashed(repo, "Sorting (#2)", "Add sorting", "feat: mend the lint")
    assert upcoming(repo) == "1.4.0"
