"""Decides each unit's next version: from a level, a given version, or the commits since its last release."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.errors import ReleaseError, SemrelError
from semrel.git.log import commits_between
from semrel.notes.commits import Change, Unclear, largest
from semrel.plan import refusals
from semrel.plan.increments import given, incremented, level_for, line_of
from semrel.plan.refusals import is_pending
from semrel.plan.request import LEVELS, Request
from semrel.workspace.commits import history
from semrel.workspace.commits.logs import Log
from semrel.workspace.tags.last_release import released_elsewhere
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
    unclear: Sequence[Unclear] = ()
    notices: Sequence[str] = ()


class Outlook(NamedTuple):
    """A unit's bump, or why there can be none. `log` is None where its commits were not read."""

    unit: Unit
    bump: Bump | None
    refusal: SemrelError | None
    log: Log | None


def decide(workspace: Workspace, units: Sequence[Unit], request: Request) -> list[Bump]:
    found = outlooks(workspace, units, request)
    if refusal := next((outlook.refusal for outlook in found if outlook.refusal), None):
        raise refusal
    return [outlook.bump for outlook in found if outlook.bump]


def outlooks(workspace: Workspace, units: Sequence[Unit], request: Request) -> list[Outlook]:
    request = with_plain_level(request)
    try:
        logs = _read_logs(workspace, units, request)
    except ReleaseError as error:
        return [Outlook(unit, None, error, None) for unit in units]
    found = []
    for unit in units:
        log = logs.get(unit)
        try:
            if unit in logs and log is None:
                raise history.ShallowError(unit)
            bump = _bump(workspace, unit, request, log or Log(), among_several=len(units) > 1)
            if unit.fetched_by_tag:
                from semrel.plan.major_folders import within_own_major

                bump = within_own_major(workspace, bump, request)
            found.append(Outlook(unit, checked(workspace, bump), None, log))
        except SemrelError as error:
            if len(workspace.units) > 1 and not unit.plain:
                error.remedy = _for_package(error.remedy, unit)
            found.append(Outlook(unit, None, error, log))
    return found


def _for_package(remedy: str, unit: Unit) -> str:
    """Without the package's name, the command that a refusal advises may release another package."""
    from shlex import quote

    return re.sub(r"(?m)\bsemrel bump \S+$", lambda command: f"{command[0]} -p {quote(unit.name)}", remedy)


def with_plain_level(request: Request) -> Request:
    level = request.level.strip().lower()
    return request._replace(level=level) if level in LEVELS else request


def current_version(unit: Unit) -> str:
    number = unit.require_number()
    return number.text if number else "0.0.0"


def checked(workspace: Workspace, bump: Bump) -> Bump:
    if bump.version:
        number = bump.unit.scheme.parse(bump.version)
        refusals.refuse_taken(bump, number)
        refusals.refuse_unusable(workspace, bump.unit, number)
    return bump


def by_level(workspace: Workspace, unit: Unit, level: str, request: Request, reason: str = "") -> Bump:
    previous = start = current_version(unit)
    refusals.refuse_disagreement(unit)
    # Such a snapshot was written by rote after the last release, so it tells nothing of the next one's size.
    if unit.packages[0].traits.next_snapshot and level.removeprefix("pre") in ("major", "minor", "patch"):
        floor = history.release_before(unit, unit.last_tag)
        if floor and unit.number and unit.number.in_development and is_pending(unit):
            start, reason = floor.number.text, reason or f"{level} after {floor.name}"
    version = incremented(unit, start, level, request, workspace.settings)
    refusals.refuse_behind(unit, version)
    refusals.refuse_lower(unit, version)
    return Bump(unit, previous, version, reason)


def _read_logs(workspace: Workspace, units: Sequence[Unit], request: Request) -> dict[Unit, Log | None]:
    repository, tip = workspace.repository, workspace.commit
    if request.level not in LEVELS:
        return {}
    unwritten = [unit for unit in units if unit.source is None]
    if any(not tag.reachable for unit in unwritten for tag in unit.tags[-1:]) and repository.partial:
        released_elsewhere(repository, tip, unwritten)  # Raises what inference had to pass over.
    if request.level != "auto":
        read = unwritten if repository.shallow else []
    else:
        # Before a first release whose version is written, all of history would be read, and decide nothing.
        read = [u for u in units if u.tags or u.last_tag or not u.number or u.number.placeholder]
        if len(read) < len(units) and (repository.shallow or (tip and _has_release_as(workspace, tip))):
            read = list(units)
    return dict(zip(read, history.read_logs(workspace, [(u, u.last_tag) for u in read]), strict=True))


def _has_release_as(workspace: Workspace, tip: str) -> bool:
    return bool(commits_between(workspace.repository, [tip], (), "-1", "-i", "--grep=^Release.As"))


def _bump(workspace: Workspace, unit: Unit, request: Request, log: Log, *, among_several: bool) -> Bump:
    if request.level not in LEVELS:
        version = given(unit, request.level)
        refusals.refuse_lower(unit, version)
        return Bump(unit, current_version(unit), version)
    # Among several packages, `release` is for those that have a prerelease to end.
    if request.level == "release" and among_several and not (unit.number and unit.number.prerelease):
        return Bump(unit, current_version(unit), None, "no package is at a prerelease")
    if request.level != "auto":
        refusals.refuse_unread_tags(workspace, unit)
        return by_level(workspace, unit, request.level, request)
    bump = _by_commits(workspace, unit, log, request)
    reason = "looks meant to count, but does not follow Conventional Commits"
    unclear = [
        unit.decided("next", sha, "not understood", f'"{subject}" {reason}', "types")
        for sha, subject in log.reading.unclear
    ]
    return bump._replace(
        decisions=[*log.decisions, *unclear],
        unclear=log.reading.unclear,
        notices=[*log.notices, *bump.notices],
    )


def _by_commits(workspace: Workspace, unit: Unit, log: Log, request: Request) -> Bump:
    previous, size = current_version(unit), largest(log.changes)
    refusals.refuse_behind(unit, None)
    refusals.refuse_doubt(log)
    if is_pending(unit) or log.reading.release_as or (unit.source is None and _has_changelog(workspace)):
        from semrel.plan.written import asked_for

        if asked := asked_for(workspace, unit, log, request):
            return Bump(unit, previous, asked.version, asked.reason, asked.changes, commit=asked.commit)
    if size is None:
        since = f"since {log.base.name}" if log.base else "so far"
        return Bump(unit, previous, None, f"no commit {since} calls for a release")
    refusals.refuse_unread_tags(workspace, unit)
    number, level = unit.number, level_for(size, unit.number)
    reason: str = level if level == size else "minor, as a breaking change is below 1.0.0"
    if number and number.prerelease:
        # On a line that is big enough for the level, inc() drops the prerelease and does no more.
        reached = unit.scheme.parse(incremented(unit, previous, level, request, workspace.settings))
        if reached.release == number.release:
            level, reason = "prerelease", "the next on its prerelease line"
        else:
            level, request = f"pre{level}", request._replace(preid=request.preid or line_of(unit, previous))
    elif request.preid:
        level = f"pre{level}"
    bump = by_level(workspace, unit, level, request, reason)
    return bump._replace(changes=[change for change in log.changes if change.size == size])


def _has_changelog(workspace: Workspace) -> bool:
    names = ("CHANGE", "Change", "change", "HISTORY", "History", "history", "NEWS", "News", "news")
    return any(path.startswith(names, path.rfind("/") + 1) for path in workspace.files.paths)
