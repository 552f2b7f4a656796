"""The base branch of a pull request, and pushes that go beside it."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from semrel import progress
from semrel.apply import pushing
from semrel.errors import ReleaseError
from semrel.git.process import GitError, without_credentials
from semrel.git.repository import Repository
from semrel.git.writer import Writer
from semrel.hosted.job import job_branch

_PREFIX = "semrel/"


class Base(NamedTuple):
    """`remote` is a remote's name, or a URL in its place. `name` is the branch there."""

    remote: str
    name: str

    @property
    def branch(self) -> str:
        """The pull request's branch."""
        return f"{_PREFIX}{self.name}"


class RacedError(ReleaseError):
    """Somebody else changed the ref since it was read."""


def find_base(repository: Repository) -> Base:
    if repository.head is None:
        raise ReleaseError("This repository has no commits yet.", "Commit your files and push them first.")
    branch = repository.branch() or job_branch(repository.head)
    if branch is None:
        raise ReleaseError(
            "HEAD is detached, so there is no branch for a pull request to go to.",
            "Switch to the branch that you release from. In CI, run semrel on a push to that branch.",
        )
    if (remote := repository.remote(branch)) is None:
        raise ReleaseError("There is no remote to push to.", "Add one: git remote add origin URL")
    if repository.branch():
        branch = pushing.destination(repository).branch
    name = branch.removeprefix("refs/heads/")
    if name.startswith(_PREFIX):
        base = name.removeprefix(_PREFIX)
        raise ReleaseError(f"{name} is the release pull request's own branch.", f"Run semrel on {base}.")
    return Base(remote, name)


def push(
    repository: Repository, remote: str, what: str, refspecs: Sequence[str], leases: Mapping[str, str | None]
) -> None:
    """All or nothing. `leases` are the refs to overwrite, each with the commit that it must still be at."""
    progress.step("Pushing")
    options = ["--no-follow-tags", "--recurse-submodules=no", *(["--atomic"] if len(refspecs) > 1 else [])]
    options += [f"--force-with-lease={ref}:{old or ''}" for ref, old in leases.items()]
    try:
        # In English, because the reason for a rejection is read.
        Writer(repository).run("push", *options, "--", remote, *refspecs, env={"LANGUAGE": "en"})
    except GitError as error:
        said = [line for line in error.output.split("\n") if not line.startswith("hint:")]
        message = "\n".join([f"The push of {what} to {without_credentials(remote)} failed.", *said])
        if blocking := re.search(r"'refs/heads/(\S+)' exists; cannot create", error.output):
            remedy = f"git cannot have both {what} and {blocking[1]}. Rename or delete {blocking[1]}."
            raise ReleaseError(message, remedy) from None
        if re.search(r"\((stale info|already exists|failed to update ref)\)|but expected", error.output):
            raise RacedError(message, "Somebody else pushed just now. Run semrel again.") from None
        raise ReleaseError(message, push_remedy(error.output, what)) from None


def push_remedy(said: str, what: str, more: str = "") -> str:
    if re.search(r"`workflows?` (permission|scope)", said):
        return (
            "GitHub wants the `workflows` permission for this push, since .github/workflows has changed.\n"
            "GITHUB_TOKEN cannot have it. Give actions/checkout a `token:` that may write workflows."
        )
    return (
        f"git's credentials must be allowed to push {what}, and no protection may forbid it.\n"
        "In GitHub Actions the job needs `permissions: contents: write`. "
        f"In GitLab CI it needs a token with `write_repository`.\n{more}"
    ).strip()
