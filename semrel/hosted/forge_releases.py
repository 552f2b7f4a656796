"""Gives pushed tags the releases that they lack on the forge."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from semrel import progress
from semrel.errors import InputError, ReleaseError, SemrelError
from semrel.forge.model import Forge, ForgeRelease, NewRelease
from semrel.forge.sites import Environment
from semrel.git import remotes
from semrel.git.repository import Repository
from semrel.hosted.forges import Connection, connect_to, require_site
from semrel.hosted.stored import is_semrels_tag, workspace_at
from semrel.hosted.texts import shortened, tagged_notes, where_the_rest_is
from semrel.plan.changelog import changelog_path
from semrel.plan.request import Request
from semrel.words import listed
from semrel.workspace.selection import select
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_LOOK_BACK = 5


class Published(NamedTuple):
    """What was done before `error`, if there is one."""

    releases: Sequence[ForgeRelease] = ()
    error: SemrelError | None = None

    def json(self) -> list[dict[str, str]]:
        return [release._asdict() for release in self.releases]

    def lines(self) -> list[str]:
        verbs = {"created": "Made the release", "published": "Published the draft of"}
        made = (release for release in self.releases if release.state in verbs)
        return [f"{verbs[release.state]} {release.tag}: {release.url}" for release in made]


def prepare(
    repository: Repository, request: Request, env: Environment | None = None
) -> Callable[[Collection[str]], Published]:
    """Finds the forge and its token before a release. Call the result with the tags that were pushed."""
    if not request.forge_release:
        return lambda _: Published()
    if not request.push:
        raise InputError("--forge-release needs the tags to be pushed.", "Add --push.")
    remote = repository.remote(repository.branch()) or "origin"
    site = require_site(repository, remote, env)
    if request.dry_run:
        return lambda _: Published()
    again = "Then run the same command, or the job, again. It makes the releases that are missing."
    if request.level != "auto":
        again = "To finish: semrel bump --push --forge-release, with no level. In CI, run the job again."
    return partial(publish, connect_to(site, env), repository, remote, request, again)


def publish(
    connection: Connection,
    repository: Repository,
    remote: str,
    request: Request,
    again: str,
    new: Collection[str],
) -> Published:
    """For the `new` tags, and for those that an earlier run did not get to. `again` says how to finish."""
    done: list[ForgeRelease] = []
    try:
        progress.step(f"Making releases on {connection.forge.name}")
        workspace = workspace_at(repository, repository.resolve("HEAD") or "HEAD", request)
        pushed = {name: commit for name, (_, commit) in remotes.listings(repository, remote)[0].tags.items()}
        chosen = select(workspace, request.packages, everything=request.everything)
        for unit in workspace.units:
            if unit in chosen or any(tag.name in new for tag in unit.tags):
                done.extend(_complete(connection, workspace, unit, new, pushed))
    except SemrelError as error:
        failure = ReleaseError(error.message, error.remedy)
        if new:
            failure.message += f"\n{listed(new)} {'is' if len(new) == 1 else 'are'} pushed, and will stay."
        failure.remedy = f"{error.remedy}\n{again}".strip()
        return Published(done, failure)
    return Published(done)


def _complete(
    connection: Connection, workspace: Workspace, unit: Unit, new: Collection[str], pushed: Mapping[str, str]
) -> Iterator[ForgeRelease]:
    site, forge = connection
    for tag, found in reversed(list(_due(forge, workspace, unit, new))):
        if found:
            yield found
            continue
        if pushed.get(tag.name) != tag.commit:  # GitHub would make the tag itself, on its default branch.
            raise ReleaseError(
                f"{tag.name} is not pushed, so it gets no release on {forge.name}.",
                "Push it: git push --atomic --follow-tags",
            )
        rest = where_the_rest_is(
            site, tag.name, {changelog_path(workspace, unit)}.intersection(workspace.files.paths)
        )
        notes = shortened(tagged_notes(workspace, tag.name), forge.max_notes, rest)
        latest = not _has_higher(unit, tag, pushed)
        yield forge.make_release(NewRelease(tag.name, notes, bool(tag.number.prerelease), latest))


def _due(
    forge: Forge, workspace: Workspace, unit: Unit, new: Collection[str]
) -> Iterator[tuple[Tag, ForgeRelease | None]]:
    """The last version's tags, and those of a short gap between it and an earlier release on the forge.

    Tags that people made are left alone, and so is the past of a project that has no releases there yet.
    """
    versions = [list(tags) for _, tags in groupby(reversed(_released(unit, new)), lambda tag: tag.number.key)]
    gap: list[tuple[Tag, ForgeRelease | None]] = []
    for age, tags in enumerate(versions[: _LOOK_BACK + 1]):
        ours = tags[0].name in new or is_semrels_tag(workspace.repository, tags[0].name)
        if not (ours or gap or (age == 0 and tags[0].commit == workspace.commit)):
            return
        found = [(tag, forge.find_release(tag.name)) for tag in tags]
        if age == 0 or tags[0].name in new:
            yield from found
        elif any(release for _, release in found):
            yield from gap + [(tag, None) for tag, release in found if ours and not release]
            return
        elif ours:
            gap += found
        else:
            return


def _released(unit: Unit, new: Collection[str]) -> list[Tag]:
    last = unit.last_tag
    return [
        tag
        for tag in unit.tags
        if tag.name in new or tag == last or (last and tag.reachable and tag.number.key <= last.number.key)
    ]


def _has_higher(unit: Unit, tag: Tag, pushed: Collection[str]) -> bool:
    """As a backport has. The remote's tags count too, since they may never have been fetched."""
    theirs = (unit.tag_scheme.read(name[len(tag.prefix) :]) for name in pushed if name.startswith(tag.prefix))
    numbers = [*(other.number for other in unit.tags), *filter(None, theirs)]
    return any(number.key > tag.number.key and not number.prerelease for number in numbers)
