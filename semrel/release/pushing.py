"""One atomic push of the branch and its new tags."""

import re
import shlex
from typing import NamedTuple

from semrel import progress
from semrel.errors import ReleaseError
from semrel.git.process import GitError
from semrel.git.repository import Repository
from semrel.release.plan import Plan


class Destination(NamedTuple):
    remote: str
    local: str
    branch: str


class PushError(ReleaseError):
    """The local release stands, and the remote has none of it. `behind` if the remote has moved on."""

    behind = False


def destination(repository: Repository) -> Destination:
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
    settings = f"branch.{branch.removeprefix('refs/heads/')}"
    tracks = (
        repository.config.get("push.default") in ("upstream", "tracking")
        and repository.config.get(f"{settings}.remote") == remote
    )
    return Destination(
        remote, branch, repository.config.get(f"{settings}.merge", branch) if tracks else branch
    )


def arguments(target: Destination, plan: Plan) -> list[str]:
    branch = target.local if target.local == target.branch else f"{target.local}:{target.branch}"
    tags = [f"refs/tags/{name}" for name in plan.tags] + [f"+refs/tags/{name}" for name in plan.floating]
    return ["push", "--atomic", "--no-follow-tags", "--", target.remote, branch, *tags]


def push(repository: Repository, target: Destination, plan: Plan) -> None:
    progress.step("Pushing")
    command = arguments(target, plan)
    finish = shlex.join(["git", *command])
    try:
        repository.git.run(*command, env={"LANGUAGE": "en"})  # The reason for a rejection is read below.
    except KeyboardInterrupt:
        raise PushError(
            "The push was interrupted. The release is made here.", f"Finish with:\n  {finish}"
        ) from None
    except GitError as error:
        said = "\n".join(line for line in error.output.split("\n") if not line.startswith("hint:"))
        failure = PushError(
            f"The release is made here, but the push failed, and {target.remote} got none of it.\n{said}"
        )
        failure.behind = bool(re.search(r"\((fetch first|non-fast-forward)\)", said))
        # A merge, since a rebase would leave the tags on a commit that is no longer on the branch.
        pull = shlex.join(["git", "pull", "--no-rebase", "--", target.remote, target.branch])
        failure.remedy = (
            f"Finish with:\n  {pull}\n  {finish}"
            if failure.behind
            else f"Mend the cause, then finish with:\n  {finish}"
        )
        raise failure from None
