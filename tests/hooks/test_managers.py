"""The three hooks under real pre-commit and prek. They are in one file, so that each installs semrel once."""

import pytest

from tests.support.findings import manifest
from tests.support.hook_managers import Manager, offline_settings
from tests.support.repo import Repo


@pytest.fixture(scope="module", params=[pytest.param("pre-commit", marks=pytest.mark.slow), "prek"])
def manager(request, source, wheels, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in offline_settings(tmp_path_factory.mktemp(request.param), wheels).items():
            patch.setenv(name, str(value))
        yield Manager(request.param, source)


def lock(version):
    return {"package-lock.json": {"name": "app", "version": version}}


def both(version):
    return manifest("package.json", version) | lock(version)


def hooked(repo, manager, *hooks):
    manager.configure(repo, *hooks).commit(both("1.0.0"), tags="v1.0.0")
    return manager.install(repo, "pre-commit")


def assert_stopped(repo, *args, saying="error[stale-lockfile]"):
    before = repo.git("for-each-ref", "refs/heads")
    result = repo.run("git", *args)
    assert result.code != 0, result.text
    assert saying in result.text
    assert repo.git("for-each-ref", "refs/heads") == before


@pytest.fixture
def guarded(repo, manager):
    return hooked(repo, manager, "semrel-check")


def test_commit_all(guarded):
    assert_stopped(guarded.write(manifest("package.json", "1.1.0")), "commit", "-am", "Bad")
    guarded.write(lock("1.1.0")).git("commit", "-am", "Good")


def test_commit_of_named_paths(guarded):
    guarded.write(both("1.1.0")).git("add", "package-lock.json")
    assert_stopped(guarded, "commit", "-m", "Bad", "package.json")
    guarded.git("commit", "-m", "Good", "package.json", "package-lock.json")


def test_partial_staging(guarded):
    guarded.write(both("1.1.0")).git("add", "package.json")
    assert_stopped(guarded, "commit", "-m", "Bad")
    guarded.git("add", "package-lock.json")
    guarded.write({"package.json": "{ half an edit"}).git("commit", "-m", "Good")
    assert guarded.read("package.json") == "{ half an edit"


def test_linked_worktree(guarded, tmp_path):
    guarded.git("worktree", "add", "-q", tmp_path / "linked")
    linked = Repo(tmp_path / "linked")
    assert_stopped(linked.write(manifest("package.json", "1.1.0")), "commit", "-am", "Bad")
    guarded.write({"package.json": "{ half an edit"})
    linked.write(lock("1.1.0")).git("commit", "-am", "Good")


def test_first_commit(repo, manager):
    manager.install(manager.configure(repo, "semrel-check"), "pre-commit")
    repo.write(both("1.0.0") | lock("0.9.0")).git("add", ".")
    assert_stopped(repo, "commit", "-m", "Bad")
    repo.write(lock("1.0.0")).git("commit", "-am", "Good")


def test_check_runs_once_and_only_for_a_relevant_file(repo, manager):
    hooked(repo, manager, "semrel-check, verbose: true")
    repo.write({"README.md": "Hello\n", "src/main.py": ""}).git("add", ".")
    unrelated = repo.run("git", "commit", "-m", "Words")
    assert (unrelated.code, unrelated.text.count("No findings.")) == (0, 0)
    repo.write({f"tests/{number}/package.json": "{}" for number in range(50)}).git("add", ".")
    relevant = repo.run("git", "commit", "-m", "Manifests")
    assert (relevant.code, relevant.text.count("No findings.")) == (0, 1)


def test_options_are_passed_on(repo, manager):
    hooked(repo, manager, "semrel-check, args: [--strict]").write(both("v1.1.0"))
    assert_stopped(repo, "commit", "-am", "Unclean", saying="warning[unclean-version]")


def test_fix_fails_when_it_changed_a_file(repo, manager):
    hooked(repo, manager, "semrel-fix").write(manifest("package.json", "1.1.0"))
    assert_stopped(repo, "commit", "-am", "Forgot", saying="Fixed package-lock.json")
    assert repo.load("package-lock.json")["version"] == "1.1.0"
    repo.git("commit", "-am", "Again")


def test_bump_passes_every_hook(repo, manager):
    manager.configure(repo, "semrel-check", "semrel-fix", "semrel-check-tag").commit(
        both("1.0.0"), tags="v1.0.0"
    )
    remote = repo.add_remote()
    manager.install(repo, "pre-commit", "pre-push").semrel("install-hook")
    repo.semrel("bump", "minor", "--push")
    assert remote.tags == ["v1.0.0", "v1.1.0"]


def test_bump_with_other_changes_keeps_them(repo, manager):
    hooked(repo.write({"a.txt": "a\n", "b.txt": "b\n"}), manager, "semrel-check", "semrel-fix")
    repo.write({"a.txt": "staged\n", "b.txt": "unstaged\n"}).git("add", "a.txt")
    repo.replace("package.json", '"name"', '"license": "MIT",\n  "name"')
    repo.semrel("bump", "minor", "--allow-dirty")
    assert repo.git("show", "--format=", "--numstat").split() == [
        *"11",
        "package-lock.json",
        *"11",
        "package.json",
    ]
    assert repo.git("status", "--porcelain").split() == ["M", "a.txt", "M", "b.txt", "M", "package.json"]
    assert repo.load("package.json") == {"license": "MIT", "name": "app", "version": "1.1.0"}


def test_check_tag_stops_a_tag_that_comes_with_new_commits(repo, manager):
    remote = manager.configure(repo, "semrel-check-tag").commit(both("1.0.0"), tags="v1.0.0").add_remote()
    manager.install(repo, "pre-push").commit(both("1.1.0")).git("tag", "-am", "Wrong", "v1.2.0")
    repo.commit({"a.txt": "a"})
    for refs in (["v1.2.0"], ["--follow-tags", "main"]):
        assert_stopped(repo, "push", "origin", *refs, saying="error[tag-mismatch]")
    repo.git("tag", "-d", "v1.2.0")
    repo.commit(both("1.2.0"), tags="v1.2.0").git("push", "origin", "main", "v1.2.0")
    assert remote.tags == ["v1.0.0", "v1.2.0"]


def test_check_tag_on_a_first_push(repo, manager, tmp_path):
    remote = Repo.create(tmp_path / "remote.git", "--bare")
    manager.configure(repo, "semrel-check-tag").commit(both("0.1.0"), tags="v0.2.0")
    manager.install(repo, "pre-push").commit(both("1.0.0"), tags="v1.1.0").git(
        "remote", "add", "origin", remote.path
    )
    assert_stopped(repo, "push", "origin", "main", "v1.1.0", saying="at the tag v1.1.0")
    repo.git("tag", "-d", "v1.1.0")
    repo.git("push", "origin", "main")


@pytest.mark.parametrize("ours_first", [True, False])
def test_installed_hook_sees_a_lone_tag_beside_the_manager(repo, manager, ours_first):
    remote = manager.configure(repo, "semrel-check-tag").commit(both("1.0.0")).add_remote()
    if ours_first:
        repo.semrel("install-hook")
    script = manager.install(repo, "pre-push").read(".git/hooks/pre-push")
    if not ours_first:
        repo.git("push", "--dry-run", "origin", "HEAD:refs/tags/v1.1.0")  # The gap that install-hook closes.
        assert "Installed .git/hooks/pre-push.legacy, which pre-commit" in repo.semrel("install-hook").out
    assert repo.read(".git/hooks/pre-push") == script
    assert_stopped(repo.tag("v1.0.0", "v1.1.0"), "push", "origin", "v1.1.0", saying="error[tag-mismatch]")
    repo.git("push", "origin", "v1.0.0")
    assert remote.tags == ["v1.0.0"]
