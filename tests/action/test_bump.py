from unittest.mock import patch

import pytest

from semrel.plan import levels
from tests.support.action import BOT
from tests.support.repo import package_json, pyproject


def test_default_checkout_is_released_and_pushed(hub):
    job = hub.checkout()
    config = job.read(".git/config")
    step = hub.run(job, command="bump")
    assert {name: text for name, text in step.outputs.items() if name not in ("notes", "json")} == {
        "state": "released",
        "released": "true",
        "version": "1.3.0",
        "previous-version": "1.2.3",
        "tag": "v1.3.0",
        "major": "1",
        "minor": "3",
        "patch": "0",
        "diff": "minor",
        "prerelease": "false",
        "commit": hub.remote.head,
        "pull-request-url": "",
        "pull-request-number": "",
    }
    assert hub.remote.tags == ["v1.2.3", "v1.3.0"]
    assert '"1.3.0"' in hub.remote.git("show", "v1.3.0:package.json")
    assert hub.remote.git("log", "-1", "--format=%an <%ae>%n%cn <%ce>") == f"{BOT}\n{BOT}"
    assert job.read(".git/config") == config
    assert step.outputs["notes"].startswith("### Features\n\n- add export")
    assert "| app | 1.2.3 | 1.3.0 | minor | v1.3.0 |" in step.summary
    assert step.json == hub.author.semrel("bump", "--json").json | {"commit": job.head, "pushed": True}
    assert step.commands == []


@pytest.mark.parametrize("command", ["next", "bump", "pr"])
def test_action_plans_once(hub, command):
    """Each plan asks once for the next versions."""
    job = hub.checkout()
    with patch("semrel.plan.levels.decide", wraps=levels.decide) as decide:
        assert hub.run(job, command=command).outputs["version"] == "1.3.0"
    assert decide.call_count == 1


def test_with_nothing_to_release_the_outputs_have_the_current_version(host):
    hub = host({"package.json": package_json("app", "1.2.3")}, "docs: reword")
    step = hub.run(command="bump")
    assert step.pick("state", "released", "diff", "notes") == ("nothing-to-release", "false", "", "")
    assert step.pick("version", "previous-version", "tag", "patch") == ("1.2.3", "1.2.3", "v1.2.3", "3")
    assert "no commit since v1.2.3" in step.summary
    assert hub.remote.tags == ["v1.2.3"]


def test_options_reach_the_release(hub):
    options = {"changelog": "true", "floating_tags": "True", "message": "release {version} [skip ci]"}
    step = hub.run(command="bump", level="major", **options)
    assert hub.remote.tags == ["v1.2.3", "v2", "v2.0", "v2.0.0"]
    assert hub.remote.git("log", "-1", "--format=%s") == "release 2.0.0 [skip ci]"
    assert "add export" in step.outputs["notes"]
    assert step.outputs["notes"] in hub.remote.git("show", "main:CHANGELOG.md")


def test_candidate_of_a_python_package(host):
    hub = host({"pyproject.toml": pyproject("app", "1.2.3")}, "feat: more")
    step = hub.run(command="bump", preid="rc", identifier_base="1")
    assert step.pick("version", "prerelease", "diff", "patch") == ("1.3.0rc1", "true", "preminor", "0")
    assert step.outputs["tag"] in hub.remote.tags


def test_written_changelog_entry_is_the_notes(hub):
    hub.push("docs: notes", {"CHANGELOG.md": "# Changes\n\n## 1.3.0\n\nIn our words.\n\n## 1.2.3\n\nOld.\n"})
    assert hub.run(command="bump").outputs["notes"] == "In our words."


def test_dry_run_of_a_pull_request_changes_nothing(hub):
    hub.author.commit(message="feat!: drop it").git("push", "-q", "origin", "HEAD:refs/pull/1/merge")
    job = hub.checkout(ref="refs/pull/1/merge")
    step = hub.run(job, command="bump", dry_run="true")
    assert step.pick("state", "released", "version", "tag") == ("planned", "false", "2.0.0", "v2.0.0")
    assert "Would write package.json" in step.summary
    assert step.commands == []
    assert (job.git("status", "--short"), job.tags, hub.remote.tags) == ("", ["v1.2.3"], ["v1.2.3"])


