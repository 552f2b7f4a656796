"""`bump --abort`, after a kill from outside while git or a hook is at work."""

import os
import time

import pytest

from tests.support.faults import Gate, assert_released, project, wait_until_idle

JOURNAL = ".git/semrel/journal.json"
MOMENTS = {
    "pre-commit": ("pre-commit", "true"),
    "commit-msg": ("commit-msg", "true"),
    "branch locked": ("reference-transaction", "[ $1 = prepared ] && grep -q refs/heads"),
    "post-commit": ("post-commit", "true"),
    "index updated": (
        "post-index-change",
        '[ -z "$GIT_INDEX_FILE" ] && git show HEAD:package.json | grep -q 1.3.0',
    ),
    "tag locked": ("reference-transaction", "[ $1 = prepared ] && grep -q refs/tags"),
    "tagged": ("reference-transaction", "[ $1 = committed ] && grep -q refs/tags"),
}


def killed(repo, moment):
    """Returns the state before the release."""
    before = project(repo).state()
    Gate(repo, *MOMENTS[moment]).kill("minor")
    return before


def assert_aborts(repo, before):
    assert "semrel bump --abort" in repo.semrel("bump", code=1).err
    assert "was undone" in repo.semrel("bump", "--abort").err
    assert repo.state() == before
    repo.semrel("bump")
    assert_released(repo)


@pytest.mark.parametrize("moment", MOMENTS)
def test_a_kill_of_the_whole_group_is_undone(repo, moment):
    before = killed(repo, moment)
    assert any((repo.path / ".git/refs").rglob("*.lock")) == ("locked" in moment)
    assert_aborts(repo, before)


@pytest.mark.parametrize("moment", ["pre-commit", "branch locked", "tag locked"])
def test_abort_does_not_race_with_a_git_that_outlives_semrel(repo, moment):
    before = project(repo).state()
    gate = Gate(repo, *MOMENTS[moment])
    process = gate.hold("minor")
    process.kill()
    process.communicate()
    assert "a git command or hook that it started" in repo.semrel("bump", "--abort", code=1).err
    gate.open()
    wait_until_idle(repo)
    assert repo.git("log", "-1", "--format=%s") == "chore(release): v1.3.0"
    assert_aborts(repo, before)


def test_a_commit_whose_message_and_content_hooks_changed_is_recognised(repo):
    before = project(repo).state()
    repo.hook("commit-msg", "echo other >$1").hook(
        "pre-commit", "echo >>package.json; echo 2 >notes.txt; rm index.js; git add -u"
    )
    Gate(repo, *MOMENTS["tag locked"]).kill("minor")
    assert_aborts(repo, before)


@pytest.mark.parametrize("moment", ["pre-commit", "tagged"])
def test_edits_made_since_stay(repo, moment):
    before = killed(repo, moment)
    repo.replace("package.json", "plain", "edited").write({"notes.txt": "two\n"}).git("add", "package.json")
    said = repo.semrel("bump", "--abort", code=1).err
    assert "edited or committed since: package.json" in said
    assert repo.run("git", "status", "--short").out == " M notes.txt\nM  package.json\n"
    assert repo.load("package.json")["description"] == "edited"
    assert repo.state()["refs"] == before["refs"]
    [original] = repo.path.glob(".git/semrel/kept-*/package.json")
    assert original.read_text().strip() == repo.git("show", "HEAD:package.json")


def test_a_commit_of_other_files_stays_and_the_release_goes(repo):
    killed(repo, "pre-commit")
    repo.write({"notes.txt": "two\n"}).git("commit", "-qm", "mine", "notes.txt")
    mine = repo.head
    repo.semrel("bump", "--abort")
    assert (repo.head, repo.git("status", "--short")) == (mine, "")


def test_the_users_own_commit_of_the_release_stays(repo):
    killed(repo, "pre-commit")
    finished = repo.commit(message="chore(release): v1.3.0", tags="v1.3.0").state()
    assert "committed since" in repo.semrel("bump", "--abort", code=1).err
    assert repo.state() == finished


@pytest.mark.parametrize("fate", ["newer commits", "been pushed"])
def test_a_commit_that_was_built_on_or_pushed_stands(repo, fate):
    killed(repo, "tagged")
    repo.add_remote() if fate == "been pushed" else repo.commit({"notes.txt": "two\n"})
    later = repo.state()
    assert fate in repo.semrel("bump", "--abort", code=1).err
    assert repo.state() == later
    assert "nothing to abort" in repo.semrel("bump", "--abort").err


def test_abort_waits_for_the_branch_of_the_release(repo):
    before = killed(repo, "tagged")
    repo.git("switch", "-qc", "other")
    assert "was on main" in repo.semrel("bump", "--abort", code=1).err
    repo.git("switch", "-q", "main")
    repo.git("branch", "-qD", "other")
    assert_aborts(repo, before)


def test_the_index_lock_goes_only_if_it_dates_from_the_release(repo):
    before = killed(repo, "post-commit")
    lock = repo.write({".git/index.lock": ""}).path / ".git/index.lock"
    os.utime(lock, (time.time() + 60,) * 2)
    assert "index.lock exists" in repo.semrel("bump", "--abort", code=1).err
    os.utime(lock, ((repo.path / JOURNAL).stat().st_mtime + 1,) * 2)
    assert_aborts(repo, before)


# Later releases of semrel must open this as it stands. Only HEAD is filled in.
FORMAT_1 = """{"format": 1, "head": "<HEAD>", "branch": "refs/heads/main", "mark": "semrel 0a1b2c3d",
"modified": [], "files": [{"path": "VERSION", "before": "MS4yLjMK",
"after": "64d23f858ef51b0f996e4966d4e27c0371b437e2d2787890b1f7ad22d4ec5663",
"entry": ["100644", "0495c4a88caed0f036ffab0948c17d4b5fdc96c1", "H"], "staged": null}],
"tags": {"v1.3.0": null, "v1": "<HEAD>"}}"""


def test_a_journal_of_format_1_is_undone(repo):
    before = repo.commit({"VERSION": "1.2.3\n"}, tags=["v1.2.3", "v1"]).state()
    repo.write({JOURNAL: FORMAT_1.replace("<HEAD>", repo.head), "VERSION": "1.3.0\n"})
    repo.git("commit", "-qam", "release", env={"GIT_REFLOG_ACTION": "semrel 0a1b2c3d"})
    repo.tag("v1.3.0").git("tag", "--force", "v1")
    repo.semrel("bump", "--abort")
    assert repo.state() == before


@pytest.mark.parametrize(
    ("text", "says"),
    [("", "damaged"), ("[]", "damaged"), (FORMAT_1[:200], "damaged"), ('{"format": 3}', "newer semrel")],
)
def test_a_journal_that_cannot_be_read_is_named_and_kept(repo, text, says):
    before = project(repo).write({JOURNAL: text}).state()
    assert says in repo.semrel("bump", "--abort", code=1).err
    assert (repo.state(), repo.read(JOURNAL)) == (before, text)
