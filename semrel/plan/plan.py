"""The Plan: all that a release will do. A dry run, a real run, JSON and the Action all show it."""

import datetime
import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from semrel import progress
from semrel.ecosystems.model import NewRelease, Package, Place
from semrel.ecosystems.schemes import VersionError
from semrel.errors import InputError
from semrel.notes.render import Entry
from semrel.plan import changed_ranges, changelog, notices, tagging
from semrel.plan.dependents import Dependents, Raise
from semrel.plan.edits import Draft, Edit, NextCommit
from semrel.plan.levels import Bump
from semrel.plan.request import Request
from semrel.plan.tag_style import ByPackage, TagStyle
from semrel.plan.versions import next_bumps
from semrel.workspace.commits import history
from semrel.workspace.workspace import Workspace

_SUBJECT_WIDTH = 72
_EARLIER = 3


class Release(NamedTuple):
    """One unit's release. `tags` has each new tag by the package that it stands for."""

    bump: Bump
    version: str
    tags: ByPackage
    floating: Sequence[str]
    raises: Sequence[Raise]  # Of its own ranges.


class Plan(NamedTuple):
    request: Request
    releases: Sequence[Release]
    idle: Sequence[Bump]
    edits: Sequence[Edit] = ()
    message: str = ""
    notices: Sequence[str] = ()
    warnings: Sequence[str] = ()  # To be told before the release is made.
    after: NextCommit | None = None

    @property
    def is_empty(self) -> bool:
        return not (self.edits or self.tags)

    @property
    def tags(self) -> list[str]:
        return [tag for release in self.releases for tag in release.tags.values()] if self.makes_tags else []

    @property
    def floating(self) -> list[str]:
        return [tag for release in self.releases for tag in release.floating] if self.makes_tags else []

    @property
    def makes_tags(self) -> bool:
        return self.request.commit and self.request.tag


def make_plan(workspace: Workspace, request: Request) -> Plan:
    dependents = Dependents(workspace)
    bumps = next_bumps(workspace, request, dependents)
    idle = [bump for bump in bumps if not bump.version]
    moving = [bump for bump in bumps if bump.version]
    notes = list(notices.about_versions(workspace, moving or idle, request))
    if not moving:
        return Plan(request, (), idle, notices=notes)
    progress.step("Preparing edits")
    raises = list(dependents.raises(moving))
    releases = _releases(workspace, moving, raises, request)
    draft = _draft(workspace, releases, raises)
    edits = draft.edits()
    if logged := [
        release
        for release in releases
        if changelog.is_wanted(workspace, release.bump.unit, request.changelog)
    ]:
        units = [release.bump.unit for release in logged]
        edits = changelog.with_entries(workspace, edits, units, entries(workspace, logged))
    message = _message(request.message or workspace.settings.commit_message, releases)
    notes += [*notices.about_managers(workspace, moving), *draft.advice()]
    notes += notices.about_dependents(moving, raises)
    for release in releases:
        new = new_release(workspace, release)
        notes += [notice for package in release.bump.unit.packages for notice in package.notices(new)]
    warnings = [
        *notices.version_warnings(moving),
        *notices.prerelease_warnings(dependents.on_prereleases(moving)),
    ]
    return Plan(request, releases, idle, edits, message, notes, warnings)


def entries(workspace: Workspace, releases: Sequence[Release]) -> list[Entry]:
    """The notes of each release, from the commits up to the one that the workspace was read at."""
    spans = [(bump.unit, changelog.notes_base(bump.unit, version)) for bump, version, *_ in releases]
    links, today = changelog.remote_links(workspace), datetime.date.today().isoformat()
    found = []
    for release, (unit, base), log in zip(releases, spans, history.whole_logs(workspace, spans), strict=True):
        raised = changed_ranges.dependencies(workspace, unit, base) | {
            use.sibling.name: version
            for use, version, _ in release.raises
            if use.sibling not in unit.packages and use.requirement.kind != "dev"
        }
        tag = next(iter(release.tags.values()))
        entry = Entry(release.version, today, tag, base.name if base else None, log.changes, links)
        found.append(
            entry._replace(dependencies=sorted(raised.items()), name=unit.name if len(releases) > 1 else "")
        )
    return found


def new_release(workspace: Workspace, release: Release) -> NewRelease:
    """The release, as an ecosystem is told of it."""
    unit, past = release.bump.unit, workspace.past
    last = (unit.last_tag.name, unit.last_tag.number.text) if unit.last_tag else ("", "")

    def earlier(place: Place) -> list[str | None]:
        commits = dict.fromkeys(tag.commit for tag in reversed(unit.tags) if tag.reachable)
        return [past.version(place, commit) for commit in islice(commits, _EARLIER)]

    return NewRelease(
        release.version, release.bump.previous, next(iter(release.tags.values())), *last, earlier
    )


def _draft(workspace: Workspace, releases: Sequence[Release], raises: Sequence[Raise]) -> Draft:
    draft = Draft(workspace)
    for release in releases:
        unit, version = release.bump.unit, release.version
        for place in [*unit.sources, *(copy.place for copy in unit.copies)]:
            try:
                draft.values[place] = place.scheme.spell(version)
            except VersionError:  # Only a copy can fail here, and then it takes the version as it is.
                draft.values[place] = version
        new = new_release(workspace, release)
        for package in unit.packages:
            draft.values.update({place: text for place, (text, _) in package.other_values(new).items()})
    draft.follow_versions()
    by_place = {raised.use.requirement.place: raised for raised in raises}
    for place, raised in by_place.items():
        draft.set_range(place, raised.text, raised.version)
    return draft


def _releases(
    workspace: Workspace, bumps: Sequence[Bump], raises: Sequence[Raise], request: Request
) -> list[Release]:
    style = TagStyle(workspace)
    floats = workspace.settings.floating_tags if request.floating_tags is None else request.floating_tags
    by_package: dict[Package | None, list[Raise]] = {}
    for raised in raises:
        by_package.setdefault(raised.use.package, []).append(raised)
    releases = []
    for bump in bumps:
        assert bump.version
        prefixes = style.prefixes(bump.unit)
        tags = tagging.names(bump.unit, prefixes, bump.version)
        floating = tagging.floating(bump.unit, prefixes, bump.version) if floats else []
        own = [raised for package in bump.unit.packages for raised in by_package.get(package, ())]
        release, lead = Release(bump, bump.version, tags, floating, own), bump.unit.packages[0]
        new = new_release(workspace, release)
        suffix = lead.tag_suffix(new.last_version, new)
        releases.append(release._replace(tags={package: tag + suffix for package, tag in tags.items()}))
    tagging.refuse_collisions(workspace, [(r.bump.unit, r.version, list(r.tags.values())) for r in releases])
    return releases


def _message(template: str, releases: Sequence[Release]) -> str:
    tags = [tag for release in releases for tag in release.tags.values()]
    if not template:
        subject = f"chore(release): {', '.join(tags)}"
        if len(subject) <= _SUBJECT_WIDTH or len(tags) == 1:
            return subject
        return "\n".join([f"chore(release): {len(tags)} packages", "", *(f"- {tag}" for tag in tags)])
    if not template.strip():
        raise InputError("The commit message is blank.", "Give one such as: release {version}")
    fields = {
        "tag": tags,
        "version": [release.version for release in releases],
        "previous": [release.bump.previous for release in releases],
        "name": [release.bump.unit.name for release in releases],
    }
    return re.sub(r"\{(tag|version|previous|name)\}", lambda field: ", ".join(fields[field[1]]), template)