def test_release_stays_local_without_push_and_later_steps_keep_its_tags(hub):
    hub.author.git("push", "-q", "origin", "v1.2.3:refs/tags/v1")
    job = hub.checkout()
    step = hub.run(job, command="bump", push="false", floating_tags="true")
    hub.run(job, command="check")
    assert (step.outputs["released"], step.json["pushed"]) == ("true", False)
    assert job.git("tag", "--points-at", "HEAD").split() == ["v1", "v1.3", "v1.3.0"]
    assert hub.remote.tags == ["v1", "v1.2.3"]


def test_protected_branch_is_released_through_a_pull_request(hub):
    job = hub.checkout()
    prepared = hub.run(job, command="bump", commit="false", changelog="true")
    assert prepared.pick("version", "tag", "commit") == ("1.3.0", "", "")
    merged = hub.push("chore: release", {name: job.read(name) for name in prepared.json["files"]})
    hub.remote.write({"hooks/update": '#!/bin/sh\ntest "$1" != refs/heads/main\n'})
    (hub.remote.path / "hooks/update").chmod(0o755)
    step = hub.run(command="bump")
    assert step.pick("released", "previous-version", "version", "diff") == ("true", "1.2.3", "1.3.0", "minor")
    assert hub.remote.git("rev-parse", "v1.3.0^{}") == merged


@pytest.mark.parametrize(
    ("inputs", "tags"),
    [
        ({"all": "true"}, ["core@1.1.0", "web@2.0.1"]),
        ({"package": "core\npackages/web\n"}, ["core@1.1.0", "web@2.0.1"]),
        ({"working_directory": "packages/web"}, ["web@2.0.1"]),
    ],
)
def test_monorepo_releases_the_chosen_packages(monorepo, inputs, tags):
    step = monorepo.run(command="bump", **inputs)
    assert monorepo.remote.git("tag", "--points-at", "main").split() == tags
    assert [release["tag"] for release in step.json["releases"]] == tags
    assert step.outputs["tag"] == tags[0]
    assert ("## web 2.0.1" in step.outputs["notes"]) == (len(tags) > 1)


def test_monorepo_without_a_choice_names_the_inputs(monorepo):
    assert "`package` or `all` under `with:`" in monorepo.run(command="bump", code=2).said("error")


@pytest.mark.parametrize(
    ("inputs", "env", "expected"),
    [
        ({}, {}, "Own <own@example.com>"),
        ({}, {"GIT_AUTHOR_NAME": "Env"}, "Env <own@example.com>"),
        ({"git_user_name": "Given", "git_user_email": "given@example.com"}, {}, "Given <given@example.com>"),
    ],
)
def test_users_identity_comes_before_the_bots(hub, inputs, env, expected):
    job = hub.checkout()
    job.git("config", "user.name", "Own")
    job.git("config", "user.email", "own@example.com")
    hub.run(job, command="bump", env=env, **inputs)
    assert hub.remote.git("log", "-1", "--format=%an <%ae>") == expected


def test_changed_files_stop_a_release_unless_allowed(hub):
    job = hub.checkout().write({"README.md": "Built\n"})
    refused = hub.run(job, command="bump", code=1)
    assert refused.pick("state", "released", "version") == ("failed", "false", "1.3.0")
    assert "`allow-dirty`" in refused.said("error")
    hub.run(job, command="bump", allow_dirty="true")
    assert hub.remote.git("show", "v1.3.0:README.md") == "Hello"


def test_tag_that_another_branch_took_is_refused(hub):
    hub.author.commit(tags="v1.3.0").git("push", "-q", "origin", "v1.3.0")
    assert "v1.3.0 already exists" in hub.run(command="next").said("warning")
    step = hub.run(command="bump", code=1)
    assert step.pick("state", "version") == ("failed", "1.3.0")
    assert "v1.3.0 already exists" in step.said("error")


def test_plans_warnings_are_annotated(host):
    hub = host({"go.mod": "module example.com/app\n"}, "fix: mend it", tags="v2.0.0")
    assert "/v2" in hub.run(command="bump", dry_run="true").said("warning")
