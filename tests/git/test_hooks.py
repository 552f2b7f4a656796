"""Hooks in git's settings, and operations in progress."""

import pytest

from semrel.git import hooks
from semrel.git.repository import Repository
from tests.support.faults import fails_cleanly, project
from tests.support.repo import Repo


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


@pytest.mark.parametrize("operation", ["cherry-pick", "revert"])
def test_an_operation_is_seen_where_refs_are_not_files(repo, tmp_path, operation):
    if repo.run("git", "init", "-q", "--ref-format=reftable", tmp_path / "probe").code:
        pytest.skip("this git has no reftable")
    repo = project(Repo.create(tmp_path / "tables", "--ref-format=reftable"))
    repo.git("update-ref", f"{operation.upper().replace('-', '_')}_HEAD", "HEAD")
    fails_cleanly(repo, says=f"A git {operation} is in progress")


def test_a_series_of_picks_is_in_progress_between_two_of_them(repo):
    project(repo).commit({"notes.txt": "two\n"}).commit({"notes.txt": "three\n"})
    assert repo.run("git", "revert", "--no-edit", "HEAD~", "HEAD~2").code
    fails_cleanly(repo.commit({"notes.txt": "resolved\n"}), says="A git revert is in progress")
