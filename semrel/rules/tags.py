"""Rules that hold manifests to tags."""

from collections.abc import Iterator

from semrel.ecosystems.schemes import same
from semrel.findings import Severity
from semrel.rules.problem import Problem, at
from semrel.workspace.unit import Unit, is_placeholder
from semrel.workspace.workspace import Workspace

_RECENT = 3


def behind_tags(workspace: Workspace) -> Iterator[Problem]:
    if workspace.repository.shallow:
        return
    for unit in workspace.units:
        source, number, last = unit.source, unit.number, unit.last_stable
        if not (source and number and last and number.key < last.number.key):
            continue
        recent = [tag for tag in unit.tags if tag.reachable and not tag.number.prerelease][-_RECENT:]
        followed = any(workspace.past.held(source, tag.commit, tag.number.text) for tag in recent)
        severity: Severity = "error" if followed and not _started_over(workspace, unit) else "warning"
        remedy = (
            f"set it to {last.number.text} or above; "
            "if the tag is no release, list it under `ignore-tags` in semrel.toml"
        )
        yield at(
            source, "behind-tag", severity, f"has {number.text}, which is below the tag {last.name}", remedy
        )


def _started_over(workspace: Workspace, unit: Unit) -> bool:
    """Whether a lower version was released after the highest, as when a stray tag is left behind."""
    assert unit.source
    assert unit.number
    assert unit.last_stable
    own = [tag for tag in unit.tags if tag.reachable and tag.number.key <= unit.number.key][-1:]
    highest = unit.last_stable.commit
    return any(tag.commit != highest and workspace.repository.is_ancestor(highest, tag.commit) for tag in own)


def tag_mismatches(workspace: Workspace, name: str) -> list[Problem] | None:
    """Hold a tag to the workspace at its commit. None if it is not the tag of a release."""
    series = workspace.tag_index.series_of(name) if not workspace.tag_index.ignores(name) else None
    if series is None:
        return None
    text = name.removeprefix(series.prefix)
    units = [unit for unit in workspace.units if series in unit.series or (series.plain and unit.plain)]
    units = units or [workspace.unit_of[package] for package in series.claimants]
    if series.plain and not units:
        units = [unit for unit in workspace.units if unit.published and not unit.tags]
    # A two-part tag floats, unless the package's own versions have two parts.
    units = [
        unit for unit in units if unit.tag_scheme.read(text) and (text.count(".") > 1 or _is_short(unit))
    ]
    if not units:
        return None
    problems = [list(_disagreements(unit, name, text)) for unit in units]
    return min(problems, key=len)


def _is_short(unit: Unit) -> bool:
    return bool(unit.number and len(unit.number.release) == 2)


def _disagreements(unit: Unit, name: str, version: str) -> Iterator[Problem]:
    trailing = {package.source for package in unit.trailing} - {unit.source}
    for place in unit.sources:
        if (
            place.number
            and place not in trailing
            and not is_placeholder(place)
            and not same(place.version, version, unit.scheme)
        ):
            remedy = f"delete the tag (git tag -d), and release with: semrel bump {version}"
            yield at(place, "tag-mismatch", "error", f"has {place.version} at the tag {name}", remedy)
