"""The number of git processes, as git's own trace counts them."""

import json

import pytest

from tests.support.faults import project, workspace
from tests.support.repo import Repo


def commands(repo, monkeypatch, *args):
    """Those that semrel starts itself."""
    trace = repo.path / ".git/trace"
    with monkeypatch.context() as patch:
        patch.setenv("GIT_TRACE2_EVENT", str(trace))
        repo.semrel(*args)
    events = [json.loads(line) for line in trace.read_text().splitlines()]
    names = [event["hierarchy"] for event in events if event["event"] == "cmd_name"]
    return sorted(name for name in names if "/" not in name and name != "version")


def grown(path, size):
    repo = workspace(Repo.create(path), size)
    for number in range(size):
        repo.commit({f"packages/p{number}/fix.js": ""}, "fix: mend")
        repo.git("tag", f"p{number}@0.{number}.0", "HEAD~2")
    for number in range(size):
        repo.replace(f"packages/p{number}/package.json", "{", "{ ")
    return repo


@pytest.mark.parametrize(
    "command", ["check", "status", "bump --all --changelog --floating-tags --allow-dirty"]
)
def test_it_does_not_grow_with_tags_packages_or_commits(tmp_path, monkeypatch, command):
    small, large = (
        commands(grown(tmp_path / str(size), size), monkeypatch, *command.split()) for size in (2, 20)
    )
    assert small
    assert small == large


def test_a_plain_bump_starts_few(repo, monkeypatch):
    assert 0 < len(commands(project(repo), monkeypatch, "bump")) <= 13
