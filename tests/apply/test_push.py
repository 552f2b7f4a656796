"""`--push`, to bare repositories beside the test's own."""

import os
import shlex
import signal

import pytest

from tests.support.faults import Gate, assert_released, fails_cleanly, overtake, project, workspace


@pytest.fixture
def remote(repo):
    return project(repo).add_remote()


def script(remote, text):
    remote.write({"hooks/update": f"#!/bin/sh\n{text}\n"})
    (remote.path / "hooks/update").chmod(0o755)


def fails_to_push(repo, remote, *args):
    """The release stands here and the remote has none of it. Returns the message."""
    said = repo.semrel("bump", "minor", "--push", *args, code=1).err
    assert repo.head not in remote.git("for-each-ref", "--format=%(objectname) %(*objectname)")
    assert_released(repo)
    return said


def follow(repo, said):
    """Run the commands that a message gives."""
    commands = [
        shlex.split(line) for line in said.split("\n") if line.startswith(("    git ", "    semrel "))
    ]
    assert commands
    for command in commands:
        (repo.git if command[0] == "git" else repo.semrel)(*command[1:])


def assert_pushed(repo, remote, branch="main"):
    assert remote.git("rev-parse", branch, "v1.3.0") == repo.git("rev-parse", "HEAD", "v1.3.0")
    assert remote.git("rev-list", "v1.3.0", f"^{branch}") == ""


def test_only_the_branch_and_the_new_tags_are_pushed(repo, remote):
    repo.git("tag", "-am", "mine", "private")
    repo.git("branch", "other")
    repo.git("config", "push.followTags", "true")
    repo.git("config", "push.default", "matching")
    assert "Pushed to origin" in repo.semrel("bump", "--push").out
    assert_pushed(repo, remote)
    assert (remote.tags, remote.git("branch")) == (["v1.2.3", "v1.3.0"], "* main")


def test_one_rejected_tag_keeps_all_back_and_the_message_finishes_the_job(repo):
    remote = workspace(repo).add_remote()
    before = remote.git("for-each-ref")
    script(remote, "[ $1 != refs/tags/p1@1.2.0 ] || { echo protected; exit 1; }")
    said = repo.semrel("bump", "--all", "--push", code=1).err
    assert "protected" in said
    assert remote.git("for-each-ref") == before
    script(remote, "true")
    follow(repo, said)
    assert remote.git("show-ref", "--heads", "--tags") == repo.git("show-ref", "--heads", "--tags")


@pytest.mark.parametrize(
    "setting", ["pull.rebase=true", "pull.ff=only", "remote.origin.push=+refs/heads/*:refs/heads/*"]
)
def test_overtaken_nothing_is_forced_and_the_message_merges(repo, remote, tmp_path, setting):
    other = remote.clone(tmp_path / "other").commit({"theirs.txt": ""})
    overtake(repo, other)
    repo.git("config", *setting.split("="))
    follow(repo, fails_to_push(repo, remote, "--floating-tags"))
    assert_pushed(repo, remote)
    assert remote.git("rev-list", other.head, "^main") == ""


def test_a_version_released_elsewhere_is_not_overwritten(repo, remote, tmp_path):
    other = remote.clone(tmp_path / "other")
    other.semrel("bump", "--message", "theirs")
    overtake(repo, other)
    start = repo.head
    follow(repo, fails_to_push(repo, remote))
    assert (repo.head, repo.git("rev-parse", "v1.3.0^{commit}")) == (start, other.head)


def test_a_remote_that_cannot_push_atomically_is_left_to_the_user(repo, remote):
    remote.git("config", "receive.advertiseAtomic", "false")
    follow(repo, fails_to_push(repo, remote))
    assert_pushed(repo, remote)


def test_what_a_pre_push_hook_says_is_shown(repo, remote):
    repo.hook("pre-push", "echo tests failed; exit 1")
    assert "tests failed" in fails_to_push(repo, remote)


def test_floating_tags_are_forced(repo, remote):
    repo.tag("v1").git("push", "-q", "origin", "v1")
    repo.semrel("bump", "--push", "--floating-tags")
    assert remote.git("rev-parse", "v1^{commit}", "v1.3^{commit}").split() == [repo.head] * 2


