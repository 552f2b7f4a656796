import json

import pytest

from tests.support.forge import TOKEN, WAYS
from tests.support.repo import package_json

APP = {"package.json": package_json("app", "1.2.3")}


@pytest.mark.parametrize("forge", ["github", "gitlab"])
def test_pull_request_is_opened_and_the_checkout_stays_as_it_was(found, forge):
    team = found(forge=forge)
    team.push("feat: add export")
    job = team.checkout().write({"package.json": "{ broken", "README.md": "Staged\n", "new": ""})
    job.git("add", "README.md")
    before = job.state()
    result = team.pr("--json", job=job)
    after = job.state()
    assert [after[part] == before[part] for part in ("files", "index", "head")] == [True] * 3
    assert (job.git("branch", "--format=%(refname:short)"), job.tags) == ("main", ["v1.2.3"])
    assert team.remote.git("diff", "--name-only", "main", "semrel/main").split() == result.json["files"]
    assert result.json["files"] == ["CHANGELOG.md", "package.json"]
    assert json.loads(team.file("semrel/main", "package.json"))["version"] == "1.3.0"
    assert (team.pull.title, team.pull.branch, team.pull.base) == (
        "chore(release): v1.3.0",
        "semrel/main",
        "main",
    )
    assert "add export" in team.pull.body
    pull = result.json["pull_request"]
    assert (pull["branch"], pull["number"], pull["state"], pull["url"][-2:]) == (
        "semrel/main",
        1,
        "opened",
        "/1",
    )
    assert (result.json["released"], result.json["version"], result.json["tags"]) == (False, "1.3.0", [])
    assert result.json.keys() > team.author.semrel("bump", "--dry-run", "--json").json.keys()
    assert TOKEN not in result.text
    assert team.remote.tags == ["v1.2.3"]


def test_run_with_no_change_pushes_and_writes_nothing(team):
    team.pr()
    refs = team.refs
    team.remote_hook("pre-receive", "exit 1")
    again = team.pr("--json", env={"GIT_COMMITTER_DATE": "2031-01-01T00:00:00Z"}).json
    assert (again["pull_request"]["state"], again["pushed"]) == ("unchanged", False)
    assert (team.refs, len(team.server.writes)) == (refs, 1)


def test_pull_request_is_closed_when_nothing_is_left_to_release(team):
    team.pr()
    team.author.git("revert", "--no-edit", "HEAD")
    team.author.git("push", "-q")
    assert "Closed merge request !1" in team.pr().out
    assert team.server.open_pulls == []
    assert team.pr("--json").json["pull_request"] is None


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("files", [APP, {}], ids=["manifest", "tag-only"])
def test_tag_goes_where_the_release_landed_and_later_commits_are_the_next(found, files, way):
    team = found(files)
    team.push("feat: add export")
    team.pr()
    team.edit("docs: reword", lambda work: work.replace("CHANGELOG.md", "add export", "export as CSV"))
    landed = team.server.merge(way, "Ship it")
    team.push("feat!: drop the old API")
    result = team.pr("--json", "--floating-tags").json
    assert (team.at("v1.3.0"), team.at("v1")) == (landed, landed)
    assert (result["released"], result["commit"], result["tags"]) == (True, landed, ["v1.3.0"])
    assert [(entry["previous"], entry["version"]) for entry in result["releases"]] == [("1.2.3", "1.3.0")]
    assert [entry["tag"] for entry in result["proposed"]] == ["v2.0.0"]
    assert team.proposed() == ["chore(release): v2.0.0"]
    assert "export" not in team.pull.body


@pytest.mark.parametrize("way", ["merge", "rebase"])
def test_later_commit_without_a_type_stays_out_of_the_release_but_a_hand_edit_does_not(team, way):
    team.pr()
    team.edit("Add a guide", lambda work: work.write({"guide.md": ""}))
    landed = team.server.merge(way)
    team.push("Rewrite the parser")
    team.pr()
    assert team.at("v1.3.0") == landed


@pytest.mark.parametrize("files", [APP, {}], ids=["manifest", "tag-only"])
def test_first_release_waits_for_its_pull_request(found, files):
    team = found(files, tags=())
    team.push("feat: begin")
    tag = team.pr("--json").json["proposed"][0]["tag"]
    assert team.remote.tags == []
    landed = team.server.merge("squash")
    team.pr()
    assert (team.remote.tags, team.at(tag), team.server.open_pulls) == ([tag], landed, [])


@pytest.mark.parametrize(("setting", "options"), [("changelog = false", ()), ("", ("--no-changelog",))])
def test_changelog_can_be_switched_off(team, setting, options):
    team.push("chore: settings", {"semrel.toml": setting})
    assert team.pr("--json", *options).json["files"] == ["package.json"]
    landed = team.server.merge("squash")
    team.push("fix: later")
    team.pr(*options)
    assert team.at("v1.3.0") == landed


