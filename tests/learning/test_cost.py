"""Learning starts the same git processes in any repository, and only a release pays for it."""

import json

import pytest

from tests.support.releases import changed, released
from tests.support.repo import Repo


def commands(repo, *arguments):
    """Those that git's own trace shows."""
    trace = repo.path / ".git/trace"
    result = repo.run(*arguments, env={"GIT_TRACE2_EVENT": str(trace)})
    assert result.code == 0, result.text
    events = [json.loads(line) for line in trace.read_text().splitlines()]
    trace.unlink()
    return sorted(event["hierarchy"] for event in events if event["event"] == "cmd_name")


@pytest.mark.slow
def test_git_processes_do_not_grow_with_releases_or_learned_files(tmp_path):
    found = []
    for size in (2, 20):
        files = {f"docs/{number}.md": "app <V>\n" for number in range(size)}
        repo = released(Repo.create(tmp_path / str(size)), files, [f"1.{minor}.0" for minor in range(size)])
        found.append(commands(repo, "semrel", "bump"))
        assert len(changed(repo)) == size + 1
    assert found[0] == found[1]
    assert {"grep", "diff-tree"} <= set(found[0])


@pytest.mark.parametrize("command", ["semrel-hook", "semrel next"])
def test_the_hook_and_next_read_no_past_trees(repo, command):
    """They answer as before when the files and folders of past releases are gone."""
    released(repo, {"docs/use.md": "app <V>\n"})
    for name in ("v1.1.2:docs/use.md", "v1.1.2:docs", "v1.0.4:docs/use.md", "v1.0.4:docs"):
        sha = repo.git("rev-parse", name)
        repo.write({f".git/objects/{sha[:2]}/{sha[2:]}": None})
    assert {"grep", "diff-tree", "ls-tree"}.isdisjoint(commands(repo, *command.split()))
    assert repo.semrel("bump", "--dry-run", code=None).code
