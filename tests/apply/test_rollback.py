"""A release that fails puts everything back at once."""

import os
import signal

import pytest

from tests.support.faults import Gate, assert_released, fails_cleanly, make_dirty, project, workspace

REFUSE = "{ echo not today >&2; exit 1; }"
HOOKS = {
    "pre-commit": ("pre-commit", REFUSE, "not today"),
    "commit-msg": ("commit-msg", REFUSE, "not today"),
    "silent": ("prepare-commit-msg", "exit 1", "prepare-commit-msg"),
    "empties the message": ("commit-msg", ": >$1", "empty commit message"),
    "every ref": ("reference-transaction", REFUSE, "not today"),
    "tags": ("reference-transaction", f"! grep -q refs/tags || {REFUSE}", "not today"),
    "all after the commit": (
        "reference-transaction",
        f"! git show HEAD:package.json | grep -q 1.3.0 || {REFUSE}",
        "not today",
    ),
    "floating tags": ("reference-transaction", f"! grep -q 'refs/tags/v1$' || {REFUSE}", "not today"),
    "never content": ("pre-commit", f"echo >>package.json; {REFUSE}", "not today"),
    "changes others": (
        "pre-commit",
        f"echo 2 >notes.txt; rm index.js; echo >made.txt; git add -A; {REFUSE}",
        "made.txt",
    ),
    "unstages": ("pre-commit", "git reset -q HEAD package.json", "package.json"),
    "reverts": ("pre-commit", "git checkout -q HEAD package.json", "package.json"),
}


@pytest.mark.parametrize("dirty", [False, True], ids=["clean", "dirty"])
@pytest.mark.parametrize("case", HOOKS)
def test_a_hook_that_spoils_the_release_changes_nothing(repo, case, dirty):
    hook, script, says = HOOKS[case]
    project(repo).tag("v1")
    (repo.path / "package-lock.json").chmod(0o640)
    if dirty:
        make_dirty(repo)
    repo.hook(hook, script)
    result = fails_cleanly(repo, "--changelog", "--floating-tags", "--allow-dirty", says=says)
    assert "Everything was put back" in result.err
    assert repo.semrel("next").out == "1.3.0\n"


def test_a_reformatting_hook_gets_one_more_try(repo):
    project(repo).hook("pre-commit", "echo >>.git/runs; echo >>package.json; exit 1")
    fails_cleanly(repo, says="pre-commit")
    assert len(repo.read(".git/runs")) == 2


def test_what_is_undone_in_other_files_is_kept(repo):
    project(repo).hook("pre-commit", f"echo precious >notes.txt; echo new >made.txt; {REFUSE}")
    said = fails_cleanly(repo, says="made.txt, notes.txt").err
    [kept] = (repo.path / ".git/semrel").iterdir()
    assert str(kept) in said
    assert {path.name: path.read_text() for path in kept.iterdir()} == {
        "notes.txt": "precious\n",
        "made.txt": "new\n",
    }


def test_files_that_a_hook_committed_go_when_the_tag_fails(repo):
    project(repo).hook("pre-commit", "echo 2 >notes.txt; echo >made.txt; rm index.js; git add -A")
    repo.hook("reference-transaction", f"! grep -q refs/tags || {REFUSE}")
    fails_cleanly(repo, says="not today")


def test_ignored_files_stay_when_a_hook_stops_git_ignoring_them(repo):
    repo.write({".env": "secret\n"})
    project(repo, {".gitignore": ".env\n"}).hook("pre-commit", f"rm .gitignore; {REFUSE}")
    fails_cleanly(repo, says="had changed .gitignore. ")


def test_a_hook_cannot_commit_the_users_work(repo):
    project(repo).write({"notes.txt": "mine\n"}).git("add", "notes.txt")
    repo.hook("pre-commit", "git add -u")
    fails_cleanly(repo, "--allow-dirty", says="A git hook staged notes.txt")


def test_one_tag_that_cannot_be_made_undoes_the_others(repo):
    workspace(repo).tag("p1@1.2.0/draft")
    fails_cleanly(repo, "--all", says="p1@1.2.0/draft")


def test_without_a_reflog_the_release_is_still_undone(repo):
    repo.git("config", "core.logAllRefUpdates", "false")
    project(repo).hook("pre-commit", REFUSE)
    fails_cleanly(repo, says="not today")
    repo.hook("pre-commit", "true").tag("v1.3.0/draft")
    fails_cleanly(repo, says="v1.3.0/draft")


def test_a_git_that_is_killed_leaves_no_lock_in_the_way(repo):
    project(repo).hook("reference-transaction", "kill -KILL $PPID")
    fails_cleanly(repo, says="killed by signal 9")
    repo.hook("reference-transaction", "true").semrel("bump")
    assert_released(repo)


def test_a_commit_that_the_user_makes_meanwhile_stays(repo):
    gate = Gate(project(repo), "pre-commit")
    process = gate.hold("minor")
    repo.write({"notes.txt": "two\n"}).git("commit", "-qm", "mine", "notes.txt")
    mine = repo.head
    gate.open()
    assert "put back" in process.communicate()[0]
    assert (repo.head, repo.tags, repo.git("status", "--short")) == (mine, ["v1.2.3"], "")


@pytest.mark.parametrize(
    ("send", "number", "hook", "when"),
    [
        (os.killpg, signal.SIGINT, "pre-commit", "true"),
        (os.killpg, signal.SIGINT, "post-commit", "true"),
        (os.killpg, signal.SIGHUP, "reference-transaction", "grep -q refs/tags"),
        (os.killpg, signal.SIGTERM, "reference-transaction", "grep -q refs/heads"),
        (os.kill, signal.SIGTERM, "commit-msg", "true"),
    ],
)
def test_a_signal_rolls_back(repo, send, number, hook, when):
    gate = Gate(project(repo), hook, when, first="echo 2 >notes.txt")
    before = repo.state()
    process = gate.hold()
    send(process.pid, number)
    said = process.communicate()[0]
    gate.open()
    assert (process.returncode, said.split("\n")[0]) == (1, "error: The release was interrupted.")
    assert repo.state() == before
    repo.semrel("bump")
    assert_released(repo)


def test_the_rollback_waits_for_a_hook_that_tidies_up(repo):
    tidy = "trap 'sleep 0.3; echo late >package.json; exit 1' INT"
    gate = Gate(project(repo), "pre-commit", first=tidy)
    before = repo.state()
    process = gate.hold()
    os.killpg(process.pid, signal.SIGINT)
    assert "had changed package.json" in process.communicate()[0]
    assert repo.state() == before
