"""Versions that may not be made, and what is said of those that may."""

import pytest

from tests.support.histories import branch, change, refusal, start, switch, upcoming
from tests.support.repo import package_json, pyproject


@pytest.mark.parametrize(
    "files",
    [{"package.json": package_json("app", "1.2.3")}, {"pyproject.toml": pyproject("app", "1.2.3")}, {}],
)
@pytest.mark.parametrize("arguments", [(), ("prerelease",), ("1.3.0-rc.7",)])
def test_no_prerelease_is_made_of_a_version_that_is_out_on_any_branch(repo, files, arguments):
    change(repo.commit(files, tags="v1.2.3"), "feat: add paging")
    repo.semrel("bump", "--preid", "rc")
    repo.git("branch", "candidates")
    change(repo, "fix: on main")
    repo.semrel("bump", "release")
    change(switch(repo, "candidates"), "fix: on the branch")
    assert "tag v1.3.0 already exists" in refusal(repo, *arguments)


@pytest.mark.parametrize("kind", ["manifest", "tags"])
def test_a_feature_on_a_maintenance_branch_is_refused_with_advice_that_keeps_to_its_line(repo, kind):
    change(start(repo, kind), "feat: add paging")
    repo.semrel("bump")
    change(branch(repo, "1.2.x", "v1.2.3"), "feat: add sorting")
    said = refusal(repo)
    assert "tag v1.3.0 already exists" in said
    assert "with 1.2.4: semrel bump patch" in said
    assert "git merge v1.3.0" in said
    assert "1.3.1" not in said
    assert upcoming(repo, "patch") == "1.2.4"
    assert "1.3.1 will supersede v1.3.0" in repo.semrel("next", "1.3.1").err


@pytest.mark.parametrize(
    "tag",
    ["2024.01.5", "v1.4", "1.2.3.4", "v7", "release-2024-01-05", "20240105", "app-1.2", "app/2024.01.5"],
)
@pytest.mark.parametrize("arguments", [(), ("patch",)])
def test_counting_does_not_start_from_zero_beside_a_tag_that_looks_like_a_release(repo, tag, arguments):
    change(repo.commit(tags=tag), "fix: close the socket")
    assert f"The tag {tag} looks like the last release" in refusal(repo, *arguments)
    assert upcoming(repo, "2025.1.0") == "2025.1.0"
    assert upcoming(repo.commit({"semrel.toml": f'ignore-tags = ["{tag}"]'}), *arguments) == "0.0.1"


def test_a_later_tag_that_cannot_be_read_is_not_passed_over(repo):
    change(start(repo, "tags").commit(tags="2024.01.5"), "fix: close the socket")
    assert "2024.01.5" in refusal(repo)


@pytest.mark.parametrize("tags", [["v1", "v1.2"], ["nightly", "deploy-2024-01-05"], ["2019.01.5"]])
def test_floating_earlier_and_other_tags_stop_nothing(repo, tags):
    change(repo.commit(tags=tags).commit(tags="v1.2.3"), "fix: close the socket")
    assert upcoming(repo) == "1.2.4"


def test_counting_does_not_start_from_zero_where_the_releases_are_on_another_branch(repo):
    change(branch(repo.commit(), "other"), "feat: add paging")
    change(switch(repo.tag("v1.2.3"), "main"), "fix: close the socket")
    assert "v1.2.3 is on another" in refusal(repo)


@pytest.mark.parametrize("files", [{"package.json": package_json("app", "1.2.3+45")}, {}])
@pytest.mark.parametrize("command", ["next", "bump", "status"])
def test_build_metadata_is_not_dropped_in_silence(repo, files, command):
    change(repo.commit(files, tags="v1.2.3+45"), "fix: close the socket")
    assert "The build metadata +45 is dropped" in repo.semrel(command).err


def module(repo, name, **options):
    return repo.commit({"go.mod": f"module {name}\n"}, **options)


@pytest.mark.parametrize("arguments", [(), ("major",), ("2.0.0",), ("--preid", "rc")])
def test_a_major_version_that_go_would_not_fetch_is_refused(repo, arguments):
    change(module(repo, "example.com/demo", tags="v1.2.3"), "feat!: drop callbacks")
    assert "example.com/demo/v2" in refusal(repo, *arguments)
    assert upcoming(module(repo, "example.com/demo/v2"), *arguments).startswith("2.0.0")


def test_a_module_that_was_renamed_for_v2_gets_no_v1(repo):
    module(module(repo, "example.com/demo", tags="v1.2.3"), "example.com/demo/v2", message="fix: rename")
    said = refusal(repo)
    assert "Go will not take a v1 tag" in said
    assert "semrel bump 2.0.0" in said


def test_a_program_whose_releases_go_never_fetched_is_only_warned(repo):
    change(module(repo, "example.com/demo", tags="v3.1.0"), "fix: close the socket")
    assert "warning: Go will not take" in repo.semrel("bump").err
    assert "v3.1.1" in repo.tags


@pytest.mark.parametrize(
    ("level", "wanted"), [("MINOR", "1.3.0"), ("PreMajor", "2.0.0-0"), ("Auto", "1.2.4")]
)
def test_a_level_may_be_in_any_letter_case(repo, level, wanted):
    change(start(repo), "fix: close the socket")
    assert upcoming(repo, level) == wanted


@pytest.mark.parametrize("command", ["next", "bump", "status", "explain"])
@pytest.mark.parametrize("beside", ["docs: more", "fix: close the socket"])
def test_commits_that_were_not_understood_are_counted_and_shown(repo, command, beside):
    shas = [change(start(repo), "feature: add paging"), change(repo, "feat(api) add sorting")]
    change(repo, beside)
    said = repo.semrel(command).text
    assert "2 commits look meant to count, but were not understood" in said
    assert f"{shas[0][:7]} feature: add paging" in said
    assert f"{shas[1][:7]} feat(api) add sorting" in said
