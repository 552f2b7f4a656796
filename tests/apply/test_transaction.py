"""Releases that succeed: what is committed, and what is left alone."""

import json

import pytest

from tests.support.faults import assert_released, committed_paths, fails_cleanly, make_dirty, project
from tests.support.tools import need

OWN = ["package-lock.json", "package.json"]
REFORMAT = "grep -q '^ ' package.json || exit 0; tr -d ' ' <package.json >.git/t; cat .git/t >package.json"


def test_a_release_is_one_commit_and_an_annotated_tag_with_no_editor(repo, monkeypatch):
    start = project(repo).head
    monkeypatch.setenv("GIT_EDITOR", "touch editor-opened")
    repo.git("config", "commit.template", "notes.txt")
    repo.semrel("bump")
    assert_released(repo)
    assert (repo.git("rev-parse", "HEAD^"), committed_paths(repo)) == (start, OWN)
    assert repo.git("status", "--short") == ""
    assert [path.name for path in (repo.path / ".git/semrel").iterdir()] == ["finished"]


def test_allow_dirty_commits_only_the_release_and_keeps_the_users_work(repo):
    make_dirty(project(repo, {"old.txt": "old\n", "gone.txt": "gone\n", "run.sh": ""}))
    repo.git("mv", "old.txt", "moved.txt")
    repo.write({"gone.txt": None, "later.txt": "x\n"}).git("add", "--intent-to-add", "later.txt")
    (repo.path / "package.json").chmod(0o755)

    def work():
        diffs = [repo.git("diff", "-U0", *side).split("\n") for side in ([], ["--cached"])]
        return repo.git("status", "--short"), [
            [x for x in diff if x[:5] not in ("index", "@@ -4", "@@ -5")] for diff in diffs
        ]

    before = work()
    repo.semrel("bump", "minor", "--allow-dirty")
    assert work() == before
    assert committed_paths(repo) == OWN
    assert repo.git("show", "HEAD:package.json") == repo.git("show", "HEAD^:package.json").replace(
        "1.2.3", "1.3.0"
    )
    assert repo.git("ls-tree", "HEAD", "package.json").startswith("100644")
    assert repo.load("package.json")["version"] == "1.3.0"


def test_allow_dirty_refuses_changes_to_the_values_that_it_writes(repo):
    project(repo).replace("package-lock.json", "1.2.3", "9.9.9")
    fails_cleanly(repo, "minor", "--allow-dirty", says="package-lock.json", code=2)


def test_an_ignored_lockfile_is_updated_and_never_staged(repo):
    project(repo, {".gitignore": "package-lock.json\n"}).semrel("bump", "minor")
    assert repo.load("package-lock.json")["version"] == "1.3.0"
    assert committed_paths(repo) == ["package.json"]
    assert "package-lock.json" not in repo.git("ls-files")


def test_no_commit_changes_only_files(repo):
    before = project(repo).state()
    repo.semrel("bump", "minor", "--no-commit")
    assert repo.git("diff", "--name-only").split() == OWN
    assert repo.state() | {"files": None} == before | {"files": None}


def test_no_tag_only_commits(repo):
    project(repo).semrel("bump", "minor", "--no-tag")
    assert (repo.tags, committed_paths(repo)) == (["v1.2.3"], OWN)


def test_with_nothing_to_write_head_is_tagged(repo):
    head = repo.commit({"go.mod": "module example.com/m\n"}, tags="v1.2.3").commit(message="feat: a").head
    repo.write({"staged.txt": ""}).git("add", ".")
    repo.semrel("bump", "--allow-dirty")
    assert repo.head == repo.git("rev-parse", "v1.3.0^{commit}") == head
    assert repo.git("status", "--short") == "A  staged.txt"


def test_a_detached_head_is_released_and_the_branch_stays(repo):
    start = project(repo).head
    repo.git("switch", "-q", "--detach")
    repo.semrel("bump", "minor")
    assert_released(repo)
    assert repo.git("rev-parse", "main") == start


def test_a_new_changelog_is_committed(repo):
    project(repo).semrel("bump", "--changelog")
    assert_released(repo)
    assert "add index" in repo.git("show", "HEAD:CHANGELOG.md")


@pytest.mark.parametrize(("ending", "runs"), [("exit 1", 2), ("git add package.json", 1)])
def test_a_hook_may_reformat_the_releases_files(repo, ending, runs):
    project(repo).hook("pre-commit", f"echo >>.git/runs; {REFORMAT}; {ending}")
    repo.semrel("bump", "minor")
    committed = repo.git("show", "v1.3.0:package.json")
    assert (" " in committed, json.loads(committed)["version"]) == (False, "1.3.0")
    assert repo.git("diff-index", "HEAD") == ""
    assert len(repo.read(".git/runs")) == runs


def test_what_a_hook_stages_is_released_too(repo):
    project(repo).hook("pre-commit", "echo 2 >notes.txt; echo 1 >built.txt; rm index.js; git add -A")
    repo.semrel("bump", "minor")
    assert_released(repo)
    assert committed_paths(repo) == ["built.txt", "index.js", "notes.txt", *OWN]


def test_the_tag_follows_a_hook_that_amends_the_commit(repo):
    amend = "[ -e built.txt ] || { echo 1 >built.txt; git add built.txt; git commit -q --amend --no-edit; }"
    project(repo).hook("post-commit", amend).semrel("bump", "minor")
    assert_released(repo)
    assert committed_paths(repo) == ["built.txt", *OWN]


def test_pre_commit_may_stash_the_users_work_and_reformat(repo, tmp_path, monkeypatch):
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "cache"))
    script = REFORMAT.replace("package.json", "package-lock.json")
    hook = {"id": "squeeze", "name": "squeeze", "language": "system", "entry": "sh squeeze.sh"}
    config = {"repos": [{"repo": "local", "hooks": [hook]}]}
    make_dirty(project(repo, {".pre-commit-config.yaml": config, "squeeze.sh": script}))
    assert repo.run(need("pre-commit"), "install").code == 0
    status = repo.git("status", "--short")
    repo.semrel("bump", "--allow-dirty")
    assert (repo.git("status", "--short"), committed_paths(repo)) == (status, OWN)
    assert '"version":"1.3.0"' in repo.git("show", "v1.3.0:package-lock.json")


def test_hooks_get_the_users_locale(repo, monkeypatch):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    project(repo).hook("pre-commit", "echo $LC_ALL >.git/locale").semrel("bump", "minor")
    assert repo.read(".git/locale") == "C.UTF-8\n"
