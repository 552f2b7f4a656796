"""Completes a CI job's checkout, which often has one commit and no tags."""

from typing import NamedTuple

from semrel.errors import ReleaseError
from semrel.git import fetching
from semrel.git.process import GitError, without_credentials
from semrel.git.repository import Repository
from semrel.plan.request import Request
from semrel.workspace.opening import open_workspace
from semrel.workspace.selection import select

_FULL_CHECKOUT = (
    "Check out the whole history. In GitHub Actions, give actions/checkout:\n  with:\n    fetch-depth: 0"
)
_CREDENTIALS = "\n    persist-credentials: true"


class Fetched(NamedTuple):
    """`remote` is None if it was not read. `gap` then says why, where the checkout may lack something."""

    remote: fetching.Remote | None = None
    gap: str = ""
    remedy: str = _FULL_CHECKOUT

    @property
    def warnings(self) -> list[str]:
        risk = "The notes may be incomplete, and the tag may be taken."
        return [f"{risk} {self.gap}\n{self.remedy}"] if self.gap else []


def complete(repository: Repository, *, fetch: bool = True) -> Fetched:
    branch = repository.branch()
    remote = repository.remote(branch)
    if remote is None or not fetch:
        reason = "there is no remote to fetch from" if fetch else "fetching is switched off"
        return Fetched(gap=f"The checkout is shallow, and {reason}." if repository.shallow else "")
    try:
        return Fetched(fetching.fetch(repository, remote, branch))
    except GitError as error:
        if repository.shallow:
            return Fetched(gap=f"The checkout is shallow, and fetching the rest failed.\n{error.output}")
        if not repository.tags(None):
            gap = f"The checkout has no tags, and asking {without_credentials(remote)} for them failed."
            return Fetched(gap=f"{gap}\n{error.output}", remedy=_FULL_CHECKOUT + _CREDENTIALS)
        return Fetched()


def require_history(repository: Repository, request: Request, fetched: Fetched) -> None:
    """Refuse a version that the missing tags or commits could change."""
    if not fetched.gap:
        return
    workspace = open_workspace(repository, apart=bool(request.packages))
    units = select(workspace, request.packages, everything=request.everything)
    if request.level == "auto" or any(unit.source is None for unit in units):
        raise ReleaseError(f"The version depends on tags and history. {fetched.gap}", fetched.remedy)
