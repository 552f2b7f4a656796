"""What is refused before anything is written."""

import pytest

from tests.support.faults import SEMREL, Gate, assert_released, fails_cleanly, project, start
from tests.support.repo import Repo, package_json


def conflict(repo):
    repo.git("switch", "-qc", "side")
    repo.commit({"notes.txt": "side\n"}).git("switch", "-q", "main")
    return repo.commit({"notes.txt": "main\n"})


def stash_conflict(repo):
    repo.write({"notes.txt": "stashed\n"}).git("stash")
    repo.commit({"notes.txt": "main\n"}).run("git", "stash", "pop")


def patch_conflict(repo):
    patch = conflict(repo).git("format-patch", "-1", "--stdout", "side")
    repo.run("git", "am", stdin=patch.encode() + b"\n")


def tag_elsewhere(repo):
    repo.git("tag", "v1.3.0", repo.git("commit-tree", "-m", "elsewhere", "HEAD^{tree}"))


REFUSALS = {
    "unstaged": (
        lambda r: r.write({"notes.txt": "two\n"}),
        "minor",
        "uncommitted changes to tracked files: notes.txt",
    ),
    "staged": (lambda r: r.write({"a.txt": ""}).git("add", "."), "minor", "tracked files: a.txt"),
    "lower": (lambda r: None, "1.0.0", "1.2.3"),
    "behind": (lambda r: r.tag("v2.0.0"), "minor", "v2.0.0"),
    "tag": (tag_elsewhere, "minor", "v1.3.0 already exists"),
    "merge": (lambda r: conflict(r).run("git", "merge", "side"), "minor", "git merge --abort"),
    "rebase": (lambda r: conflict(r).run("git", "rebase", "side"), "minor", "git rebase --abort"),
    "pick": (lambda r: conflict(r).run("git", "cherry-pick", "side"), "minor", "git cherry-pick --abort"),
    "am": (patch_conflict, "minor", "git am --abort"),
    "conflict": (stash_conflict, "minor --allow-dirty", "unresolved conflicts in notes.txt"),
    "index lock": (lambda r: r.write({".git/index.lock": ""}), "minor", "index.lock exists"),
    "file": (
        lambda r: (r.path / "package-lock.json").chmod(0o444),
        "minor",
        "package-lock.json is read-only",
    ),
    "folder": (lambda r: r.path.chmod(0o555), "minor", "The folder of package-lock.json is read-only"),
    "version": (
        lambda r: r.replace("package.json", "1.2.3", "1.2.4"),
        "minor --allow-dirty",
        "is not committed",
    ),
    "changelog": (
        lambda r: r.write({"CHANGELOG.md": "mine\n"}),
        "minor --changelog",
        "CHANGELOG.md has uncommitted",
    ),
    "in the way": (
        lambda r: r.write({"CHANGELOG.md/a": ""}),
        "minor --changelog",
        "CHANGELOG.md is not a file",
    ),
    "no remote": (lambda r: None, "minor --push", "no remote"),
    "detached": (lambda r: r.git("switch", "-q", "--detach"), "minor --push", "HEAD is detached"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refused_before_anything_is_written(repo, case):
    arrange, args, says = REFUSALS[case]
    arrange(project(repo))
    written = (repo.path / "package.json").stat().st_mtime_ns
    assert "Nothing was changed" in fails_cleanly(repo, *args.split(), says=says).err
    assert (repo.path / "package.json").stat().st_mtime_ns == written


def test_no_identity_is_refused_and_one_from_the_environment_will_do(repo, monkeypatch):
    project(repo).git("config", "user.useConfigOnly", "true")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", "/dev/null")
    fails_cleanly(repo, "minor", says="git config user.email")
    for role in ("AUTHOR", "COMMITTER"):
        monkeypatch.setenv(f"GIT_{role}_NAME", "Robot")
        monkeypatch.setenv(f"GIT_{role}_EMAIL", "robot@example.com")
    repo.semrel("bump", "minor")
    assert_released(repo)


def test_no_commits(repo):
    repo.write({"package.json": package_json("app", "1.0.0")}).git("add", ".")
    fails_cleanly(repo, "minor", says="no commits yet")


def test_no_repository_and_no_work_tree(tmp_path):
    (tmp_path / "empty").mkdir()
    assert "is not in a git repository" in Repo(tmp_path / "empty").semrel("bump", code=2).err
    assert "no work tree" in Repo.create(tmp_path / "bare", "--bare").semrel("bump", code=2).err
    assert "is not a folder" in Repo(tmp_path).semrel("bump", "-C", "missing", code=2).err


@pytest.mark.parametrize("refresh", ["error", "quiet"])
def test_no_git(repo, tmp_path, refresh):
    result = repo.run(*SEMREL, "bump", env={"PATH": str(tmp_path), "GIT_PYTHON_REFRESH": refresh})
    assert (result.code, result.err) == (2, "error: git was not found.\n  Install git, or put it on PATH.\n")


def test_a_second_semrel_is_refused_in_any_worktree(repo, tmp_path):
    project(repo).git("worktree", "add", "-q", tmp_path / "linked")
    gate = Gate(repo, "pre-commit")
    first = gate.hold("minor")
    for second in (repo, Repo(tmp_path / "linked")):
        for word in ("major", "--abort"):
            assert "Another semrel" in second.semrel("bump", word, code=1).err
    gate.open()
    first.communicate()
    assert_released(repo)


def test_of_several_bumps_started_at_once_one_wins(repo):
    start_point = project(repo).head
    runs = [start(repo, "bump") for _ in range(3)]
    said = [run.communicate()[0] for run in runs]
    assert sum("Tagged v1.3.0" in text for text in said) == 1
    assert not any("Traceback" in text for text in said)
    assert (repo.tags, repo.git("rev-parse", "HEAD^")) == (["v1.2.3", "v1.3.0"], start_point)
    assert_released(repo)


def test_a_daemon_that_a_hook_started_does_not_keep_the_lock(repo):
    wait = "for _ in $(seq 500); do [ -e .git/done ] && break; sleep 0.05; done"
    project(repo).hook("post-commit", f"({wait}) >/dev/null 2>&1 &")
    repo.semrel("bump", "minor")
    try:
        assert "nothing to abort" in repo.semrel("bump", "--abort").err
    finally:
        repo.write({".git/done": ""})
