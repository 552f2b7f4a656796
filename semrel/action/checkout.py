"""Completes the checkout, which by default has one commit and no tags."""

from typing import NamedTuple

from semrel.action.inputs import Inputs
from semrel.errors import InputError, ReleaseError
from semrel.git import fetching
from semrel.git.process import GitError
from semrel.git.repository import Repository
from semrel.workspace.selection import select
from semrel.workspace.workspace import Workspace

FULL_CHECKOUT = "Give actions/checkout:\n  with:\n    fetch-depth: 0"
_CREDENTIALS = "\n    persist-credentials: true"


class Fetched(NamedTuple):
    """`remote` is None if it was not read. `gap` then says why, where the checkout may lack something."""

    remote: fetching.Remote | None = None
    gap: str = ""
    remedy: str = FULL_CHECKOUT


def complete(inputs: Inputs) -> Fetched:
    """A Repository that was open before this is out of date after it."""
    with _opened(inputs) as repository:
        branch = repository.branch()
        remote = repository.remote(branch)
        if remote is None or not inputs.fetch:
            reason = "there is no remote to fetch from" if inputs.fetch else "the input `fetch` is false"
            return Fetched(gap=f"The checkout is shallow, and {reason}." if repository.shallow else "")
        try:
            return Fetched(fetching.fetch(repository, remote, branch))
        except GitError as error:
            if repository.shallow:
                return Fetched(gap=f"The checkout is shallow, and fetching the rest failed.\n{error.output}")
            if not repository.tags(None):
                gap = f"The checkout has no tags, and asking {remote} for them failed.\n{error.output}"
                return Fetched(gap=gap, remedy=FULL_CHECKOUT + _CREDENTIALS)
            return Fetched()


def require_history(workspace: Workspace, inputs: Inputs, fetched: Fetched) -> None:
    """Refuse a version that the missing tags or commits could change."""
    if not fetched.gap:
        return
    request = inputs.request
    units = select(workspace, request.packages, everything=request.everything)
    if request.level == "auto" or any(unit.source is None for unit in units):
        raise ReleaseError(f"The version depends on tags and history. {fetched.gap}", fetched.remedy)


def _opened(inputs: Inputs) -> Repository:
    try:
        return Repository(inputs.folder)
    except InputError as error:
        error.remedy = "Run actions/checkout before this step, with git installed on the runner."
        raise
