"""Drops the commits whose change a release held under another id: copied, or squashed."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from semrel.git.log import Commit, built_on, cut_commits, reached_from
from semrel.git.repository import Repository
from semrel.notes.commits import largest
from semrel.workspace.commits import squashes
from semrel.workspace.commits.history import ShallowError
from semrel.workspace.commits.sides import Likeness, Sides, compare, find_carriers
from semrel.workspace.commits.sieve import RANKS, Sieve, commits_of, reverted_by
from semrel.workspace.commits.territories import Territories
from semrel.workspace.tags.index import Tag

_SQUASHED_SHARE = 0.5  # Of a release's lines. The rest may have met conflicts.


class _Rivals(NamedTuple):
    """Unreleased and released commits that were made side by side. The masks have a bit for each fork."""

    fresh: list[Commit]
    released: list[Commit]
    above: Mapping[str, int]
    below: Mapping[str, int]

    def are_apart(self, fresh: Commit, released: Commit) -> bool:
        """A commit that follows its twin makes the change anew, as after a revert."""
        return not self.above[fresh.sha] & self.below.get(released.sha, 0)


def drop(repository: Repository, sides: Sides, sieves: Mapping[int, Sieve], territories: Territories) -> None:
    rivals = {at: found for at, sieve in sieves.items() if (found := _rivals(sieve, sides))}
    if not rivals:
        return
    cut = cut_commits(repository)
    for at, found in rivals.items():
        if any(commit.sha in cut for commit in found.released):
            raise ShallowError(sieves[at].unit)
    compared = {commit.sha for found in rivals.values() for commit in (*found.fresh, *found.released)}
    wanted = compared & {sha for at in rivals for sha in sieves[at].wanted}
    likeness = compare(repository, sides, wanted, compared)
    bases = {at: base for at in rivals if (base := sieves[at].log.base) and not base.reachable}
    twins = {commit: twin for commit in commits_of(bases.values()) if (twin := sides.same_files(commit))}
    unmatched = [commit for commit in commits_of(bases.values()) if commit not in twins]
    if unmatched and likeness.gap and not likeness.changed:
        raise likeness.gap
    carriers = find_carriers(repository, sides, unmatched, likeness, _SQUASHED_SHARE)
    for at, found in rivals.items():
        sieve, base = sieves[at], bases.get(at)
        if base and base.commit in twins:
            _drop_up_to(sieve, sides, twins[base.commit], base)
        _drop_copies(sieve, sides, found, likeness)
        _drop_squashed(sieve, sides, found, likeness)
        carrying = carriers.get(base.commit, []) if base else []
        _trim_squashes(sieve, sides, found, likeness, carrying)
        if base and base.commit not in twins and not carrying:
            _find_lacking(sieve, sides, found, likeness, territories, at)
        if likeness.gap:
            sieve.notices.append(
                f"{likeness.gap.message} Only titles and dates were compared. {likeness.gap.remedy}"
            )


def _rivals(sieve: Sieve, sides: Sides) -> _Rivals | None:
    releases = commits_of(sieve.releases)
    if all(sides.follows(sha, release) for sha in sieve.wanted for release in releases):
        return None
    fresh, released = sides.split(releases)
    shas = {commit.sha for commit in fresh}
    forks = list({parent for commit in fresh for parent in commit.parents if parent not in shas})
    above = built_on(forks, {commit.sha: commit.parents for commit in fresh})
    below = reached_from(forks, {commit.sha: commit.parents for commit in released})
    fresh = [
        commit for commit in fresh if not all(sides.follows(commit.sha, release) for release in releases)
    ]
    masks = {above[commit.sha] for commit in fresh}
    undone = reverted_by(released)
    standing = [commit for commit in released if commit.sha not in undone or undone[commit.sha] in undone]
    apart = {mask: any(not mask & other for other in masks) for mask in {0, *below.values()}}
    return _Rivals(fresh, [commit for commit in standing if apart[below.get(commit.sha, 0)]], above, below)


def _holder(sieve: Sieve, sides: Sides, commit: Commit) -> Tag:
    """The last release if it has the commit, else the lowest that does."""
    return next(tag for tag in (sieve.releases[-1], *sieve.releases) if sides.has(tag.commit, commit.sha))


def _drop_up_to(sieve: Sieve, sides: Sides, twin: Commit, base: Tag) -> None:
    for sha in reached_from([twin.sha], sides.parents):
        sieve.dropped.pop(sha, None)  # A lower release may have it too.
        sieve.drop(sha, f"{twin.sha[:7]} has the very files of {base.name}", base)


def _drop_copies(sieve: Sieve, sides: Sides, rivals: _Rivals, likeness: Likeness) -> None:
    released: dict[str, dict[int, Commit]] = {}
    for commit in (commit for commit in rivals.released if commit.sha in likeness.groups):
        released.setdefault(likeness.groups[commit.sha], {})[rivals.below.get(commit.sha, 0)] = commit
    for commit in rivals.fresh:
        twins = released.get(likeness.groups.get(commit.sha, ""), {}).values()
        if twin := next((twin for twin in twins if rivals.are_apart(commit, twin)), None):
            tag, queue = _holder(sieve, sides, twin), [commit.sha]
            for sha in queue:
                sieve.drop(sha, f"{tag.name} has the same change, as {twin.sha[:7]}", tag)
                queue += sieve.merges.get(sha, ())


def _drop_squashed(sieve: Sieve, sides: Sides, rivals: _Rivals, likeness: Likeness) -> None:
    """The commits of a branch that was squashed into a release, and merged after all."""
    fresh, released = _readable(rivals.fresh, likeness), _readable(rivals.released, likeness)
    runs = squashes.summed_up(released, fresh, likeness.changed)
    pairs = [(squash, commit) for squash, run in runs for commit in run]
    for squash, commit in [*pairs, *squashes.listed_in(released, fresh, likeness.changed)]:
        if rivals.are_apart(commit, squash):
            tag = _holder(sieve, sides, squash)
            sieve.drop(commit.sha, f"{tag.name} has it, squashed into {squash.sha[:7]}", tag)
    for squash, run in squashes.summed_up(fresh, released, likeness.changed):
        if rivals.are_apart(squash, run[-1]):
            tag = _holder(sieve, sides, run[0])
            sieve.drop(squash.sha, f"it is a squash of commits that {tag.name} has", tag)


def _trim_squashes(
    sieve: Sieve, sides: Sides, rivals: _Rivals, likeness: Likeness, carriers: Sequence[tuple[Commit, bool]]
) -> None:
    """A squash of released commits counts only for what else it has."""
    fresh, released = _readable(rivals.fresh, likeness), _readable(rivals.released, likeness)
    held: dict[str, tuple[Tag, set[str]]] = {}
    for squash, original in squashes.listed_in(fresh, released, likeness.changed):
        if rivals.are_apart(squash, original):
            titles = held.setdefault(squash.sha, (_holder(sieve, sides, original), set()))[1]
            titles.update(squashes.titles_in(original))
    for squash, part in squashes.containing(fresh, released, likeness.changed):
        # Where the part is as large a change as the squash claims to be, the title may be about it.
        size = RANKS[largest(sieve.read([part]).changes)] if sieve.rank(squash.sha) else 0
        if size and size >= sieve.rank(squash.sha) and rivals.are_apart(squash, part):
            held.setdefault(squash.sha, (_holder(sieve, sides, part), set()))[1].update(
                squashes.titles_in(part)
            )
    for commit, exactly in carriers:
        base = sieve.releases[-1]
        if exactly:
            sieve.drop(commit.sha, f"it is a squash of {base.name}", base)
        held[commit.sha] = (
            base,
            {title for own in sides.only_in(base.commit) for title in squashes.titles_in(own)},
        )
    side = {commit.sha for commit in released}
    carried = [tag for tag in sieve.unit.tags if tag.commit in side] if held else []
    for sha, (tag, titles) in held.items():
        if sha in sieve.commits:
            _trim(sieve, sieve.commits[sha], tag, titles, [tag, *carried])


def _trim(sieve: Sieve, commit: Commit, tag: Tag, titles: set[str], releases: Sequence[Tag]) -> None:
    """`releases` are all those that the squash may have brought."""
    whole = squashes.read_squash(commit)
    inner = whole.titles_above(titles)
    sieve.doubtful += sieve.read(
        [commit._replace(message=whole._replace(bullets=inner).untitled.message)]
    ).changes
    rest = whole.without({*titles, *(title for title, _ in inner)})
    is_all_held = not rest.bullets and (whole.bullets or whole.title in titles)
    if is_all_held:
        sieve.drop(commit.sha, f"it is a squash of commits that {tag.name} has", tag)
        return
    title = sieve.read([commit._replace(message=rest._replace(bullets=[]).message)]).changes
    if title and whole.title not in titles and all(sieve.outgrows(commit.sha, one) for one in releases):
        sieve.reword(commit.sha, rest, f"{tag.name} has some of its commits")
        return
    if whole.title not in titles:
        sieve.doubtful += title
    sieve.reword(commit.sha, rest.untitled, f"{tag.name} has some of what was squashed into it")


def _find_lacking(
    sieve: Sieve, sides: Sides, rivals: _Rivals, likeness: Likeness, territories: Territories, at: int
) -> None:
    """Where the manifest has a release's version: that release's changes to files that are untouched here."""
    base, number = sieve.releases[-1], sieve.unit.number
    if not (sieve.unit.source and number and number.key == base.number.key):
        return
    here = {change.path for commit in rivals.fresh for change in likeness.changed.get(commit.sha, ())}
    own = [
        commit._replace(paths=tuple(change.path for change in likeness.changed[commit.sha]))
        for commit in _readable(sides.only_in(base.commit), likeness)
    ]
    absent = {c.sha for c in own if c.paths and here.isdisjoint(c.paths) and at in territories.by(c)}
    sieve.lacking += [change for change in sieve.read(own).changes if change.sha in absent]


def _readable(commits: Sequence[Commit], likeness: Likeness) -> list[Commit]:
    return [commit for commit in commits if commit.sha in likeness.changed]