@pytest.mark.parametrize(("habit", "branch"), [("upstream", "main"), ("current", "work")])
def test_an_upstream_of_another_name_is_pushed_to_as_git_would(repo, remote, habit, branch):
    repo.git("switch", "-qc", "work", "--track", "origin/main")
    fails_cleanly(repo, "--push", says=f"git config push.default {habit}")
    repo.git("config", "push.default", habit)
    repo.semrel("bump", "--push")
    assert_pushed(repo, remote, branch)


@pytest.mark.parametrize("setting", ["remote.origin.url", "branch.main.remote"])
def test_messages_hold_no_credentials(repo, remote, setting):
    url = "https://user:s3cret@git.invalid/app.git"
    repo.git("config", f"url.{remote.path}.insteadOf", url)
    repo.git("config", "protocol.https.allow", "never")
    repo.git("config", setting, url)
    script(remote, f"echo see {url}; exit 1")
    said = repo.semrel("bump", "--push", "--dry-run").text + fails_to_push(repo, remote, "--changelog")
    assert "see https://git.invalid/app.git" in said
    assert "s3cret" not in said + repo.read("CHANGELOG.md")


def test_an_interrupted_push_says_how_to_finish(repo, remote):
    process = Gate(repo, "pre-push").hold("--push")
    os.killpg(process.pid, signal.SIGTERM)
    said = process.communicate()[0]
    assert process.returncode == 1
    assert_released(repo)
    follow(repo, said)
    assert_pushed(repo, remote)


def test_behind_the_remote_nothing_is_written(repo, remote, tmp_path):
    remote.clone(tmp_path / "other").commit({"theirs.txt": ""}).git("push", "-q")
    assert "would stop: main is behind origin" in repo.semrel("bump", "--push", "--dry-run").err
    follow(repo, fails_cleanly(repo, "--push", says="main is behind origin").err)
    repo.semrel("bump", "--push")
    assert_pushed(repo, remote)


@pytest.mark.parametrize(
    ("tag", "says"), [("v1.3.0", "already exists on origin"), ("v1.4.0", "is a newer release")]
)
def test_a_release_that_only_the_remote_has_is_found_first(repo, remote, tag, says):
    remote.git("tag", tag, "main")
    follow(repo, fails_cleanly(repo, "--push", says=f"{tag} {says}").err)
    assert tag in repo.tags


def test_a_higher_release_on_another_branch_is_no_obstacle(repo, remote, tmp_path):
    remote.clone(tmp_path / "other").commit(tags="v2.0.0").git("push", "-q", "origin", "HEAD:next", "v2.0.0")
    repo.semrel("bump", "--push")
    assert_pushed(repo, remote)


def test_the_remote_is_asked_at_the_address_that_pushes_go_to(repo, remote, tmp_path):
    fork = remote.clone(tmp_path / "fork.git", "--bare")
    fork.git("tag", "v1.3.0", "main")
    repo.git("remote", "set-url", "--push", "origin", fork.path)
    fails_cleanly(repo, "--push", says="v1.3.0 already exists")


def test_a_remote_that_cannot_be_read_is_found_first(repo, remote):
    remote.path.rename(remote.path.with_name("away"))
    fails_cleanly(repo, "--push", says="origin could not be read")


def test_earlier_releases_that_were_never_pushed_go_along(repo, remote):
    repo.semrel("bump", "patch")
    assert repo.tag("private").semrel("bump", "minor", "--push", "--json").json["earlier_tags"] == ["v1.2.4"]
    assert remote.tags == ["v1.2.3", "v1.2.4", "v1.3.0"]


def test_an_earlier_tag_on_a_pushed_commit_is_only_named(repo, remote):
    remote.git("tag", "--delete", "v1.2.3")
    said = repo.semrel("bump", "--push").err
    assert remote.tags == ["v1.3.0"]
    repo.git(*said.partition("To push it: git ")[2].splitlines()[0].split())
    assert remote.tags == ["v1.2.3", "v1.3.0"]


def test_a_rejection_for_workflows_names_the_permission(repo, remote):
    cause = (
        "refusing to allow a GitHub App to create or update workflow ci.yml without `workflows` permission"
    )
    script(remote, f"echo '{cause}'; exit 1")
    assert "Use a token with the `workflows` permission" in fails_to_push(repo, remote, "--floating-tags")
