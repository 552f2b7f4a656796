"""Finds the releases that a branch has in full, though it does not reach their tags."""

from collections.abc import Sequence

from semrel.git import diffs
from semrel.git.log import Commit
from semrel.git.repository import Repository
from semrel.workspace.commits import squashes
from semrel.workspace.commits.sides import Likeness, Sides, compare, find_carriers
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_MOST_COMMITS = 2000  # A release with more of its own is another line's.
_RELEASE_COMMITS = 2
_SUSPECTS = 3
_SQUASHED_SHARE = 0.9  # Of a release's lines. A backport may well have half of them.


def releases_here(repository: Repository, tip: str, tags: Sequence[Tag]) -> dict[str, str]:
    """By the names of those tags, how the branch came to have them."""
    commits = list({tag.commit for tag in tags})
    sides = Sides.read(repository, tip, commits, [tip, *commits])
    found, unsure = {}, {}
    for tag in tags:
        own = [commit for commit in sides.only_in(tag.commit) if len(commit.parents) < 2]
        if not _beyond_release_commits(own, tag):
            found[tag.name] = "this branch has all of its changes"
        elif twin := sides.same_files(tag.commit):
            found[tag.name] = f"{twin.sha[:7]} on this branch has the same files"
        elif len(own) <= _MOST_COMMITS and sides.split([tag.commit])[0]:
            unsure[tag] = own
    if not unsure:
        return found
    here = {c.sha: c for tag in unsure for c in sides.split([tag.commit])[0] if len(c.parents) < 2}
    likeness = compare(repository, sides, {commit.sha for own in unsure.values() for commit in own}, here)
    if likeness.gap and not likeness.changed:
        raise likeness.gap
    missing = {tag: _unmatched(own, sides.split([tag.commit])[0], likeness) for tag, own in unsure.items()}
    squashed = [tag.commit for tag, own in missing.items() if _beyond_release_commits(own, tag)]
    carriers = find_carriers(repository, sides, squashed, likeness, _SQUASHED_SHARE)
    forks = {commit: fork for commit in squashed if (fork := sides.fork(commit))}
    beyond = dict(zip(forks, diffs.file_changes(repository, list(forks.items())), strict=True))
    for tag in unsure:
        if tag.commit not in squashed:
            found[tag.name] = "this branch has a copy of each of its commits"
        elif beyond.get(tag.commit) == ():
            found[tag.name] = f"{forks[tag.commit][:7]} on this branch has the same files"
        elif tag.commit in carriers:
            found[tag.name] = f"it was squashed into {carriers[tag.commit][0][0].sha[:7]}"
    return found


def previous_release(workspace: Workspace, unit: Unit, tag: Tag) -> Tag | None:
    """The release that a past one followed: a stable one, for a stable release. `reachable` is from `tag`."""
    repository = workspace.repository
    before = {ref.name for ref in repository.tags(tag.commit) if ref.reachable}
    apart: list[Tag] = []
    reached = None
    for other in reversed(unit.tags):
        if other.number.key < tag.number.key and (tag.number.prerelease or not other.number.prerelease):
            if other.name in before:
                reached = other._replace(reachable=True)
                break
            apart.append(other._replace(reachable=False))
    before_it = workspace.past.version(unit.source, f"{tag.commit}^") if unit.source and apart else None
    if written := unit.scheme.read(before_it or ""):  # As when it was released, the manifest decides.
        return next((other for other in apart if other.number.key <= written.key), reached)
    apart = apart[:_SUSPECTS]
    here = releases_here(repository, tag.commit, apart) if apart and not repository.shallow else {}
    return next((other for other in apart if other.name in here), reached)


def _beyond_release_commits(commits: Sequence[Commit], tag: Tag) -> bool:
    named = all(tag.number.text in commit.message.partition("\n")[0] for commit in commits)
    return len(commits) > _RELEASE_COMMITS or not named


def _unmatched(own: Sequence[Commit], here: Sequence[Commit], likeness: Likeness) -> list[Commit]:
    singles = [commit for commit in here if commit.sha in likeness.changed]
    copied = {likeness.groups.get(commit.sha, commit.sha) for commit in singles}
    listed = {original.sha for _, original in squashes.listed_in(singles, own, likeness.changed)}
    return [c for c in own if c.sha not in listed and likeness.groups.get(c.sha) not in copied]
