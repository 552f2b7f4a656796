"""From its shallow checkout with no tags, the Action comes to the same version or refusal as a terminal."""

import pytest

from tests.support.action import Hub
from tests.support.histories import branch, change, refusal, squash, start, switch, upcoming


@pytest.mark.parametrize("kind", ["manifest", "tags"])
def test_after_a_release_that_was_squashed_and_whose_branch_is_gone(repo, kind):
    change(branch(start(repo, kind), "release"), "feat: add paging")
    repo.semrel("bump")
    squash(switch(repo, "main"), "release", "feat: paging (#3)")
    change(repo, "fix: later")
    change(repo, "feature: add sorting")
    step = Hub(repo).run(command="bump")
    assert step.outputs["version"] == upcoming(repo) == "1.3.1"
    assert "paging" not in step.outputs["notes"]
    assert "1 commit looks meant to count" in step.log


@pytest.mark.parametrize("command", ["next", "bump"])
def test_where_a_written_version_is_too_small(repo, command):
    change(start(repo).replace("package.json", "1.2.3", "1.2.4").commit(), "feat!: drop callbacks")
    hub = Hub(repo)
    assert refusal(repo).removeprefix("error: ").partition("\n")[0] in hub.run(command=command, code=1).said(
        "error"
    )
    assert hub.remote.tags == ["v1.2.3"]
