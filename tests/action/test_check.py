import pytest

from tests.support.repo import package_json

STALE_LOCK = {"name": "app", "version": "1.2.2", "lockfileVersion": 3, "packages": {"": {"version": "1.2.3"}}}


def test_healthy_repository_passes(hub):
    step = hub.run()
    assert step.pick("state", "released", "version", "tag") == ("checked", "false", "1.2.3", "v1.2.3")
    assert step.commands == []
    assert "No findings" in step.summary


def test_faulty_line_is_annotated_from_the_workspace(hub):
    hub.push("chore: lock", {"package-lock.json": STALE_LOCK})
    job = hub.checkout()
    step = hub.run(job, working_directory="work", env={"GITHUB_WORKSPACE": str(job.path.parent)}, code=1)
    (error,) = step.commands
    assert (error.name, error.properties["file"], error.properties["line"]) == (
        "error",
        "work/package-lock.json",
        "3",
    )
    assert "| error | package-lock.json:3 | stale-lockfile |" in step.summary
    assert step.json == job.semrel("check", "--json", code=1).json


@pytest.mark.parametrize(("strict", "code", "state"), [("false", 0, "checked"), ("true", 1, "failed")])
def test_warning_fails_only_when_strict(host, strict, code, state):
    step = host({"package.json": package_json("app", "v1.2.3")}).run(strict=strict, code=code)
    assert [command.name for command in step.commands] == ["warning"]
    assert step.outputs["state"] == state


@pytest.mark.parametrize(("written", "rules"), [("2.0.0", []), ("1.2.3", ["tag-mismatch"])])
def test_pushed_tag_is_held_to_the_manifest(hub, written, rules):
    hub.push("chore: release", {"package.json": package_json("app", written)})
    hub.author.tag("v2.0.0").git("push", "-q", "origin", "v2.0.0")
    ref = "refs/tags/v2.0.0"
    step = hub.run(hub.checkout(ref=ref), env={"GITHUB_REF": ref}, code=len(rules))
    assert [finding["rule"] for finding in step.json["findings"] if finding["rule"] != "behind-tag"] == rules
    assert "and the tag v2.0.0" in step.summary


def test_pushed_tag_chooses_the_package_of_the_outputs(monorepo):
    ref = "refs/tags/web@2.0.0"
    step = monorepo.run(monorepo.checkout(ref=ref), env={"GITHUB_REF": ref})
    assert step.pick("version", "tag") == ("2.0.0", "web@2.0.0")


def test_tag_of_another_repository_is_not_checked(hub):
    step = hub.run(env={"GITHUB_REF": "refs/tags/v9.0.0", "GITHUB_SHA": "1" * 40})
    assert step.json["findings"] == []
