import pytest

from tests.support.repo import package_json


def offline(job):
    job.git("remote", "set-url", "origin", job.path / "gone")
    return job


def test_next_of_a_tag_only_project_fetches_what_it_needs(host):
    hub = host({}, "fix: one", "docs: two")
    job = hub.checkout()
    head = job.head
    step = hub.run(job, command="next")
    assert step.pick("state", "released", "version", "tag") == ("planned", "false", "1.2.4", "v1.2.4")
    assert step.json["releases"][0]["previous"] == "1.2.3"
    assert step.json == job.semrel("next", "--json").json
    assert (job.head, job.git("status", "--short"), job.tags) == (head, "", ["v1.2.3"])


def test_whole_clone_without_tags_gets_them(host, tmp_path):
    hub = host({}, "fix: one")
    job = hub.remote.clone(tmp_path / "clone", "--no-tags")
    assert hub.run(job, command="next").outputs["version"] == "1.2.4"


def test_pull_request_of_a_project_with_no_tags_is_deepened(host):
    hub = host({}, tags=())
    hub.author.commit(message="feat: first").commit().git("push", "-q", "origin", "HEAD:refs/pull/1/merge")
    assert hub.run(hub.checkout(ref="refs/pull/1/merge"), command="next").outputs["version"] == "0.1.0"


def test_lightweight_copy_of_an_annotated_tag_is_mended(hub):
    hub.run(command="bump")
    job = hub.checkout(ref="refs/tags/v1.3.0")
    assert job.git("cat-file", "-t", "v1.3.0") == "commit"
    step = hub.run(job, command="next", env={"GITHUB_REF": "refs/tags/v1.3.0"})
    assert step.pick("state", "version") == ("nothing-to-release", "1.3.0")
    assert job.git("cat-file", "-t", "v1.3.0") == "tag"


@pytest.mark.parametrize(("command", "fetch"), [("next", "true"), ("bump", "true"), ("next", "false")])
def test_history_that_cannot_be_had_fails_with_the_yaml(host, command, fetch):
    hub = host({}, "fix: one")
    job = hub.checkout() if fetch == "false" else offline(hub.checkout())
    step = hub.run(job, command=command, level="patch", fetch=fetch, code=1)
    assert "fetch-depth: 0" in step.said("error")
    assert step.pick("state", "released", "version") == ("failed", "false", "")
    assert job.tags == []


def test_tagless_clone_that_cannot_fetch_does_not_count_from_zero(host, tmp_path):
    hub = host({}, "fix: one")
    job = offline(hub.remote.clone(tmp_path / "clone", "--no-tags"))
    assert "fetch-depth: 0" in hub.run(job, command="next", code=1).said("error")


def test_full_checkout_needs_no_credentials(hub):
    step = hub.run(offline(hub.checkout(deep=True)), command="next")
    assert (step.outputs["version"], step.commands) == ("1.3.0", [])


def test_level_on_a_manifest_needs_no_history(hub):
    step = hub.run(offline(hub.checkout()), command="next", level="patch")
    assert step.pick("version", "notes") == ("1.2.4", "")
    assert "fetch-depth: 0" in step.said("warning")


def test_check_that_cannot_fetch_passes_and_says_what_it_skipped(hub):
    step = hub.run(offline(hub.checkout()))
    assert step.pick("state", "version") == ("checked", "1.2.3")
    assert "fetch-depth: 0" in step.said("notice")


def test_check_fetches_the_tags_that_a_manifest_is_behind(hub):
    hub.push("chore: go back", {"package.json": package_json("app", "1.2.0")})
    assert [finding["rule"] for finding in hub.run(code=1).json["findings"]] == ["behind-tag"]
