import shlex

import pytest


def just_before_the_push(job, other, *command):
    """Run a git command in another clone, once, when the job has already read the remote."""
    line = shlex.join(["git", "-C", str(other.path), *command])
    job.hook("post-commit", f'rm "$0"; unset $(git rev-parse --local-env-vars); {line}')


def assert_untouched(job, head):
    assert (job.head, job.tags, job.git("status", "--short")) == (head, ["v1.2.3"], "")


def protect(remote, words="GH006: Protected branch update failed"):
    remote.write({"hooks/pre-receive": f"#!/bin/sh\necho '{words}'\nexit 1\n"})
    (remote.path / "hooks/pre-receive").chmod(0o755)


def test_detached_head_fails_with_the_yaml_and_the_version(hub):
    job = hub.checkout()
    job.git("checkout", "-q", "--detach")
    step = hub.run(job, command="bump", code=1)
    assert step.pick("state", "released", "version") == ("failed", "false", "1.3.0")
    assert "ref: main" in step.said("error")
    assert_untouched(job, hub.remote.head)


def test_protected_branch_leaves_no_release_anywhere_until_it_is_mended(hub):
    protect(hub.remote)
    job = hub.checkout()
    step = hub.run(job, command="bump", floating_tags="true", code=1)
    assert step.pick("state", "released", "version", "commit") == ("failed", "false", "1.3.0", "")
    assert all(part in step.said("error") for part in ("GH006", "contents: write"))
    assert "GH006" in step.summary
    assert hub.remote.tags == ["v1.2.3"]
    assert_untouched(job, hub.remote.head)
    hub.remote.write({"hooks/pre-receive": None})
    assert hub.run(job, command="bump", attempt=2).pick("released", "version") == ("true", "1.3.0")


def test_tag_refused_for_the_workflows_permission_has_its_own_remedy(hub):
    protect(hub.remote, "refusing to allow a GitHub App to update workflow without `workflows` permission")
    said = hub.run(command="bump", floating_tags="true", code=1).said("error")
    assert ("`token:` that may write workflows" in said, "contents: write" in said) == (True, False)


@pytest.mark.parametrize(
    ("event", "code", "level"), [("push", 0, "warning"), ("workflow_dispatch", 1, "error")]
)
def test_run_for_an_old_commit_leaves_the_release_to_a_newer_one(hub, event, code, level):
    job = hub.checkout()
    head = job.head
    hub.push("fix: newer")
    step = hub.run(job, command="bump", env={"GITHUB_EVENT_NAME": event}, code=code)
    assert step.pick("state", "released", "version") == ("superseded", "false", "1.3.0")
    assert "moved on" in step.said(level)
    assert_untouched(job, head)
    assert hub.remote.tags == ["v1.2.3"]


def test_push_that_loses_a_race_is_taken_back(hub):
    job = hub.checkout()
    head = job.head
    just_before_the_push(job, hub.author.commit(message="fix: newer"), "push", "-q", "origin", "main")
    assert hub.run(job, command="bump").pick("state", "version") == ("superseded", "1.3.0")
    assert_untouched(job, head)
    assert (hub.remote.head, hub.remote.tags) == (hub.author.head, ["v1.2.3"])


def test_push_that_loses_to_the_same_release_adopts_it(hub):
    job = hub.checkout()
    hub.author.semrel("bump")
    just_before_the_push(job, hub.author, "push", "-q", "--tags", "origin", "main")
    step = hub.run(job, command="bump")
    assert step.pick("state", "released", "commit") == ("already-released", "false", hub.author.head)
    assert job.git("rev-parse", "HEAD", "v1.3.0") == hub.remote.git("rev-parse", "HEAD", "v1.3.0")


def test_jobs_for_different_packages_take_turns(monorepo):
    core, web = monorepo.checkout(), monorepo.checkout()
    monorepo.run(core, command="bump", package="core", push="false")
    just_before_the_push(web, core, "push", "-q", "--tags", "origin", "main")
    assert monorepo.run(web, command="bump", package="web").outputs["released"] == "true"
    subjects = monorepo.remote.git("log", "-2", "--format=%s").split("\n")
    assert subjects == ["chore(release): web@2.0.1", "chore(release): core@1.1.0"]


def test_other_release_of_the_same_package_is_not_built_on(hub):
    one, other = hub.checkout(), hub.checkout()
    hub.run(one, command="bump", level="patch")
    assert hub.run(other, command="bump", level="major").outputs["state"] == "superseded"
    assert hub.remote.tags == ["v1.2.3", "v1.2.4"]


def test_taking_a_release_back_loses_no_uncommitted_change(hub):
    protect(hub.remote)
    job = hub.checkout().replace("package.json", '"app"', '"app",\n  "built": true')
    step = hub.run(job, command="bump", allow_dirty="true", code=1)
    assert "GH006" in step.said("error")
    assert job.load("package.json") == {"name": "app", "built": True, "version": "1.2.3"}
    assert (job.head, job.tags) == (hub.remote.head, ["v1.2.3"])
