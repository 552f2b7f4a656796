"""Recognises a release that an earlier attempt made, so that none is made twice.

The request is planned again as that attempt saw the repository: at its commit, without the tags that came
after. If the remote has every tag of that plan, the work is done.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from semrel.action.forecast import Forecast, forecast
from semrel.action.identity import own_email
from semrel.action.inputs import Event, Inputs
from semrel.errors import SemrelError
from semrel.git import fetching
from semrel.git.repository import Repository
from semrel.workspace.snapshots import Stored
from semrel.workspace.workspace import Workspace


class Earlier(NamedTuple):
    forecast: Forecast
    commit: str


def find_earlier(present: Workspace, inputs: Inputs, remote: fetching.Remote | None) -> Earlier | None:
    repository, request = present.repository, inputs.request
    if remote is None or not request.commit:
        return None
    for start in _starts(repository, inputs.event):
        since = {
            tag.name: tag.commit
            for tag in fetching.tags_between(repository, start, remote.tip)
            if remote.tags.get(tag.name) == tag.commit
            and (tag.commit != start or _may_be_ours(tag, inputs.event))
        }
        for hidden in _guesses(present, start, since):
            # A wrong guess can leave a state that cannot be planned, such as `release` with no candidate.
            with suppress(SemrelError):
                files = Stored(repository, repository.tree(start))
                apart = bool(request.packages)
                then = Workspace(repository, files, commit=start, without_tags=hidden, apart=apart)
                replay = forecast(then, request)
                if replay.plan.tags and hidden.issuperset(replay.plan.tags):
                    return Earlier(replay, since[replay.plan.tags[0]])
    return None


def _starts(repository: Repository, event: Event) -> list[str]:
    """Where an earlier attempt may have begun. A checkout of `ref: main` is by now on or past its release."""
    head = repository.head
    if head is None:
        return []
    trigger = repository.resolve(event.commit) if event.rerun and event.commit else None
    if trigger in (None, head) or not repository.is_ancestor(event.commit, head):
        return [head]
    return list(dict.fromkeys(filter(None, [head, repository.resolve(f"{head}^"), trigger])))


def _may_be_ours(tag: fetching.TagObject, event: Event) -> bool:
    """A release that writes no file tags the very commit that it began at, and so may anybody else."""
    return bool(tag.tagger) and (event.rerun or tag.tagger == own_email())


def _guesses(present: Workspace, start: str, since: Mapping[str, str]) -> Iterator[frozenset[str]]:
    """The tags that the attempt may not have seen: those above `start`, then also those on it, top down."""
    hidden = frozenset(name for name, commit in since.items() if commit != start)
    if hidden:
        yield hidden
    on_start = since.keys() - hidden
    stacks = [[tag.name for tag in unit.tags if tag.name in on_start] for unit in present.units]
    while highest := [stack.pop() for stack in stacks if stack]:
        hidden = hidden.union(highest)
        yield hidden
