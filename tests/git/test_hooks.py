"""Hooks in git's settings, and operations in progress."""

import os
import re
import subprocess

import pytest

from semrel.git import hooks
from semrel.git.repository import Repository
from tests.support.faults import Gate, assert_released, fails_cleanly, project
from tests.support.repo import Repo
from tests.support.tools import PROJECT, need, unavailable


def configure(repo, *settings):
    for setting in settings:
        repo.git("config", "--add", *setting.rsplit(" ", 1))
    return Repository(repo.path)


@pytest.mark.parametrize(
    ("settings", "found"),
    [
        (["hook.lint.event pre-commit", "hook.lint.event pre-push"], ["pre-commit"]),
        (["hook.lint.event pre-commit", "hook.lint.event ", "hook.lint.event commit-msg"], ["commit-msg"]),
        (["hook.lint.event pre-commit", "hook.lint.enabled false"], []),
        (["hook.lint.event pre-push", "hook.lint.command pre-commit"], []),
    ],
)
def test_every_event_of_a_configured_hook_counts(repo, settings, found):
    with configure(repo, *settings) as repository:
        assert hooks.around_a_commit(repository) == found


def test_configured_hooks_are_switched_off_whatever_their_names(repo, monkeypatch):
    for name, value in {"COUNT": "1", "KEY_0": "user.name", "VALUE_0": "Kept"}.items():
        monkeypatch.setenv(f"GIT_CONFIG_{name}", value)
    with configure(repo, "hook.A=b.c.event reference-transaction", "hook.A=b.c.enabled true") as repository:
        env = hooks.switched_off(repository)
    assert [repo.git("config", key, env=env) for key in ("hook.A=b.c.enabled", "user.name")] == [
        "false",
        "Kept",
    ]


@pytest.fixture
def new_git(tmp_path, monkeypatch):
    """git 2.54 or later comes first on PATH."""
    installed = PROJECT / ".venv-tools/git/bin/git"
    program = installed if installed.exists() else need("git")
    version = subprocess.run([program, "--version"], capture_output=True, text=True).stdout
    if [int(number) for number in re.findall("[0-9]+", version)[:2]] < [2, 54]:
        unavailable("git is older than 2.54: see .ci/install/conda.sh")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/git").symlink_to(program)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)


@pytest.fixture
def tables(new_git, tmp_path):
    return project(Repo.create(tmp_path / "tables", "--ref-format=reftable"))


def test_a_revert_is_seen_where_refs_are_not_files(tables):
    tables.git("revert", "--no-commit", "HEAD")
    fails_cleanly(tables, "--allow-dirty", says="A git revert is in progress")


def test_a_cherry_pick_is_seen_where_refs_are_not_files(tables):
    assert "empty" in tables.run("git", "cherry-pick", "HEAD").text
    assert not (tables.path / ".git/CHERRY_PICK_HEAD").exists()
    fails_cleanly(tables, says="A git cherry-pick is in progress")


def test_a_release_is_aborted_made_and_undone_where_refs_are_not_files(tables):
    before = tables.state()
    Gate(tables, "reference-transaction", when="[ $1 = prepared ] && grep -q refs/tags/").kill()
    tables.semrel("bump", "--abort")
    assert tables.state() == before
    tables.semrel("bump")
    assert_released(tables)
    tables.semrel("undo")
    assert tables.state() == before


def configure_hook(repo, command, *events):
    repo.git("config", "hook.own.command", command)
    for event in events:
        repo.git("config", "--add", "hook.own.event", event)


def test_what_a_configured_hook_changed_is_rolled_back(new_git, repo):
    configure_hook(project(repo), "echo hook >notes.txt; echo refused; false", "pre-commit", "pre-push")
    fails_cleanly(repo, says="refused")


def test_a_configured_hook_cannot_stop_a_rollback(new_git, repo):
    """It lets the commit through, and from the tag on refuses every change to a ref."""
    refuse = "sh -c 'grep -q refs/tags/ && touch .git/refusing; test ! -e .git/refusing'"
    configure_hook(project(repo), refuse, "reference-transaction")
    fails_cleanly(repo, says="Everything was put back")


def test_a_series_of_picks_is_in_progress_between_two_of_them(repo):
    project(repo).commit({"notes.txt": "two\n"}).commit({"notes.txt": "three\n"})
    assert repo.run("git", "revert", "--no-edit", "HEAD~", "HEAD~2").code
    fails_cleanly(repo.commit({"notes.txt": "resolved\n"}), says="A git revert is in progress")
