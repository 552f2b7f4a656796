"""Recognises a release that an earlier attempt made, so that none is made twice.

The request is planned again as that attempt saw the repository: at its commit, without the tags that came
after. If the remote has every tag of that plan, the work is done.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from semrel.errors import SemrelError
from semrel.git import fetching
from semrel.git.repository import Repository
from semrel.hosted.job import is_rerun, job_commit
from semrel.hosted.stored import workspace_at
from semrel.plan.plan import Plan, make_plan
from semrel.plan.request import Request
from semrel.workspace.workspace import Workspace


class Earlier(NamedTuple):
    workspace: Workspace
    plan: Plan
    commit: str


def own_email(repository: Repository) -> str:
    ident = repository.git.text("var", "GIT_COMMITTER_IDENT", accept=(0, 128))
    return ident.partition("<")[2].partition(">")[0]


def find_earlier(repository: Repository, request: Request, remote: fetching.Remote | None) -> Earlier | None:
    if remote is None or not request.commit:
        return None
    for start in _starts(repository):
        since = {
            tag.name: tag.commit
            for tag in fetching.tags_between(repository, start, remote.tip)
            if remote.tags.get(tag.name) == tag.commit
            and (tag.commit != start or _may_be_ours(repository, tag))
        }
        for hidden in _guesses(repository, request, start, since):
            # A wrong guess can leave a state that cannot be planned, such as `release` with no candidate.
            with suppress(SemrelError):
                then = workspace_at(repository, start, request, hidden)
                plan = make_plan(then, request)
                if plan.tags and hidden.issuperset(plan.tags):
                    return Earlier(then, plan, since[plan.tags[0]])
    return None


def _starts(repository: Repository) -> list[str]:
    """Where an earlier attempt may have begun. A checkout of `ref: main` is by now on or past its release."""
    head, named = repository.head, job_commit()
    if head is None:
        return []
    trigger = repository.resolve(named) if named and is_rerun() else None
    if not trigger or trigger == head or not repository.is_ancestor(trigger, head):
        return [head]
    return list(dict.fromkeys(filter(None, [head, repository.resolve(f"{head}^"), trigger])))


def _may_be_ours(repository: Repository, tag: fetching.TagObject) -> bool:
    """A release that writes no file tags the very commit that it began at, and so may anybody else."""
    return bool(tag.tagger) and (is_rerun() or tag.tagger == own_email(repository))


def _guesses(
    repository: Repository, request: Request, start: str, since: Mapping[str, str]
) -> Iterator[frozenset[str]]:
    """The tags that the attempt may not have seen: those above `start`, then also those on it, top down."""
    hidden = frozenset(name for name, commit in since.items() if commit != start)
    if hidden:
        yield hidden
    if not (on_start := since.keys() - hidden):
        return
    units = workspace_at(repository, repository.head or start, request).units
    stacks = [[tag.name for tag in unit.tags if tag.name in on_start] for unit in units]
    while highest := [stack.pop() for stack in stacks if stack]:
        hidden = hidden.union(highest)
        yield hidden