def test_version_that_was_only_written_ahead_is_proposed_and_not_tagged(found):
    team = found()
    team.push("chore: start 1.3.0", {"package.json": package_json("app", "1.3.0")})
    team.push("feat: add export")
    for _ in range(2):
        team.pr()
        assert (team.remote.tags, team.pull.title) == (["v1.2.3"], "chore(release): v1.3.0")
    landed = team.server.merge("squash", "Ship it", delete_branch=True)
    team.pr()
    assert team.at("v1.3.0") == landed


@pytest.mark.parametrize(("first", "added"), [("Update tools", ""), ("fix: one", "- Export.\n")])
def test_heading_that_only_starts_the_next_version_is_not_tagged(found, first, added):
    old = "## 1.2.3\n\n- Old.\n"
    team = found({"CHANGELOG.md": old})
    team.push(first)
    team.push("docs: start 1.3.0", {"CHANGELOG.md": f"## 1.3.0\n\n- New.\n\n{old}"})
    team.push("feat: add export", {"CHANGELOG.md": f"## 1.3.0\n\n- New.\n{added}\n{old}", "export": ""})
    team.pr(code=None)
    assert team.remote.tags == ["v1.2.3"]


def test_squash_with_an_undated_entry_is_tagged_with_no_trailer_branch_or_level_to_tell(found):
    team = found({"CHANGELOG.md": "## 1.2.3\n\n- Old.\n"})
    team.push("Add export")
    team.pr("minor")
    assert "## 1.3.0\n" in team.file("semrel/main", "CHANGELOG.md")
    landed = team.server.merge("squash", "Ship it", delete_branch=True)
    team.pr()
    assert team.at("v1.3.0") == landed


def test_message_does_not_switch_off_the_job_that_tags_and_a_draft_stays_one(team):
    team.pr("-m", "Release {version} [skip ci]\n\n[CI SKIP]")
    assert team.pull.title == "Release 1.3.0"
    assert "skip" not in team.remote.git("log", "-1", "--format=%B", "semrel/main").lower()
    team.pull.title = "Draft: Release 1.3.0"
    team.pr("major")
    assert team.pull.title == "Draft: chore(release): v2.0.0"


def test_merged_release_is_not_tagged_by_a_mistyped_level_nor_hidden_by_a_local_tag(team):
    team.pr()
    team.server.merge("squash")
    assert "neither a level nor a version" in team.pr("minr", code=2).err
    assert "the remote does not have it" in team.pr(job=team.checkout().tag("v1.3.0")).err
    assert team.remote.tags == ["v1.2.3"]


def test_advice_names_pr_and_not_bump(monorepo):
    assert "semrel pr --all" in monorepo.pr("--package", "core", "--dry-run").err


def test_branch_that_is_in_the_way_is_named(team):
    team.remote.git("branch", "semrel", "main")
    assert "Rename or delete semrel." in team.pr(code=1).err


def test_pull_request_that_would_change_no_file_is_refused(found):
    team = found({})
    team.push("fix: one")
    assert "semrel bump --push" in team.pr("--no-changelog", code=1).err


def test_workspace_gets_one_pull_request_and_a_tag_for_each_package(monorepo):
    monorepo.pr("--all")
    assert all(heading in monorepo.pull.body for heading in ("## core 1.1.0", "## web 2.0.1"))
    landed = monorepo.server.merge("squash")
    monorepo.push("fix: mend all", {f"packages/{name}/index.js": "2" for name in ("cli", "core", "web")})
    monorepo.pr("--all")
    assert monorepo.remote.git("tag", "--points-at", landed).split() == ["core@1.1.0", "web@2.0.1"]
    assert all(tag in monorepo.pull.title for tag in ("cli@3.0.1", "core@1.1.1"))


@pytest.mark.parametrize(("level", "tag"), [("major", "v2.0.0"), ("4.0.0", "v4.0.0")])
def test_level_given_on_every_push_is_not_proposed_again_by_its_own_merge(team, level, tag):
    team.pr(level)
    team.server.merge("merge")
    for _ in range(2):
        team.pr(level)
        assert (team.remote.tags, team.server.open_pulls) == (["v1.2.3", tag], [])


def test_candidate_and_then_its_release(team):
    for options in (["--preid", "rc"], ["release"]):
        team.pr(*options)
        team.server.merge("squash")
        team.pr(*options)
    assert (team.remote.tags, team.server.open_pulls) == (["v1.2.3", "v1.3.0", "v1.3.0-rc.0"], [])


def test_plain_remote_gets_the_branch_and_is_told_what_is_left(found):
    team = found(forge=None)
    team.push("fix: one")
    result = team.pr("--json")
    assert result.json["pull_request"] == {
        "branch": "semrel/main",
        "url": None,
        "number": None,
        "state": "pushed",
    }
    assert "Open one from semrel/main into main" in result.err
    team.remote.git("update-ref", "refs/heads/main", "semrel/main")
    team.pr()
    assert team.at("v1.2.4") == team.at("main")
    assert "--forge-release" in team.pr("--forge-release", code=2).err


