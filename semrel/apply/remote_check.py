"""Before a release that is to be pushed: would the remote take it, and which earlier tags does it lack?"""

import shlex
from collections.abc import Sequence
from typing import NamedTuple

from semrel import progress
from semrel.apply.pushing import Destination, as_command
from semrel.errors import ReleaseError
from semrel.git import remotes
from semrel.git.process import GitError
from semrel.git.remotes import Listing
from semrel.git.repository import Repository
from semrel.plan.plan import Plan
from semrel.plan.release import Release
from semrel.words import listed
from semrel.workspace.tags.index import Tag
from semrel.workspace.workspace import Workspace

_NAMED_IN_A_COMMAND = 10


class RemoteAheadError(ReleaseError):
    """The remote has what this clone lacks: commits on the branch if `behind`, else a release's tag."""

    behind = False


class Unpushed(NamedTuple):
    """Earlier release tags that the remote lacks.

    Those whose commits it lacks too `go_along`. The `others` may have been deleted there on purpose.
    """

    go_along: Sequence[str] = ()
    others: Sequence[str] = ()


def look(workspace: Workspace, target: Destination, plan: Plan) -> Unpushed:
    repository = workspace.repository
    listings = _listings(repository, target)
    for listing in listings if plan.releases else ():
        _require_not_behind(repository, target, listing)
        for release in plan.releases if plan.makes_tags else ():
            _require_not_released(workspace, target, listing, release)
    if not plan.makes_tags:
        return Unpushed()
    earlier = {tag.name: tag for unit in workspace.units for tag in unit.tags if tag.reachable}
    lacked = [tag for tag in earlier.values() if any(tag.name not in one.tags for one in listings)]
    along = _on_new_commits(repository, listings, lacked) if lacked else []
    return Unpushed(along, sorted({tag.name for tag in lacked} - {*along}))


def about_others(target: Destination, names: Sequence[str]) -> str:
    refs = [f"refs/tags/{name}" for name in names] if len(names) <= _NAMED_IN_A_COMMAND else ["--tags"]
    command = shlex.join(["git", "push", target.remote, *refs])
    tags, them = ("tags", "them") if len(names) > 1 else ("tag", "it")
    return f"{target.remote} lacks the earlier release {tags} {listed(names)}. To push {them}: {command}"


def _listings(repository: Repository, target: Destination) -> list[Listing]:
    progress.step(f"Asking {target.remote}")
    try:
        return remotes.listings(repository, target.address)
    except GitError as error:
        raise ReleaseError(
            f"The remote {target.remote} could not be read.",
            f"{error.output or error.message}\nFix that, or release without --push and push later.",
        ) from None


def _require_not_behind(repository: Repository, target: Destination, listing: Listing) -> None:
    tip = listing.branches.get(target.branch)
    if tip and not _is_in_history(repository, tip):
        local, branch = (name.removeprefix("refs/heads/") for name in (target.local, target.branch))
        pull = as_command("pull", "--no-rebase", "--ff", "--no-edit", "--", target.remote, branch)
        error = RemoteAheadError(
            f"{local} is behind {target.remote}, whose {branch} is at {tip[:7]}.",
            f"Get its commits, then release again:{pull}",
        )
        error.behind = True
        raise error


def _require_not_released(
    workspace: Workspace, target: Destination, listing: Listing, release: Release
) -> None:
    """A release that was not fetched counts if it has this version, or is a newer one of this branch."""
    unit, repository = release.bump.unit, workspace.repository
    prefixes = {series.prefix for series in unit.series}
    prefixes.update(one.prefix for one in map(workspace.tag_index.series_of, release.tags.values()) if one)
    wanted, fetched = unit.scheme.parse(release.version).key, {ref.name for ref in workspace.refs}
    for name, (_, commit) in listing.tags.items():
        if name in fetched or name in release.floating:
            continue
        versions = (name.removeprefix(prefix) for prefix in prefixes if name.startswith(prefix))
        number = next(filter(None, map(unit.tag_scheme.read, versions)), None)
        number = None if workspace.tag_index.ignores(name) else number
        taken = name in release.tags.values() or (number and number.key == wanted)
        newer = number and (unit.last_tag is None or unit.last_tag.number.key < number.key)
        if taken or (newer and _is_in_history(repository, commit)):
            fault = "already exists on" if taken else "is a newer release than this clone knows of, on"
            fetch = as_command("fetch", "--tags", "--force", "--", target.remote)
            raise RemoteAheadError(
                f"The tag {name} {fault} {target.remote}, at {commit[:7]}.",
                f"Get its tags, then see what is left to release:{fetch}",
            )


def _is_in_history(repository: Repository, sha: str) -> bool:
    return bool(repository.resolve(sha)) and repository.is_ancestor(sha, "HEAD")


def _on_new_commits(repository: Repository, listings: Sequence[Listing], tags: Sequence[Tag]) -> list[str]:
    new = [remotes.commits_lacking(repository, listing, "HEAD") for listing in listings]
    return [tag.name for tag in tags if all(tag.commit in commits for commits in new)]
