"""Takes out of each log what a release has held, however it reached this branch."""

from collections.abc import Mapping, Sequence

from semrel.git.log import Commit, reached_from
from semrel.git.repository import Repository
from semrel.words import counted, listed
from semrel.workspace.commits import duplicates, released_copies, relisted
from semrel.workspace.commits.logs import Log
from semrel.workspace.commits.sides import Sides
from semrel.workspace.commits.sieve import Merges, Sieve, commits_of
from semrel.workspace.commits.territories import Territories
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def without_held(
    workspace: Workspace,
    tip: str,
    units: Sequence[Unit],
    logs: Mapping[int, Log],
    listing: Sequence[Commit],
    merges: Merges,
    territories: Territories,
) -> dict[int, Log]:
    """`logs` are by their units' positions, and were picked from `listing`."""
    repository = workspace.repository
    sieves = {at: Sieve(workspace, units[at], log, merges) for at, log in logs.items()}
    sides = _read_sides(repository, tip, listing, list(sieves.values()))
    for sieve in sieves.values():
        _drop_ancestors(sieve, sides)
    released_copies.drop(repository, sides, sieves, territories)
    relisted.drop(repository, listing, list(sieves.values()))
    for sieve in sieves.values():
        _drop_spent_merges(sieve, sides)
        _mention_lower_lines(sieve)
    duplicates.drop(repository, sides, list(sieves.values()), merges)
    return {at: sieve.result() for at, sieve in sieves.items()}


def _read_sides(
    repository: Repository, tip: str, listing: Sequence[Commit], sieves: Sequence[Sieve]
) -> Sides:
    """The listing, and the released commits back to where its branches left them."""
    tags = [tag for sieve in sieves for tag in sieve.releases]
    shas = {commit.sha for commit in listing}
    meeting = {parent for commit in listing for parent in commit.parents if parent not in shas}
    apart = {tag.commit for tag in tags if not tag.reachable}
    has_root = any(not commit.parents for commit in listing)
    is_whole = all(tag.commit in shas for tag in tags) if has_root else len(meeting) == 1 and not apart
    if is_whole or not (apart or any(sieve.wanted for sieve in sieves)):
        return Sides(tip, commits_of(tags), listing)
    return Sides.read(repository, tip, commits_of(tags), () if has_root else meeting | apart)


def _drop_ancestors(sieve: Sieve, sides: Sides) -> None:
    base = sieve.log.base
    if base is None or (base.reachable and len(sieve.releases) == 1):
        return
    own = set(sieve.commits)
    for sha in own:
        if sides.has(base.commit, sha):
            sieve.drop(sha, "", base)
    lower = sieve.releases[:-1]
    masks = reached_from([tag.commit for tag in lower], sides.parents) if lower else {}
    for sha in [sha for sha in sieve.commits if masks.get(sha)]:
        tag = lower[(masks[sha] & -masks[sha]).bit_length() - 1]
        sieve.drop(sha, f"it was released in {tag.name}", tag)


def _drop_spent_merges(sieve: Sieve, sides: Sides) -> None:
    """A merge's title speaks for what it brought. If all of that was released, so was the title."""
    for merge in reversed([commit for commit in sieve.commits.values() if len(commit.parents) > 1]):
        brought = sieve.merges.get(merge.sha) or merge.parents[1:]
        held = []
        for sha in brought:
            tags = (tag for tag in sieve.releases if sha not in sides.commits or sides.has(tag.commit, sha))
            if not (tag := sieve.dropped.get(sha) or next(tags, None)):
                break
            held.append(tag)
        else:
            if not all(sieve.outgrows(merge.sha, tag) for tag in held):
                sieve.drop(merge.sha, f"all that it merged was released in {held[0].name}", held[0])


def _mention_lower_lines(sieve: Sieve) -> None:
    """Users of the last release do not have what only a lower line released."""
    base = sieve.log.base
    lower = {
        sha: tag for sha, tag in sieve.dropped.items() if tag and tag is not base and sieve.changes_of(sha)
    }
    if base and lower and not any(sieve.changes_of(sha) for sha in sieve.commits):
        sieve.notices.append(
            f"{counted(len(lower), 'commit')} since {base.name} went out in "
            f"{listed({tag.name for tag in lower.values()})}, and will not count again. "
            "To release that on this line too, name a level."
        )
