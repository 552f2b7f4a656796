"""Choices that the user may not know of, told beside a release."""

from collections.abc import Iterator, Sequence

from semrel.ecosystems.model import Package
from semrel.plan import changelog
from semrel.plan.levels import with_plain_level
from semrel.plan.release import Release, new_release
from semrel.plan.request import Request
from semrel.words import listed
from semrel.workspace.learning.habits import edited_changelog
from semrel.workspace.tags.index import Tag
from semrel.workspace.tags.plain_owners import EQUAL_SO_FAR
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_INSPECTED = 5


def hints(workspace: Workspace, releases: Sequence[Release], request: Request) -> Iterator[str]:
    for release in releases:
        new = new_release(workspace, release)
        yield from (notice for package in release.bump.unit.packages for notice in package.notices(new))
    units = [release.bump.unit for release in releases]
    for release in releases:
        yield from _about_equal_versions(workspace, release)
    if with_plain_level(request).level != "auto":
        from semrel.plan.named_level import against_commits

        yield from against_commits(workspace, [release.bump for release in releases])
    for unit in units[:_INSPECTED] if request.changelog is None and workspace.settings.learn else ():
        path = changelog.changelog_path(workspace, unit)
        unasked = path in workspace.files.paths and not changelog.is_wanted(workspace, unit, None)
        if unasked and edited_changelog(workspace, unit, path):
            yield f"Past release commits edited {path}. For semrel to add the entry, use --changelog."


def _about_equal_versions(workspace: Workspace, release: Release) -> Iterator[str]:
    unit = release.bump.unit
    if len(unit.folders) < 2:
        return
    members = set(unit.packages)
    groups = [one for one in workspace.decisions if one.topic == "group" and one.package in members]
    if guess := next((one for one in groups if one.reason == EQUAL_SO_FAR), None):
        yield (
            f"{guess.decision} are released together only because their versions are equal. "
            "To release one alone, use -p NAME, or set independent = true in the settings."
        )
    elif all(one.setting == "independent" for one in groups) and (
        names := [
            p.name for p in unit.packages if p not in release.staying and _is_new_to(workspace, unit, p)
        ]
    ):
        yield (
            f"{listed(names)} {'are' if names[1:] else 'is'} released with {unit.name} only because their "
            "versions are equal now. To release a package alone, list it under independent in the settings, "
            "and choose it with -p NAME."
        )


def _is_new_to(workspace: Workspace, unit: Unit, package: Package) -> bool:
    """Whether a member with a version of its own had no part in the last release, or in the one before."""
    source, last, past = package.source, unit.last_stable, workspace.past
    if not (source and last and unit.source) or package.private or workspace.repository.partial:
        return False
    if package.path == unit.packages[0].path or source.path == unit.source.path:
        return False
    stable = (tag for tag in reversed(unit.tags) if tag.reachable and not tag.number.prerelease)
    before = next((tag for tag in stable if tag.number.key < last.number.key), None)

    def missed(tag: Tag) -> bool:
        at = tag.commit, tag.number.text
        return bool(unit.source and past.held(unit.source, *at)) and not past.held(source, *at)

    return missed(last) or bool(before and past.version(source, before.commit) and missed(before))
