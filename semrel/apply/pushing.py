"""One atomic push of the branch and its new tags."""

import re
import shlex
from typing import NamedTuple

from semrel import progress
from semrel.apply import interrupts
from semrel.errors import ReleaseError
from semrel.git.process import GitError, without_credentials
from semrel.git.repository import Repository
from semrel.git.writer import Writer
from semrel.plan.plan import Plan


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


def push(repository: Repository, target: Destination, plan: Plan) -> None:
    progress.step("Pushing")
    try:
        with interrupts.caught():
            # In English, because the reason for a rejection is read.
            Writer(repository).run(*_arguments(target.address, target, plan), env={"LANGUAGE": "en"})
    except KeyboardInterrupt:
        finish = _shown(*_arguments(target.remote, target, plan))
        raise PushError(
            "The release is made here, but the push was interrupted.", f"Finish with:{finish}"
        ) from None
    except GitError as error:
        said = [line for line in error.output.split("\n") if not line.startswith("hint:")]
        failure = PushError(
            "\n".join([f"The release is made here, but the push to {target.remote} failed.", *said])
        )
        failure.behind = bool(re.search(r"\[rejected\].*\((fetch first|non-fast-forward)\)", error.output))
        failure.remedy = _remedy(repository, target, plan, error.output, behind=failure.behind)
        raise failure from None


def _arguments(address: str, target: Destination, plan: Plan) -> list[str]:
    # Both sides are named, or git would look the other up in remote.NAME.push, which may say to force.
    refspecs = [
        f"{target.local}:{target.branch}",
        *(f"refs/tags/{name}:refs/tags/{name}" for name in plan.tags),
        *(f"+refs/tags/{name}:refs/tags/{name}" for name in plan.floating),
    ]
    return ["push", "--atomic", "--no-follow-tags", "--", address, *refspecs]


def _remedy(repository: Repository, target: Destination, plan: Plan, said: str, *, behind: bool) -> str:
    arguments = _arguments(target.remote, target, plan)
    if re.search(r"\[rejected\].*\(already exists\)", said):
        undo = _shown("tag", "--delete", *plan.tags) + _shown("reset", "--keep", repository.head or "HEAD")
        fetch = _shown("fetch", "--tags", "--force", "--", target.remote)
        return f"It was released from elsewhere. Take this release back, and get that one:{undo}{fetch}"
    if behind:
        # A merge, since a rebase would leave the tags on a commit that is no longer on the branch.
        pull = _shown("pull", "--no-rebase", "--ff", "--no-edit", "--", target.remote, target.branch)
        return f"Finish with:{pull}{_shown(*arguments)}"
    if "does not support --atomic" in said:
        return f"Finish with:{_shown(*(word for word in arguments if word != '--atomic'))}"
    return f"Mend the cause, then finish with:{_shown(*arguments)}"


def _shown(*arguments: str) -> str:
    return f"\n  git {shlex.join(arguments)}"
