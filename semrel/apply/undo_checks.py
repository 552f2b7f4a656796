"""Finds the release that `semrel undo` may take back, or says why there is none."""

import shlex
from collections.abc import Collection, Mapping, Sequence

from semrel import progress
from semrel.apply import finished, undoing
from semrel.apply.journal import Journal
from semrel.errors import ReleaseError
from semrel.git import commits, refs, remotes
from semrel.git.process import GitError, without_credentials
from semrel.git.repository import Repository
from semrel.words import listed
from semrel.workspace.opening import open_workspace

_LARGEST_MANIFEST = 1 << 22
Tags = Mapping[str, tuple[str, str]]  # Each with its own object and its commit.


def last_release(repository: Repository, *, offline: bool) -> Journal:
    record = undoing.at_head(repository)
    if record is None:
        raise _why_none(repository, offline=offline)
    _require_unpushed(repository, undoing.standing_tags(repository, record), record.commits, offline=offline)
    if (
        record.commits
        and record.branch not in (None, repository.branch())
        and repository.resolve(record.branch)
    ):
        name = record.branch.removeprefix("refs/heads/")
        raise ReleaseError(f"The release was made on {name}.", f"Run: git switch {shlex.quote(name)}")
    tags = refs.tag_objects(repository).items()
    on_it = {ref.removeprefix("refs/tags/") for ref, (_, commit) in tags if commit in record.commits}
    if others := sorted(on_it - record.tags.keys()):
        raise ReleaseError(
            f"The release's commit also has the tag {listed(others)}, which the release did not make.",
            f"Move or delete it first: {shlex.join(['git', 'tag', '--delete', *others])}",
        )
    return record._replace(branch=repository.branch())


def _why_none(repository: Repository, *, offline: bool) -> ReleaseError:
    tags = _last_tags(repository)
    if not tags:
        return ReleaseError("There is no release to undo.")
    if written := _written_but_uncommitted(repository):
        return ReleaseError(
            f"The version in {listed(written)} is not committed, so there is no release to undo.",
            "After --no-commit, put the files back with git. To see them: git diff HEAD",
        )
    _require_unpushed(repository, tags, (), offline=offline)
    commit, names = next(iter(tags.values()))[1], _named(tags)
    if repository.head and not repository.is_ancestor(commit, repository.head):
        return ReleaseError(
            f"The last release, {names}, is on {commit[:7]}, which an amend or a reset has left behind.",
            f"To take its tag back: {shlex.join(['git', 'tag', '--delete', *tags])}\n"
            "If HEAD still has the new version, semrel bump then tags that.",
        )
    if commit != repository.head:
        return ReleaseError(
            f"The last release, {names}, is on {commit[:7]}, and HEAD has moved since.",
            "Only a release that is HEAD can be undone. Take the later commits off first, or go forward "
            "with a fix and: semrel bump patch",
        )
    return ReleaseError(
        f"This checkout has no record of making {names}, so semrel cannot tell what belongs to it.",
        f"To take it back yourself: {shlex.join(['git', 'tag', '--delete', *tags])}\n"
        "Then, if HEAD is only the release's commit: git reset --keep HEAD~",
    )


def _written_but_uncommitted(repository: Repository) -> list[str]:
    """The manifests whose version is ahead of the last tag in the work tree alone, as after --no-commit."""
    changed = repository.changed_files()
    return [
        place.path
        for unit in (open_workspace(repository).units if changed else ())
        for place in (package.source for package in unit.packages)
        if place and place.path in changed and unit.last_tag
        if unit.number and unit.number.key > unit.last_tag.number.key
        if place.version.encode() not in (repository.read(f"HEAD:{place.path}", _LARGEST_MANIFEST) or b"")
    ]


def _last_tags(repository: Repository) -> Tags:
    """Those of the branch's newest release, or of one made here that HEAD has left, as an amend does."""
    last = {tag.name: tag.commit for unit in open_workspace(repository).units if (tag := unit.last_tag)}
    newest = repository.git.text("rev-list", "-1", "--date-order", *last.values(), "--") if last else None
    for record in finished.newest_first(repository):
        if record.branch == repository.branch() and (tags := undoing.standing_tags(repository, record)):
            if not newest or repository.is_ancestor(newest, [record.head, *record.commits][-1]):
                return tags
            break
    objects = refs.tag_objects(repository)
    return {name: objects[f"refs/tags/{name}"] for name, commit in last.items() if commit == newest}


def _named(tags: Tags) -> str:
    """Floating tags, which have no object of their own, are named only if there are no others."""
    return listed([name for name, (own, commit) in tags.items() if own != commit] or tags)


def _require_unpushed(repository: Repository, tags: Tags, made: Sequence[str], *, offline: bool) -> None:
    """Only the remote knows of a pushed tag, since git keeps no track of those."""
    if made and commits.is_pushed(repository, made[0]):
        raise _pushed(tags, made, "")
    for address in () if offline else _addresses(repository):
        shown = without_credentials(address)
        progress.step(f"Asking {shown}")
        try:
            listings = remotes.listings(repository, address)
        except GitError as error:
            raise ReleaseError(
                f"The remote {shown} could not be asked whether it has {_named(tags) or 'the release'}.",
                f"{error.output or error.message}\nIf you know that it was not pushed: semrel undo --offline",
            ) from None
        for listing in listings:
            has_tag = any(listing.tags.get(name) == tag for name, tag in tags.items())
            has_commit = any(commit in made for _, commit in listing.tags.values()) or (
                made and made[0] not in remotes.commits_lacking(repository, listing, made[0])
            )
            if has_tag or has_commit:
                raise _pushed(tags, made, f" to {shown}")


def _addresses(repository: Repository) -> Collection[str]:
    """A branch may push to a URL that is no remote."""
    return dict.fromkeys(filter(None, [repository.remote(repository.branch()), *remotes.names(repository)]))


def _pushed(tags: Tags, made: Sequence[str], where: str) -> ReleaseError:
    return ReleaseError(
        f"The release {_named(tags) or made[0][:7]} has been pushed{where}, so others may have it already.",
        "Go forward instead: commit a fix, or git revert the faulty commit, then: semrel bump patch --push",
    )
