"""Decides each unit's next version: from a level, a given version, or the commits since its last tag."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.ecosystems.schemes import Number
from semrel.errors import ReleaseError
from semrel.notes.commits import Change, largest
from semrel.plan.increments import given, incremented, line_of
from semrel.plan.request import LEVELS, Request
from semrel.settings.reading import Settings
from semrel.workspace.commits import history
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Bump(NamedTuple):
    """`version` is None where there is nothing to release. `changes` are what decided the level.

    With a `commit`, the release was merged there: that commit is tagged, and nothing is written.
    """

    unit: Unit
    previous: str
    version: str | None
    reason: str = ""
    changes: Sequence[Change] = ()
    decisions: Sequence[Decision] = ()
    commit: str | None = None


def decide(workspace: Workspace, units: Sequence[Unit], request: Request) -> list[Bump]:
    if request.level not in LEVELS:
        return [_by_version(unit, request.level) for unit in units]
    if request.level != "auto":
        history.require_last_tags(workspace, units)
        # Among several packages, `release` is for those that have a prerelease to end.
        picky = request.level == "release" and len(units) > 1
        return [
            Bump(unit, current_version(unit), None, "no package is at a prerelease")
            if picky and not (unit.number and unit.number.prerelease)
            else by_level(unit, request.level, request, workspace.settings)
            for unit in units
        ]
    # In a shallow clone a version may only seem to be untagged.
    read = [unit for unit in units if workspace.repository.shallow or not _is_pending(unit)]
    logs = history.whole_logs(workspace, [(unit, unit.last_tag) for unit in read])
    changes = {unit: log.changes for unit, log in zip(read, logs, strict=True)}
    return [by_commits(unit, changes.get(unit, ()), request, workspace.settings) for unit in units]


def current_version(unit: Unit) -> str:
    number = unit.require_number()
    return number.text if number else "0.0.0"


def by_level(unit: Unit, level: str, request: Request, settings: Settings, reason: str = "") -> Bump:
    previous = current_version(unit)
    _refuse_disagreement(unit)
    version = incremented(unit, previous, level, request, settings)
    _refuse_behind(unit, version)
    _refuse_lower(unit, version)
    return Bump(unit, previous, version, reason)


def by_commits(unit: Unit, changes: Sequence[Change], request: Request, settings: Settings) -> Bump:
    previous, number = current_version(unit), unit.number
    _refuse_behind(unit, None)
    if number and _is_pending(unit):
        return _as_written(unit, number, request, settings)
    size = largest(changes)
    if size is None:
        since = f"since {unit.last_tag.name}" if unit.last_tag else "so far"
        return Bump(unit, previous, None, f"no commit {since} calls for a release")
    level = reason = str(size)
    if size == "major" and not (number and number.release[0]):
        level, reason = "minor", "minor, as a breaking change is below 1.0.0"
    if number and number.prerelease:
        # On a line that is big enough for the level, inc() drops the prerelease and does no more.
        reached = unit.scheme.parse(incremented(unit, previous, level, request, settings))
        if reached.release == number.release:
            level, reason = "prerelease", "the next on its prerelease line"
        else:
            level, request = f"pre{level}", request._replace(preid=request.preid or line_of(unit, previous))
    elif request.preid:
        level = f"pre{level}"
    bump = by_level(unit, level, request, settings, reason)
    return bump._replace(changes=[change for change in changes if change.size == size])


def _by_version(unit: Unit, text: str) -> Bump:
    version = given(unit, text)
    _refuse_lower(unit, version)
    return Bump(unit, current_version(unit), version)


def _is_pending(unit: Unit) -> bool:
    """Whether the manifest has a version that is still to be released."""
    number = unit.require_number() if unit.source else None
    if number is None or number.placeholder or any(tag.number.key == number.key for tag in unit.tags):
        return False
    return unit.last_tag is None or number.in_development or unit.last_tag.number.key < number.key


def _as_written(unit: Unit, number: Number, request: Request, settings: Settings) -> Bump:
    _refuse_disagreement(unit)
    version, reason = number.text, "written but not yet tagged"
    if number.in_development:
        version, reason = (
            incremented(unit, version, "release", request, settings),
            "the version in development",
        )
    if request.preid and (number.in_development or not number.prerelease):
        # Nothing was released as the written version, so its candidates may come first, after any so far.
        candidates = [tag.number.text for tag in unit.tags if tag.number.release == number.release]
        start = candidates[-1] if candidates else f"{'.'.join(map(str, number.release))}-dev.0"
        version = incremented(unit, start, "prerelease", request, settings)
    elif request.preid:
        switched = incremented(unit, version, "prerelease", request, settings)
        version = version if line_of(unit, switched) == line_of(unit, version) else switched
        _refuse_lower(unit, version)
    return Bump(unit, number.text, version, reason)


def _refuse_lower(unit: Unit, version: str) -> None:
    current, wanted = unit.require_number(), unit.scheme.parse(version)
    if current is None or wanted.key >= current.key:
        return
    # SemVer sorts `dev` and `SNAPSHOT` among the other prereleases, though they come before all of them.
    if not (current.in_development and current.release == wanted.release and _is_pending(unit)):
        message = f"{version} is below the current version of {unit.name}, {current.text}."
        raise ReleaseError(message, "Choose a higher version or preid.")


def _refuse_behind(unit: Unit, version: str | None) -> None:
    """A manifest that trails only a prerelease tag may still go to a version above it."""
    source, current = unit.source, unit.number
    if not (source and current and unit.last_tag):
        return
    passes = version is None or unit.last_tag.number.key < unit.scheme.parse(version).key
    tag = unit.last_stable if passes else unit.last_tag
    if tag and current.key < tag.number.key:
        raise ReleaseError(
            f"{source.path}:{source.line} has {current.text}, which is behind the tag {tag.name}.",
            "Give the next version yourself: semrel bump VERSION\n"
            f"If {tag.name} is no release of {unit.name}, list it under ignore-tags in semrel.toml.",
        )


def _refuse_disagreement(unit: Unit) -> None:
    if unit.source and unit.mismatched_places:
        one, other = unit.source, unit.mismatched_places[0]
        raise ReleaseError(
            f"{one.path} has {one.version} and {other.path} has {other.version}, but they share one version.",
            "Give the next version yourself, and both will get it: semrel bump VERSION",
        )
