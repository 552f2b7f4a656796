"""One unit's release, with the tags that it gets."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.ecosystems import folders
from semrel.ecosystems.model import NewRelease, Package, Place
from semrel.plan import tagging
from semrel.plan.dependents import Raise
from semrel.plan.levels import Bump
from semrel.plan.request import Request
from semrel.plan.tag_style import ByPackage, TagStyle
from semrel.workspace.workspace import Workspace

_EARLIER = 3


class Release(NamedTuple):
    """One unit's release. `tags` has each new tag by the package that it stands for."""

    bump: Bump
    version: str
    tags: ByPackage
    floating: Sequence[str]
    raises: Sequence[Raise]  # Of its own ranges.
    tag_reason: str = ""
    staying: Mapping[Package, Decision] = {}  # Members that keep their versions.

    def tag_decisions(self) -> list[Decision]:
        unit, floats = self.bump.unit, "it is the highest stable release of that line"
        return [
            *(unit.decided("tag", tag, "made", self.tag_reason, "tag-format") for tag in self.tags.values()),
            *(unit.decided("tag", tag, "moved", floats, "floating-tags") for tag in self.floating),
        ]


def new_release(workspace: Workspace, release: Release) -> NewRelease:
    """The release, as an ecosystem is told of it."""
    unit, past = release.bump.unit, workspace.past
    last = (unit.last_tag.name, unit.last_tag.number.text) if unit.last_tag else ("", "")

    def earlier(place: Place) -> list[str | None]:
        commits = dict.fromkeys(tag.commit for tag in reversed(unit.tags) if tag.reachable)
        return [past.version(place, commit) for commit in islice(commits, _EARLIER)]

    def followed(place: Place) -> bool | None:
        """A place that skipped a prerelease may still follow stable releases."""
        if folders.Globs(".", workspace.settings.keep_files).cover(place.path):
            return False
        stable = not unit.scheme.parse(release.version).prerelease
        tags = (
            filter(None, [unit.last_tag, unit.last_stable if stable else None])
            if workspace.settings.learn
            else ()
        )
        there = [tag for tag in tags if past.version(place, tag.commit)]
        return any(past.held(place, tag.commit, tag.number.text) for tag in there) if there else None

    tag = next(iter(release.tags.values()))
    has_commands = any(workspace.settings.commands)
    return NewRelease(release.version, release.bump.previous, tag, *last, earlier, followed, has_commands)


def name_releases(
    workspace: Workspace,
    bumps: Sequence[Bump],
    raises: Sequence[Raise],
    request: Request,
    staying: Mapping[Package, Decision],
) -> list[Release]:
    style = TagStyle(workspace)
    floats = workspace.settings.floating_tags if request.floating_tags is None else request.floating_tags
    by_package: dict[Package | None, list[Raise]] = {}
    for raised in raises:
        by_package.setdefault(raised.use.package, []).append(raised)
    releases = []
    for bump in bumps:
        assert bump.version
        prefixes, reason = style.choose(bump.unit)
        tags = tagging.names(bump.unit, prefixes, bump.version)
        floating = tagging.floating(bump.unit, prefixes, bump.version) if floats else []
        own = [raised for package in bump.unit.packages for raised in by_package.get(package, ())]
        kept = {package: staying[package] for package in bump.unit.packages if package in staying}
        release, lead = Release(bump, bump.version, tags, floating, own, reason, kept), bump.unit.packages[0]
        new = new_release(workspace, release)
        suffix = lead.tag_suffix(new.last_version, new)
        releases.append(release._replace(tags={package: tag + suffix for package, tag in tags.items()}))
    tagging.refuse_collisions(workspace, [(r.bump.unit, r.version, list(r.tags.values())) for r in releases])
    return releases
