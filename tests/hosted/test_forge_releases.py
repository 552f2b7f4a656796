import pytest

from tests.support.forge import TOKEN


def bump(team, *options, job=None, **more):
    return team.semrel("bump", "--push", "--forge-release", *options, job=job or team.checkout(), **more)


@pytest.mark.parametrize("forge", ["github", "gitlab"])
def test_pushed_release_gets_its_notes_and_is_not_made_twice(found, forge):
    team = found(forge=forge)
    team.push("feat: add export")
    (made,) = bump(team, "--json").json["forge_releases"]
    assert (made["tag"], made["state"], made["url"].startswith(team.server.url)) == (
        "v1.3.0",
        "created",
        True,
    )
    assert bump(team, "--json").json["forge_releases"] == [made | {"state": "existing"}]
    (release,) = team.server.releases
    assert "add export" in release.notes


def test_failure_leaves_the_release_pushed_and_the_same_command_finishes_it(github):
    github.server.fail("POST", 403, f"Resource not accessible with {TOKEN}")
    job = github.checkout()
    failed = bump(github, "--json", job=job, code=1)
    assert (failed.json["released"], failed.json["pushed"]) == (True, True)
    assert all(words in failed.err for words in ("`contents: write`", "v1.3.0 is pushed", "again"))
    assert TOKEN not in failed.text
    assert not any(TOKEN.encode() in path.read_bytes() for path in job.path.rglob("*") if path.is_file())
    github.push("docs: later")
    assert "Made the release v1.3.0" in bump(github).out
    assert (list(github.server.published), github.remote.tags) == (["v1.3.0"], ["v1.2.3", "v1.3.0"])


def test_release_that_was_missed_is_made_with_the_next(team):
    bump(team)
    team.server.fail("POST", 403)
    bump(team, "patch", code=1)
    bump(team, "patch")
    assert list(team.server.published) == ["v1.3.0", "v1.3.1", "v1.3.2"]


def test_past_gets_no_releases(team):
    bump_only = ("bump", "--push", "patch")
    team.semrel(*bump_only, job=team.checkout())
    bump(team, "patch")
    assert list(team.server.published) == ["v1.2.5"]


def test_candidate_and_backport_are_not_the_latest(github):
    stable = github.checkout("main", "--no-tags")
    stable.git("fetch", "-q", "origin", "tag", "v1.2.3")
    stable.git("switch", "-q", "-c", "1.2.x", "v1.2.3")
    bump(github)
    bump(github, "premajor")
    bump(github, job=stable.commit(message="fix: backport"))
    marks = [(release.tag, release.prerelease, release.latest) for release in github.server.releases]
    assert marks == [("v1.3.0", False, True), ("v2.0.0-0", True, False), ("v1.2.4", False, False)]


def test_merged_pull_request_gets_a_release_for_each_tag_with_its_edited_notes(monorepo):
    monorepo.pr("--all", "--forge-release")
    assert monorepo.server.releases == []
    monorepo.edit(
        "docs: reword", lambda work: work.replace("packages/core/CHANGELOG.md", "speed up", "double")
    )
    monorepo.server.merge("squash")
    monorepo.push("fix: later", {"packages/core/index.js": "2"})
    monorepo.server.fail("POST .*/releases", 403)
    failed = monorepo.pr("--all", "--forge-release", "--json", code=1).json
    assert (failed["released"], failed["pull_request"]["state"]) == (True, "opened")
    monorepo.pr("--all", "--forge-release")
    published = monorepo.server.published
    assert sorted(published) == ["core@1.1.0", "web@2.0.1"]
    assert ["double the core" in published[tag].notes for tag in sorted(published)] == [True, False]


def test_tag_that_is_not_pushed_gets_no_release(team):
    job = team.checkout()
    team.remote_hook("pre-receive", "exit 1")
    for _ in range(2):
        bump(team, job=job, code=1)
    assert team.server.writes == []


def test_what_cannot_work_is_refused_before_the_release(team):
    job = team.checkout()
    before = job.state()
    assert "no token" in bump(team, job=job, env={"GITLAB_TOKEN": "", "CI_JOB_TOKEN": ""}, code=2).err
    assert "not on GitHub or GitLab" in bump(team, job=job, env={"CI_API_V4_URL": ""}, code=2).err
    assert "--push" in team.semrel("bump", "--forge-release", job=job, code=2).err
    bump(team, "--dry-run", job=job)
    assert (job.state(), team.server.requests) == (before, [])


def test_outside_ci_the_remote_that_is_pushed_to_names_the_forge(github):
    job, url = github.checkout(), f"{github.server.url}/acme/app.git"
    job.git("remote", "set-url", "origin", url)
    job.git("remote", "add", "upstream", f"{github.server.url}/other/app.git")
    job.git("config", f"url.{github.remote.path}.insteadOf", url)
    outside = dict.fromkeys(github.server.env, "") | {
        "GH_HOST": github.server.url,
        "GH_ENTERPRISE_TOKEN": TOKEN,
    }
    bump(github, job=job, env=outside)
    assert list(github.server.published) == ["v1.3.0"]
