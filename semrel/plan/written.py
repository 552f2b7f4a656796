"""A version that someone asked for: written in the manifest, as a snapshot, or in a Release-As footer."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel.ecosystems.schemes import Number
from semrel.errors import SemrelError
from semrel.git.log import reached_from
from semrel.notes.commits import Change, ReleaseAs, largest
from semrel.plan import refusals
from semrel.plan.increments import given, incremented, level_for, line_of
from semrel.plan.landing import find_landing, writer_of
from semrel.plan.refusals import FIRST_YEAR, RefusalError, is_pending
from semrel.plan.request import Request
from semrel.workspace.commits.logs import Log
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Asked(NamedTuple):
    version: str | None
    reason: str
    changes: Sequence[Change] = ()
    commit: str | None = None


def asked_for(workspace: Workspace, unit: Unit, log: Log, request: Request) -> Asked | None:
    number = unit.number if is_pending(unit) else None
    footer = next(iter(log.reading.release_as), None)
    refusals.refuse_disagreement(unit)
    if not request.preid and (landing := find_landing(workspace, unit, log)):
        number = unit.scheme.parse(landing.version)
        brought = reached_from([landing.commit], log.parents)
        held = [change for change in log.changes if change.sha in brought]
        _refuse_too_small(workspace, unit, log, number, held, landing.commit)
        if landing.commit == workspace.commit:
            return Asked(landing.version, "written but not yet tagged")
        reason = f"merged but not yet tagged, so {landing.commit[:7]} gets the tag: {landing.reason}"
        return Asked(landing.version, reason, commit=landing.commit)
    if footer and not (
        number and not number.in_development and _came_before_writing(workspace, unit, log, footer)
    ):
        return _by_footer(workspace, unit, log, footer, request)
    if number is None:
        return None
    if number.in_development:
        return _from_snapshot(workspace, unit, log, number, request)
    _refuse_too_small(workspace, unit, log, number, log.changes, None)
    return Asked(_with_preid(workspace, unit, number, request), "written but not yet tagged")


def _came_before_writing(workspace: Workspace, unit: Unit, log: Log, footer: ReleaseAs) -> bool:
    return footer.sha in reached_from([writer_of(workspace, unit, log)], log.parents)


def _by_footer(workspace: Workspace, unit: Unit, log: Log, footer: ReleaseAs, request: Request) -> Asked:
    asks = f"{footer.sha[:7]} has the footer Release-As: {footer.version}"
    way_on = "To overrule the footer, name a level or a version: semrel bump LEVEL"
    try:
        number = unit.scheme.parse(given(unit, footer.version))
        refusals.refuse_lower(unit, number.text)
        refusals.refuse_behind(unit, number.text)
    except SemrelError as error:
        raise RefusalError(f"{asks}, but {error.message}", way_on) from None
    before = reached_from([footer.sha], log.parents)
    if too_big := too_big_for(
        unit, log, number, [c for c in log.changes if c.breaking or c.sha not in before]
    ):
        raise RefusalError(f"{asks}, which is too small for {_named(too_big[0])}.", way_on)
    return Asked(_with_preid(workspace, unit, number, request), asks)


def _from_snapshot(workspace: Workspace, unit: Unit, log: Log, number: Number, request: Request) -> Asked:
    """A snapshot is a wish. Changes that are too big for it raise it."""
    if unit.packages[0].traits.next_snapshot and log.base and _has_only_snapshot(workspace, unit, log):
        return Asked(None, f"no commit since {log.base.name} calls for a release")
    wish = unit.scheme.parse(incremented(unit, number.text, "release", request, workspace.settings))
    reason, too_big = "the version in development", too_big_for(unit, log, wish, log.changes)
    if too_big:
        wish, reason = _smallest(unit, log, too_big), f"{too_big[0].size}, which is too big for {number.text}"
    if request.preid:
        return Asked(_candidate(workspace, unit, wish, request), reason, too_big)
    return Asked(wish.text, reason, too_big)


def _has_only_snapshot(workspace: Workspace, unit: Unit, log: Log) -> bool:
    """The commit that writes the next snapshot is no reason for a release, and nor is a chore."""
    untyped = [change.sha for change in log.reading.untyped]
    return not log.changes and (not untyped or untyped == [writer_of(workspace, unit, log)])


def _refuse_too_small(
    workspace: Workspace, unit: Unit, log: Log, number: Number, changes: Sequence[Change], landing: str | None
) -> None:
    """Whoever wrote the version has judged the features before it. A breaking change never fits by that."""
    too_big = too_big_for(unit, log, number, changes)
    if too_big and too_big[0].size != "major":
        writer = writer_of(workspace, unit, log) if unit.source else landing
        before = reached_from([writer], log.parents)
        too_big = [change for change in too_big if change.sha not in before]
    if not too_big:
        return
    where = f"{unit.source.path}:{unit.source.line}" if unit.source else "The changelog"
    base = log.base.name if log.base else ""
    raise RefusalError(
        f"{where} has {number.text}, which is not tagged yet. "
        f"After {base} it is too small for {_named(too_big[0])}.",
        f"To release everything: semrel bump {_smallest(unit, log, too_big).text}",
        f"If {number.text} was released from an earlier commit, tag that one with git tag.",
        f"To release it all as {number.text} nonetheless: semrel bump {number.text}",
    )


def too_big_for(unit: Unit, log: Log, number: Number, changes: Sequence[Change]) -> list[Change]:
    """The largest of the changes, if the step from the last release to `number` is too small for them."""
    size = largest(changes)
    if log.base is None or size in (None, "patch") or number.release[0] >= FIRST_YEAR:
        return []
    biggest = [change for change in changes if change.size == size]
    return biggest if _padded(number) < _padded(_smallest(unit, log, biggest)) else []


def _smallest(unit: Unit, log: Log, changes: Sequence[Change]) -> Number:
    assert log.base
    last = log.base.number
    level = level_for(largest(changes) or "patch", last)
    return unit.scheme.parse(unit.spelling.spell(unit.spelling.increment(last.text, level, None, 0)))


def _padded(number: Number) -> tuple[int, ...]:
    return (*number.release, 0, 0)[:3]


def _named(change: Change) -> str:
    return f'{change.sha[:7]} "{change.subject}"'


def _with_preid(workspace: Workspace, unit: Unit, number: Number, request: Request) -> str:
    if not request.preid:
        return number.text
    if not number.prerelease:
        return _candidate(workspace, unit, number, request)
    switched = incremented(unit, number.text, "prerelease", request, workspace.settings)
    version = number.text if line_of(unit, switched) == line_of(unit, number.text) else switched
    refusals.refuse_lower(unit, version)
    return version


def _candidate(workspace: Workspace, unit: Unit, number: Number, request: Request) -> str:
    """Nothing was released as this version, so its candidates may come first, after any so far."""
    candidates = [tag.number.text for tag in unit.tags if tag.number.release == number.release]
    start = candidates[-1] if candidates else f"{'.'.join(map(str, number.release))}-dev.0"
    return incremented(unit, start, "prerelease", request, workspace.settings)
