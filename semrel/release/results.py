"""The JSON of `next` and `bump`. Keys may be added, but none may be changed or removed."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from semrel import semver
from semrel.ecosystems.schemes import LENIENT, VersionError
from semrel.release import tagging
from semrel.release.levels import Step
from semrel.workspace.style import ByPackage, TagStyle
from semrel.workspace.workspace import Workspace

if TYPE_CHECKING:
    from semrel.release.bump import Outcome


def next_json(workspace: Workspace, steps: Sequence[Step]) -> dict[str, Any]:
    style = TagStyle(workspace)
    releases = [
        entry
        for step in steps
        if step.version
        for entry in _entries(step, tagging.names(step.unit, style.prefixes(step.unit), step.version))
    ]
    return {"version": _version(steps), "releases": releases}


def bump_json(outcome: "Outcome") -> dict[str, Any]:
    plan = outcome.plan
    return {
        "released": outcome.released,
        "dry_run": plan.request.dry_run,
        "version": _version([*(release.step for release in plan.releases), *plan.idle]),
        "commit": outcome.commit,
        "releases": [
            e
            for release in plan.releases
            for e in _entries(release.step, release.tags if plan.makes_tags else {})
        ],
        "files": [edit.path for edit in plan.edits],
        "tags": plan.tags,
        "floating_tags": plan.floating,
        "pushed": outcome.released and outcome.remote is not None and outcome.push_error is None,
    }


def difference(previous: str, version: str) -> str | None:
    """node-semver's `diff`. A change that SemVer cannot spell, such as a post-release, counts as a patch."""
    try:
        return semver.diff(LENIENT.spell(previous), LENIENT.spell(version))
    except VersionError:
        return None if previous == version else "patch"


def _version(steps: Sequence[Step]) -> str:
    """The first release's version or, with nothing to release, the current one."""
    return next((step.version for step in steps if step.version), steps[0].previous)


def _entries(step: Step, tags: ByPackage) -> list[dict[str, Any]]:
    """One for each folder, since manifests that lie side by side are one package to their user."""
    unit = step.unit
    assert step.version
    by_folder = {package.path: tag for package, tag in tags.items() if package}
    entries: dict[str, dict[str, Any]] = {}
    for package in unit.packages:
        first = package is unit.packages[0]
        previous = (
            step.previous
            if first and package not in unit.trailing
            else unit.version_of(package) or step.previous
        )
        version = step.version if first or not package.source else package.source.scheme.spell(step.version)
        # A version that was written beforehand is measured from the last release.
        base = unit.last_tag.number.text if previous == version and unit.last_tag else previous
        entry = {
            "name": package.name,
            "path": package.path,
            "previous": previous,
            "version": version,
            "diff": difference(base, version),
            "tag": by_folder.get(package.path) or next(iter(tags.values()), None),
        }
        entries.setdefault(package.path, entry)
    return list(entries.values())