def test_dry_run_needs_no_token_and_changes_nothing(team):
    refs = team.refs
    shown = team.pr("--dry-run", env={"GITLAB_TOKEN": ""}).out
    assert all(part in shown for part in ('+  "version": "1.3.0"', "semrel/main, which proposes v1.3.0"))
    assert (team.refs, team.server.requests) == (refs, [])
    team.pr()
    landed, job = team.server.merge("squash"), team.job()
    assert f"Would tag {landed[:7]} as v1.3.0" in team.pr("--dry-run", job=job).out
    assert job.tags == team.remote.tags == ["v1.2.3"]


def test_gitlabs_detached_checkout_knows_its_branch(team):
    job = team.job()
    job.git("checkout", "-q", "--detach")
    assert "HEAD is detached" in team.pr(job=job, code=1).err
    team.pr(job=job, env={"CI_COMMIT_BRANCH": "main", "CI_COMMIT_SHA": job.head})
    assert team.pull.base == "main"


def test_what_cannot_work_is_refused_before_any_push(team):
    team.push("chore: settings", {"semrel.toml": 'branches = ["stable"]'})
    refs = team.refs
    assert "main" in team.pr(code=1).err
    assert "CI_JOB_TOKEN cannot" in team.pr(env={"GITLAB_TOKEN": ""}, code=2).err
    assert "commits that are not on origin" in team.pr(job=team.job().commit(message="fix: mine"), code=1).err
    job = team.job()
    job.git("switch", "-q", "-c", "semrel/main")
    assert "own branch" in team.pr(job=job, code=1).err
    assert (team.refs, team.server.requests) == (refs, [])


def test_refused_tag_is_taken_back_and_nothing_is_proposed(team):
    team.pr()
    team.server.merge("squash")
    team.push("fix: later")
    team.remote_hook(
        "pre-receive", "echo 'refusing to update workflow without `workflows` permission'; exit 1"
    )
    job = team.job()
    assert "a `token:` that may write workflows" in team.pr(job=job, code=1).err
    assert (job.tags, team.server.open_pulls) == (["v1.2.3"], [])


def test_commands_run_apart_from_the_work_tree_and_their_files_join_the_commit(team, tmp_path):
    before = ["sh", "-c", f"grep -q 1.2.3 package.json && echo ran >>{tmp_path / 'runs'}"]
    build = ["sh", "-c", "grep version package.json >README.md; echo {tag} >>README.md; touch untracked"]
    team.push("chore: build", {"semrel.toml": f"[commands]\nbefore = {[before]}\nafter-write = {[build]}"})
    job = team.checkout()
    for options in (["--dry-run"], [], []):
        team.pr(*options, job=job)
    assert (tmp_path / "runs").read_text() == "ran\n"
    assert team.file("semrel/main", "README.md").split() == ['"version":', '"1.3.0"', "v1.3.0"]
    assert "untracked" not in team.remote.git("ls-tree", "semrel/main")
    assert (job.git("status", "--short"), len(job.git("worktree", "list").split("\n"))) == ("", 1)
    team.push("fix: more")
    assert "made by hand" not in team.pr().out


def test_failing_command_pushes_nothing(team):
    team.push("chore: build", {"semrel.toml": '[commands]\nafter-write = [["false"]]'})
    refs, job = team.refs, team.checkout()
    assert "false" in team.pr(job=job, code=1).err
    assert (team.refs, len(job.git("worktree", "list").split("\n"))) == (refs, 1)


def test_line_ends_and_modes_are_kept(found):
    team = found({"VERSION": b"\xef\xbb\xbf1.2.3\r\n"})
    (team.author.path / "VERSION").chmod(0o755)
    team.push("fix: one")
    team.pr()
    assert team.remote.run("git", "show", "semrel/main:VERSION").out == "\ufeff1.2.4\r\n"
    assert team.remote.git("ls-tree", "semrel/main", "VERSION").startswith("100755")


def test_line_that_gitlab_would_obey_stays_text(team):
    team.push("docs: notes", {"CHANGELOG.md": "## 1.3.0\n\n/merge\n\n## 1.2.3\n\nOld.\n"})
    team.pr()
    assert "\n /merge" in team.pull.body


@pytest.mark.parametrize(
    ("way", "released", "snapshot"),
    [("merge", ["1.2.4"], "1.2.5"), ("squash", ["1.2.4", "1.2.5"], "1.2.6")],
    ids=["at-once", "after-a-second-release"],
)
def test_next_snapshot_follows_in_a_pull_request_of_its_own(found, way, released, snapshot):
    pom = "<project>\n<groupId>g</groupId>\n<artifactId>app</artifactId>\n<version>{}</version>\n</project>\n"
    team = found({"pom.xml": pom.format("1.2.3")})
    team.push("chore: next", {"pom.xml": pom.format("1.2.4-SNAPSHOT")})
    for version in released:
        team.push("fix: one")
        team.pr()
        team.server.merge(way)
        team.pr()
        assert f"<version>{version}<" in team.file(f"v{version}", "pom.xml")
    assert team.pr("--json").json["pull_request"]["state"] == "unchanged"
    team.server.merge(way)
    team.pr()
    assert f"<version>{snapshot}-SNAPSHOT<" in team.file("main", "pom.xml")
    assert (len(team.remote.tags), team.server.open_pulls) == (1 + len(released), [])
