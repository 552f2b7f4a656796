import pytest

from tests.support.action import BOT


def test_release_is_proposed_and_then_released(hub, github):
    step = hub.run(command="pr", env=github.variables)
    assert step.pick("state", "released", "version", "tag") == ("proposed", "false", "1.3.0", "v1.3.0")
    assert step.pick("pull-request-number", "pull-request-url") == ("1", f"{github.url}/acme/app/pull/1")
    assert step.outputs["notes"] in github.pulls[0].body
    assert hub.remote.git("log", "-1", "--format=%an <%ae>", "semrel/main") == BOT

    landed = github.merge("rebase")
    later = hub.push("fix: later")
    step = hub.run(command="pr", env=github.variables)
    assert step.pick("state", "released", "previous-version", "version") == (
        "released",
        "true",
        "1.2.3",
        "1.3.0",
    )
    assert step.pick("commit", "diff", "pull-request-number") == (landed, "minor", "2")
    assert ("add export" in step.outputs["notes"], "later" in step.outputs["notes"]) == (True, False)
    assert step.commands == []
    assert hub.remote.head == later


def test_rerun_of_the_merge_reports_its_release(hub, github):
    hub.run(command="pr", env=github.variables)
    hub.push("fix: merged just before, so that the tag goes on the pull request's last commit")
    github.merge("merge")
    first, again = (hub.run(command="pr", env=github.variables, attempt=attempt) for attempt in (1, 2))
    assert again.pick("state", "released") == ("already-released", "false")
    same = ("version", "previous-version", "tag", "commit", "notes")
    assert again.pick(*same) == first.pick(*same)
    assert hub.run(command="pr", env=github.variables).outputs["state"] == "proposed"


def test_refused_pull_request_fails_the_step_and_names_the_setting(hub, github):
    github.fail("POST", 403, "GitHub Actions is not permitted to create or approve pull requests.")
    step = hub.run(command="pr", env=github.variables, code=1)
    assert step.pick("state", "version") == ("failed", "1.3.0")
    assert "Settings > Actions" in step.said("error")


def test_run_for_an_old_commit_is_superseded(hub, github):
    job = hub.checkout()
    hub.push("fix: newer")
    assert hub.run(job, command="pr", env=github.variables).outputs["state"] == "superseded"
    assert github.requests == []


def test_dry_run_pushes_nothing(hub, github):
    step = hub.run(command="pr", dry_run="true", env=github.variables)
    assert step.pick("state", "version", "commit") == ("planned", "1.3.0", "")
    assert (github.requests, hub.remote.git("branch", "--list", "semrel/*")) == ([], "")


@pytest.mark.parametrize("name", ["commit", "push", "fetch"])
def test_input_that_pr_cannot_honour_is_refused(hub, name):
    assert f"`{name}` cannot be false" in hub.run(command="pr", code=2, **{name: "false"}).said("error")
