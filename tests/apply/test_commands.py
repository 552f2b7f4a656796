"""`[commands]` and `branches`."""

import json
import os
import signal

import pytest

from tests.support.faults import (
    SEMREL,
    assert_released,
    committed_paths,
    fails_cleanly,
    make_dirty,
    project,
    settings,
    sh,
    start,
    wait_until,
    wait_until_idle,
    workspace,
)

FILES = {"dist/app.js": "old\n", "dist/gone.js": "gone\n", "run.sh": "true\n"}
MESS = (
    "echo new >dist/app.js; rm dist/gone.js; chmod +x run.sh package.json; mkdir -p out/deep; "
    "echo x >out/deep/a; ln -s a out/link; echo more >>notes.txt; rm -f loose.txt; "
    "git add out run.sh notes.txt"
)
PAUSE = "; : >.git/reached; sleep 60"


def configured(repo, **commands):
    return project(repo, FILES | {"semrel.toml": settings(**commands)})


def held(repo, *args):
    process = start(repo, "bump", *args)
    wait_until(lambda: (repo.path / ".git/reached").exists() or process.poll() is not None)
    assert process.poll() is None, process.communicate()[0]
    return process


def kill(repo, *args):
    process = held(repo, *args)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    wait_until_idle(repo)


def test_they_run_in_order_at_the_root_and_their_output_is_not_json(repo):
    version = sh("grep -o '1[.][0-9.]*' package.json")
    configured(
        repo, before=[version, ["echo", "{name} {previous} {version} {tag} {x}"]], after_write=[version]
    )
    result = repo.run(*SEMREL, "bump", "--json", cwd="dist")
    said = [line for line in result.err.splitlines() if not line.startswith(("Running", "warning"))]
    assert said == ["1.2.3", "app 1.2.3 1.3.0 v1.3.0 {x}", "1.3.0"]
    assert result.json["commands"]["after_write"] == [version]
    assert_released(repo)


@pytest.mark.parametrize("configured", [False, True])
def test_npms_version_scripts_are_named_until_commands_are_set_and_never_run(repo, configured):
    scripts = dict.fromkeys(["preversion", "postversion", "test"], "touch ran")
    manifest = {"name": "app", "version": "1.2.3", "scripts": scripts}
    project(repo, {"package.json": manifest, "semrel.toml": settings([["true"]] * configured)})
    said = repo.semrel("bump").err
    assert ("preversion, postversion" in said and "[commands]" in said) != configured
    assert not (repo.path / "ran").exists()


def test_no_shell_reads_them(repo, capfd):
    configured(repo, before=[["echo", "$(touch a); `touch b` * > c"]]).semrel("bump")
    assert "$(touch a); `touch b` * > c\n" in capfd.readouterr().err
    assert repo.git("status", "--short") == ""


def test_one_with_a_placeholder_runs_for_each_package_and_any_other_once(repo, capfd):
    workspace(repo).commit({"semrel.toml": settings(before=[["echo", "{tag}"], ["echo", "once"]])})
    repo.semrel("bump", "--all")
    assert capfd.readouterr().err.split() == ["p0@1.1.0", "p1@1.2.0", "once"]


@pytest.mark.parametrize(
    "line",
    ["check", "status", "next", "current", "explain", "replay", "notes", "bump --dry-run", "bump --abort"],
)
def test_only_a_real_release_runs_them(repo, line):
    configured(repo, before=[["touch", "ran"]], after_write=[["touch", "{tag}"]])
    result = repo.semrel(*line.split(), code=None)
    assert repo.git("status", "--short") == ""
    assert ("Would run, after writing: touch v1.3.0" in result.out) == (line == "bump --dry-run")


@pytest.mark.parametrize("hook", [False, True])
def test_tracked_files_that_a_build_changes_join_the_commit(repo, hook):
    build = "echo {version} >dist/app.js; rm dist/gone.js; echo >dist/a; echo >dist/b; git add dist/a"
    configured(repo, after_write=[sh(build), sh("echo >>package.json")])
    if hook:
        repo.hook("pre-commit", "true")
    result = repo.semrel("bump", "--json")
    built = ["dist/a", "dist/app.js", "dist/gone.js", "package-lock.json", "package.json"]
    assert committed_paths(repo) == sorted(result.json["files"]) == built
    assert repo.git("status", "--short") == "?? dist/b"
    assert "created dist/b, which git does not track" in result.err
    assert_released(repo)


@pytest.mark.parametrize(("build", "commits"), [("echo {version} >built", "2"), ("true", "1")])
def test_a_project_with_only_tags_gets_a_commit_if_the_build_changes_something(repo, build, commits):
    repo.commit({"built": "", "semrel.toml": settings(after_write=[sh(build)])}, tags="v1.0.0")
    repo.semrel("bump", "minor")
    assert (repo.git("rev-list", "--count", "v1.1.0"), repo.git("status", "--short")) == (commits, "")


@pytest.mark.parametrize("step", ["before", "after_write"])
@pytest.mark.parametrize("dirty", [False, True])
def test_a_failure_undoes_the_commands_own_changes_too(repo, step, dirty):
    configured(repo, **{step: [sh(f"{MESS}; exit 3")]})
    if dirty:
        make_dirty(repo)
    fails_cleanly(repo, "--allow-dirty", "--changelog", says="failed with exit status 3")
    assert not (repo.path / "out").exists()
    [kept] = repo.path.glob(".git/semrel/kept-*")
    assert (kept / "dist/app.js").read_text() == "new\n"


