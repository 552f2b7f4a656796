"""Keeps one of the unreleased commits that make the same change on two branches."""

from collections.abc import Sequence

from semrel.git.log import built_on
from semrel.git.repository import Repository, UnfetchedError
from semrel.workspace.commits.copies import find_copies, title_of
from semrel.workspace.commits.sides import Sides
from semrel.workspace.commits.sieve import Merges, Sieve, reverted_by
from semrel.workspace.commits.squashes import read_squash


def drop(repository: Repository, sides: Sides, sieves: Sequence[Sieve], merges: Merges) -> None:
    branch = {sha: merge for merge, shas in merges.items() for sha in shas}
    reverts = {sieve: reverted_by(sieve.commits.values()) for sieve in sieves}
    wanted = {sieve: sieve.wanted | (reverts[sieve].keys() & sieve.commits) for sieve in sieves}
    compared = {sha for shas in wanted.values() if len(set(map(branch.get, shas))) > 1 for sha in shas}
    try:
        groups = find_copies(repository, [c for c in sides.commits.values() if c.sha in compared], compared)
    except UnfetchedError as gap:  # The version is the same either way.
        groups = {}
        for sieve in sieves:
            sieve.notices.append(f"{gap.message} The notes may list a change twice. {gap.remedy}")
    for sieve in sieves:
        members: dict[str, list[str]] = {}
        for sha in (sha for sha in reversed(sieve.commits) if sha in groups and sha in wanted[sieve]):
            members.setdefault(groups[sha], []).append(sha)
        twins = [shas for shas in members.values() if len(set(map(branch.get, shas))) > 1]
        _drop_undone(sieve, sides, twins, reverts[sieve])
        for shas in twins:
            standing = [sha for sha in shas if sha not in reverts[sieve] and sha in sieve.commits]
            kept = max(standing, key=lambda sha: (sieve.rank(sha), sha not in branch), default="")
            for sha in (sha for sha in standing if branch.get(sha) != branch.get(kept)):
                sieve.drop(sha, f"{kept[:7]} is the same change")
        _drop_bullets(sieve, branch)


def _drop_undone(sieve: Sieve, sides: Sides, twins: Sequence[Sequence[str]], reverts: dict[str, str]) -> None:
    """A revert of one copy undoes the others that it follows too."""
    undone = [
        (sha, reverts[one]) for shas in twins for one in shas if one in reverts for sha in shas if sha != one
    ]
    masks = built_on([sha for sha, _ in undone], sides.parents) if undone else {}
    for bit, (sha, revert) in enumerate(undone):
        if masks[revert] >> bit & 1 and sha not in reverts:
            sieve.drop(sha, f"{revert[:7]} reverts a copy of it")


def _drop_bullets(sieve: Sieve, branch: dict[str, str]) -> None:
    """A branch may be squashed, and merged as well."""
    squashed = {change.sha for change in sieve.log.changes if change.from_bullet}
    if not (squashed and branch):
        return
    merged = {title_of(commit.message): sha for sha, commit in sieve.commits.items() if sieve.changes_of(sha)}
    for sha in squashed.intersection(sieve.commits):
        squash = read_squash(sieve.commits[sha])
        others = [merged.get(title) for title, _ in squash.bullets if title in merged]
        twins = {other for other in others if other and branch.get(other) != branch.get(sha)}
        if len(twins) == len(sieve.changes_of(sha)) and max(map(sieve.rank, twins)) >= sieve.rank(sha):
            sieve.drop(sha, "the commits that it lists were merged too")
