"""The Plan: all that a release will do. A dry run, a real run, JSON and the Action all show it."""

import datetime
import re
from collections.abc import Sequence
from typing import NamedTuple

from semrel import progress
from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import VersionError
from semrel.errors import InputError
from semrel.notes.render import Entry
from semrel.release import changelog, drift, notices, tagging
from semrel.release.dependents import Dependents, Raise
from semrel.release.edits import Draft, Edit
from semrel.release.levels import Step
from semrel.release.request import Request
from semrel.release.steps import next_steps
from semrel.workspace import history
from semrel.workspace.style import ByPackage, TagStyle
from semrel.workspace.workspace import Workspace

_SUBJECT_WIDTH = 72


class Release(NamedTuple):
    """One unit's release. `tags` has each new tag by the package that it stands for."""

    step: Step
    version: str
    tags: ByPackage
    floating: Sequence[str]
    raises: Sequence[Raise]  # Of its own ranges.


class Plan(NamedTuple):
    request: Request
    releases: Sequence[Release]
    idle: Sequence[Step]
    edits: Sequence[Edit] = ()
    message: str = ""
    notices: Sequence[str] = ()
    warnings: Sequence[str] = ()  # To be told before the release is made.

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
    steps = next_steps(workspace, request)
    idle = [step for step in steps if not step.version]
    moving = [step for step in steps if step.version]
    notes = list(notices.about_versions(workspace, moving or idle, request))
    if not moving:
        return Plan(request, (), idle, notices=notes)
    progress.step("Preparing edits")
    dependents = Dependents(workspace)
    raises = list(dependents.raises(moving))
    releases = _releases(workspace, moving, raises, request)
    draft = _draft(workspace, releases, raises)
    edits = draft.edits()
    if logged := [
        release
        for release in releases
        if changelog.is_wanted(workspace, release.step.unit, request.changelog)
    ]:
        units = [release.step.unit for release in logged]
        edits = changelog.with_entries(workspace, edits, units, entries(workspace, logged))
    message = _message(request.message or workspace.config.commit_message, releases)
    notes += [*notices.about_managers(workspace, moving), *draft.advice()]
    notes += notices.about_dependents(moving, raises)
    warnings = [
        *notices.version_warnings(moving),
        *notices.prerelease_warnings(dependents.on_prereleases(moving)),
    ]
    return Plan(request, releases, idle, edits, message, notes, warnings)


def entries(workspace: Workspace, releases: Sequence[Release]) -> list[Entry]:
    """The notes of each release, from the commits up to the one that the workspace was read at."""
    spans = [(step.unit, changelog.notes_base(step.unit, version)) for step, version, *_ in releases]
    links, today = changelog.remote_links(workspace), datetime.date.today().isoformat()
    found = []
    for release, (unit, base), log in zip(releases, spans, history.whole_logs(workspace, spans), strict=True):
        raised = drift.dependencies(workspace, unit, base) | {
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


def _draft(workspace: Workspace, releases: Sequence[Release], raises: Sequence[Raise]) -> Draft:
    draft = Draft(workspace)
    for step, version, *_ in releases:
        for place in [*step.unit.sources, *(copy.place for copy in step.unit.copies)]:
            try:
                draft.values[place] = place.scheme.spell(version)
            except VersionError:  # Only a copy can fail here, and then it takes the version as it is.
                draft.values[place] = version
    draft.follow_versions()
    by_place = {raised.use.requirement.place: raised for raised in raises}
    for place, raised in by_place.items():
        draft.set_range(place, raised.text, raised.version)
    return draft


def _releases(
    workspace: Workspace, steps: Sequence[Step], raises: Sequence[Raise], request: Request
) -> list[Release]:
    style = TagStyle(workspace)
    floats = workspace.config.floating_tags if request.floating_tags is None else request.floating_tags
    by_package: dict[Package | None, list[Raise]] = {}
    for raised in raises:
        by_package.setdefault(raised.use.package, []).append(raised)
    releases = []
    for step in steps:
        assert step.version
        prefixes = style.prefixes(step.unit)
        tags = tagging.names(step.unit, prefixes, step.version)
        floating = tagging.floating(step.unit, prefixes, step.version) if floats else []
        own = [raised for package in step.unit.packages for raised in by_package.get(package, ())]
        releases.append(Release(step, step.version, tags, floating, own))
    tagging.refuse_collisions(workspace, [(r.step.unit, r.version, list(r.tags.values())) for r in releases])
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
        "previous": [release.step.previous for release in releases],
        "name": [release.step.unit.name for release in releases],
    }
    return re.sub(r"\{(tag|version|previous|name)\}", lambda field: ", ".join(fields[field[1]]), template)