@pytest.mark.parametrize(
    ("step", "command", "says"),
    [
        ("before", ["no-such-program"], "no-such-program was not found"),
        ("before", ["npm test"], "give each word on its own"),
        ("before", ["run.sh"], "write ./run.sh"),
        ("after_write", ["./run.sh"], "Check that it is executable"),
        ("before", sh("echo >dist/app.js"), "commands.before changed dist/app.js"),
        ("after_write", sh("git checkout -q package.json"), "undid what was written to package.json"),
        ("after_write", sh("echo >dist/app.js; git commit -qam mine"), "HEAD moved"),
        ("after_write", sh("kill -9 $$"), "was killed by signal 9"),
    ],
)
def test_a_command_that_cannot_be_part_of_a_release_is_named(repo, step, command, says):
    fails_cleanly(configured(repo, **{step: [command]}), says=says)


def test_a_build_is_undone_when_a_hook_refuses_the_commit(repo):
    fails_cleanly(configured(repo, after_write=[sh(MESS)]).hook("commit-msg", "echo no; false"), says="no")


@pytest.mark.parametrize("build", ["echo more >>notes.txt", "git add -u", "echo >>package.json"])
def test_a_build_cannot_bring_uncommitted_work_into_the_release(repo, build):
    make_dirty(configured(repo, after_write=[sh(build)]))
    fails_cleanly(repo, "--allow-dirty", says="where you have uncommitted changes")


def test_what_a_command_pulls_stays(repo, tmp_path):
    remote = configured(repo, before=[["git", "pull", "-q", "--ff-only"]]).add_remote()
    other = remote.clone(tmp_path / "other").commit({"theirs": ""})
    other.git("push", "-q")
    assert "HEAD moved" in repo.semrel("bump", code=1).err
    assert (repo.head, repo.tags, repo.git("status", "--short")) == (other.head, ["v1.2.3"], "")


@pytest.mark.parametrize(("send", "number"), [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)])
def test_an_interruption_ends_the_command_with_its_children_and_rolls_back(repo, send, number):
    before = configured(repo, after_write=[sh(f"{MESS}; sh -c ': {PAUSE}; touch late'; touch later")]).state()
    process = held(repo)
    send(process.pid, number)
    assert "Everything was put back" in process.communicate(timeout=50)[0]
    assert repo.state() == before


@pytest.mark.parametrize("step", ["before", "after_write"])
def test_abort_undoes_what_a_killed_command_did(repo, step):
    before = make_dirty(configured(repo, **{step: [sh(MESS + PAUSE)]})).state()
    kill(repo, "--allow-dirty")
    assert "dist/app.js" in repo.semrel("bump", "--abort").err
    assert repo.state() == before


def test_abort_keeps_the_work_that_was_done_after_the_kill(repo):
    kill(configured(repo, after_write=[sh("echo new >dist/app.js; touch junk" + PAUSE)]))
    ended = (repo.path / ".git/semrel/ended").stat().st_mtime
    wait_until(lambda: (repo.write({"mine": ""}).path / "mine").stat().st_mtime > ended)
    repo.write({"notes.txt": "two\n", "run.sh": "false\n"}).git("add", "run.sh")
    repo.semrel("bump", "--abort")
    assert repo.run("git", "status", "--short").out == " M notes.txt\nM  run.sh\n?? mine\n"


def test_abort_waits_for_a_command_that_outlives_semrel_and_undoes_its_last_change(repo):
    late = ": >.git/reached; until [ -e .git/go ]; do sleep 0.02; done; echo late >dist/app.js"
    before = configured(repo, after_write=[sh(late)]).state()
    process = held(repo)
    process.kill()
    assert "is at work" in repo.semrel("bump", "--abort", code=1).err
    repo.write({".git/go": ""})
    process.communicate()
    wait_until_idle(repo)
    repo.semrel("bump", "--abort")
    assert repo.state() == before


def test_where_the_end_is_not_known_abort_keeps_a_copy_of_what_it_undoes(repo):
    before = configured(repo, after_write=[sh("touch junk" + PAUSE)]).state()
    kill(repo)
    repo.write({".git/semrel/ended": "", "notes.txt": "mine\n"})
    assert "notes.txt" in repo.semrel("bump", "--abort").err
    [kept] = repo.path.glob(".git/semrel/kept-*/notes.txt")
    assert (repo.state(), kept.read_text()) == (before, "mine\n")


@pytest.mark.parametrize(
    ("switch", "says"),
    [("-c topic", "the branch topic"), ("-c main-2", "the branch main-2"), ("--detach", "HEAD is detached")],
)
def test_other_branches_are_refused_by_name(repo, switch, says):
    project(repo, {"semrel.toml": f"branches = {json.dumps(['main', 'release/*'])}\n"})
    repo.git("switch", "-q", *switch.split())
    assert "only from main, release/*" in fails_cleanly(repo, says=says).err
    assert (
        f"a real run would stop: {'This is ' * ('branch' in says)}{says}"
        in repo.semrel("bump", "--dry-run").err
    )
    repo.git("switch", "-qc", "release/1.x")
    repo.semrel("bump")
    assert_released(repo)
