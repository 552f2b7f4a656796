"""The Plan: all that a release will do. A dry run, a real run, JSON and the Action all show it."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from semrel import progress
from semrel.ecosystems import go, plain
from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import VersionError
from semrel.errors import InputError
from semrel.notes.render import Entry
from semrel.release import changelog, tagging
from semrel.release.dependents import Dependents, Raise
from semrel.release.edits import Draft, Edit
from semrel.release.levels import Step
from semrel.release.request import Request
from semrel.release.steps import next_steps
from semrel.workspace import history
from semrel.workspace.style import TagStyle
from semrel.workspace.workspace import Workspace

_SUBJECT_WIDTH = 72


class Release(NamedTuple):
    """One unit's release. `tags` has each new tag by the package that it stands for."""

    step: Step
    version: str
    tags: Mapping[Package, str]
    floating: Sequence[str]
    raises: Sequence[Raise]  # Of its own ranges.


class Plan(NamedTuple):
    request: Request
    releases: Sequence[Release]
    idle: Sequence[Step]
    edits: Sequence[Edit] = ()
    message: str = ""
    notices: Sequence[str] = ()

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
    if not moving:
        return Plan(request, (), idle, notices=list(tagging.overlooked(workspace, steps)))
    progress.step("Preparing edits")
    raises = list(Dependents(workspace).raises(moving))
    releases = _releases(workspace, moving, raises, request)
    draft = Draft(workspace)
    for release in releases:
        unit = release.step.unit
        for place in [*unit.sources, *(copy.place for copy in unit.copies)]:
            try:
                draft.values[place] = place.scheme.spell(release.version)
            except VersionError:  # Only a copy can fail here, and then it takes the version as it is.
                draft.values[place] = release.version
    draft.follow_versions()
    for place, (text, version) in {
        use.requirement.place: (text, version) for use, version, text in raises
    }.items():
        draft.set_range(place, text, version)
    edits = draft.edits()
    logged = [
        release
        for release in releases
        if request.changelog
        or (request.changelog is None and changelog.changelog_setting(workspace, release.step.unit))
    ]
    if logged:
        units = [release.step.unit for release in logged]
        edits = changelog.with_entries(
            workspace, edits, list(zip(units, entries(workspace, logged), strict=True))
        )
    message = _message(request.message or workspace.config.commit_message, releases)
    return Plan(request, releases, idle, edits, message, [*_notices(workspace, releases), *draft.advice()])


def entries(workspace: Workspace, releases: Sequence[Release]) -> list[Entry]:
    """The notes of each release, from the commits up to the one that the workspace was read at."""
    spans = [
        (
            release.step.unit,
            changelog.notes_base(
                release.step.unit, prerelease=release.step.unit.scheme.parse(release.version).prerelease
            ),
        )
        for release in releases
    ]
    links, today = changelog.remote_links(workspace), datetime.date.today().isoformat()
    found = []
    for release, (unit, base), log in zip(releases, spans, history.whole_logs(workspace, spans), strict=True):
        raised = {
            (use.sibling.name, version)
            for use, version, _ in release.raises
            if use.sibling not in unit.packages and use.requirement.kind != "dev"
        }
        tag, name = next(iter(release.tags.values())), unit.name if len(releases) > 1 else ""
        found.append(
            Entry(
                release.version,
                today,
                tag,
                base.name if base else None,
                log.changes,
                links,
                sorted(raised),
                name,
            )
        )
    return found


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


def _notices(workspace: Workspace, releases: Sequence[Release]) -> Iterator[str]:
    packages = [(release, package) for release in releases for package in release.step.unit.packages]
    managers = {package.project.manager for _, package in packages if package.project.manager}
    for manager in sorted(
        managers | ({"release-please"} if plain.RELEASE_PLEASE in workspace.files.paths else set())
    ):
        yield f"{manager} also manages releases here. semrel only keeps its version files true."
    for release, package in packages:
        if package.caveat:
            yield package.caveat
        major = release.step.unit.scheme.parse(release.version).release[0]
        if package.ecosystem == "go" and (fault := go.major_fault(package, major)):
            yield fault
    yield from tagging.overlooked(workspace, [release.step for release in releases])
