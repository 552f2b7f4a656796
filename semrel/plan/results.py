"""The JSON of `next` and `bump`. Keys may be added, but none may be changed or removed."""

from collections.abc import Container, Sequence
from typing import Any

from semrel import semver
from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import LENIENT, VersionError
from semrel.plan import tagging, unchanged_members
from semrel.plan.levels import Bump
from semrel.plan.tag_style import ByPackage, TagStyle
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def next_json(workspace: Workspace, bumps: Sequence[Bump]) -> dict[str, Any]:
    style = TagStyle(workspace)
    releases = [
        entry
        for bump in bumps
        if bump.version
        for entry in entries(
            bump,
            tagging.names(bump.unit, style.prefixes(bump.unit), bump.version),
            unchanged_members.staying(workspace, bump),
        )
    ]
    return {"version": main_version(bumps), "releases": releases}


def difference(previous: str, version: str) -> str | None:
    """node-semver's `diff`. A change that SemVer cannot spell, such as a post-release, counts as a patch."""
    try:
        return semver.diff(LENIENT.spell(previous), LENIENT.spell(version))
    except VersionError:
        return None if previous == version else "patch"


def measured_from(unit: Unit, previous: str, version: str) -> str:
    """A version that was written beforehand follows the last release, not itself."""
    return unit.last_tag.number.text if previous == version and unit.last_tag else previous


def main_version(bumps: Sequence[Bump]) -> str:
    """The first release's version or, with nothing to release, the current one."""
    return next((bump.version for bump in bumps if bump.version), bumps[0].previous)


def entries(bump: Bump, tags: ByPackage, staying: Container[Package] = ()) -> list[dict[str, Any]]:
    """One for each folder, since manifests that lie side by side are one package to their user."""
    unit = bump.unit
    assert bump.version
    by_folder = {package.path: tag for package, tag in tags.items() if package}
    entries: dict[str, dict[str, Any]] = {}
    for package in (package for package in unit.packages if package not in staying):
        first = package is unit.packages[0]
        previous = (
            bump.previous
            if first and package not in unit.trailing
            else unit.version_of(package) or bump.previous
        )
        version = bump.version if first or not package.source else package.source.scheme.spell(bump.version)
        entry = {
            "name": package.name,
            "path": package.path,
            "previous": previous,
            "version": version,
            "diff": difference(measured_from(unit, previous, version), version),
            "tag": by_folder.get(package.path) or next(iter(tags.values()), None),
        }
        entries.setdefault(package.path, entry)
    return list(entries.values())
