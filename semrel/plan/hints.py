"""Choices that the user may not know of, told beside a release."""

from collections.abc import Iterator, Sequence

from semrel.plan import changelog
from semrel.plan.release import Release, new_release
from semrel.plan.request import Request
from semrel.workspace.learning.habits import edited_changelog
from semrel.workspace.tags.plain_owners import EQUAL_SO_FAR
from semrel.workspace.workspace import Workspace

_INSPECTED = 5


def hints(workspace: Workspace, releases: Sequence[Release], request: Request) -> Iterator[str]:
    for release in releases:
        new = new_release(workspace, release)
        yield from (notice for package in release.bump.unit.packages for notice in package.notices(new))
    units = [release.bump.unit for release in releases]
    for decision in workspace.decisions:
        if decision.reason == EQUAL_SO_FAR and any(
            decision.package in unit.packages and len(unit.folders) > 1 for unit in units
        ):
            yield (
                f"{decision.decision} are released together only because their versions are equal. "
                f"To release one alone, use -p NAME, or set independent = true in the settings."
            )
    for unit in units[:_INSPECTED] if request.changelog is None and workspace.settings.learn else ():
        path = changelog.changelog_path(workspace, unit)
        unasked = path in workspace.files.paths and not changelog.is_wanted(workspace, unit, None)
        if unasked and edited_changelog(workspace, unit, path):
            yield f"Past release commits edited {path}. For semrel to add the entry, use --changelog."
