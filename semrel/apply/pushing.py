"""One atomic push of the branch and its new tags."""

import re
import shlex
from collections.abc import Sequence
from typing import NamedTuple

from semrel import progress
from semrel.apply import interrupts
from semrel.errors import ReleaseError
from semrel.git.process import GitError, without_credentials
from semrel.git.repository import Repository
from semrel.git.writer import Writer

_WORKFLOWS = r"without `?workflows?`? (permission|scope)|`workflows` scope may be required"


class Destination(NamedTuple):
    """The branch `local` goes to `branch`. `address` is the remote's name, or a URL in its place."""

    address: str
    local: str
    branch: str

    @property
    def remote(self) -> str:
        """The address, fit to be shown."""
        return without_credentials(self.address)


class PushError(ReleaseError):
    """The local release stands, and was not pushed. `behind` if the remote has moved on."""

    behind = False
    needs_workflows = False  # GitHub wants a token that may write workflows.


def destination(repository: Repository) -> Destination:
    """Where `git push` would send the current branch."""
    branch = repository.branch()
    if branch is None:
        raise ReleaseError(
            "HEAD is detached, so there is no branch to push.", "Switch to a branch, or leave out --push."
        )
    remote = repository.remote(branch)
    if remote is None:
        raise ReleaseError(
            "There is no remote to push to.", "Add one (git remote add origin URL), or leave out --push."
        )
    config, name = repository.config, branch.removeprefix("refs/heads/")
    tracks = config.get(f"branch.{name}.remote") == remote
    upstream = config.get(f"branch.{name}.merge", branch) if tracks else branch
    habit = config.get("push.default", "simple")
    if habit == "simple" and upstream != branch:
        raise ReleaseError(
            f"{name} tracks a branch of another name, {upstream.removeprefix('refs/heads/')}.",
            "To push to that one: git config push.default upstream\n"
            f"To push to {name}: git config push.default current",
        )
    return Destination(remote, branch, upstream if habit in ("upstream", "tracking") else branch)


def push(repository: Repository, target: Destination, tags: Sequence[str], floating: Sequence[str]) -> None:
    progress.step("Pushing")
    finish = command(target, tags, floating)
    try:
        with interrupts.caught():
            # In English, because the reason for a rejection is read.
            Writer(repository).run(
                *_arguments(target.address, target, tags, floating), env={"LANGUAGE": "en"}
            )
    except KeyboardInterrupt:
        raise PushError(
            "The release is made here, but the push was interrupted.", f"Finish with:{finish}"
        ) from None
    except GitError as error:
        said = [line for line in error.output.split("\n") if not line.startswith("hint:")]
        failure = PushError(
            "\n".join([f"The release is made here, but the push to {target.remote} failed.", *said])
        )
        failure.behind = bool(re.search(r"\[rejected\].*\((fetch first|non-fast-forward)\)", error.output))
        failure.needs_workflows = bool(re.search(_WORKFLOWS, error.output))
        failure.remedy = _remedy(failure, target, finish)
        raise failure from None


def command(target: Destination, tags: Sequence[str], floating: Sequence[str]) -> str:
    """The push, as a line for a message."""
    return as_command(*_arguments(target.remote, target, tags, floating))


def _arguments(address: str, target: Destination, tags: Sequence[str], floating: Sequence[str]) -> list[str]:
    # Both sides are named, or git would look the other up in remote.NAME.push, which may say to force.
    refspecs = [
        f"{target.local}:{target.branch}",
        *(f"refs/tags/{name}:refs/tags/{name}" for name in tags),
        *(f"+refs/tags/{name}:refs/tags/{name}" for name in floating),
    ]
    return ["push", "--atomic", "--no-follow-tags", "--", address, *refspecs]


def _remedy(failure: PushError, target: Destination, finish: str) -> str:
    if re.search(r"\[rejected\].*\(already exists\)", failure.message):
        fetch = as_command("fetch", "--tags", "--force", "--", target.remote)
        return (
            f"It was released from elsewhere. Take this release back, and get that one:\n  semrel undo{fetch}"
        )
    if failure.behind:
        # A merge, since a rebase would leave the tags on a commit that is no longer on the branch.
        pull = as_command("pull", "--no-rebase", "--ff", "--no-edit", "--", target.remote, target.branch)
        return f"Finish with:{pull}{finish}"
    if "does not support --atomic" in failure.message:
        return f"Finish with:{finish.replace(' --atomic', '', 1)}"
    if failure.needs_workflows:
        return (
            "GitHub takes this push for a change to .github/workflows, which GITHUB_TOKEN may never make.\n"
            f"Use a token with the `workflows` permission or the `workflow` scope, then finish with:{finish}"
        )
    return f"Fix the cause, then finish with:{finish}\nOr take the release back with: semrel undo"


def as_command(*arguments: str) -> str:
    return f"\n  git {shlex.join(arguments)}"
