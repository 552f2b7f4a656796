"""What the commits say against a level or version that the user named. It never stops a release."""

from collections.abc import Iterator, Sequence

from semrel.errors import SemrelError
from semrel.plan.levels import Bump
from semrel.plan.notices import show_unclear
from semrel.plan.written import too_big_for
from semrel.words import counted
from semrel.workspace.commits import history
from semrel.workspace.workspace import Workspace

_SHOWN = 5


def against_commits(workspace: Workspace, bumps: Sequence[Bump]) -> Iterator[str]:
    bumps = [bump for bump in bumps if bump.unit.last_tag]
    try:
        logs = history.read_logs(workspace, [(bump.unit, bump.unit.last_tag) for bump in bumps])
    except SemrelError as error:
        yield f"The commits were not compared with this version. {error.message}"
        return
    notes = []
    for bump, log in zip(bumps, logs, strict=True):
        number = bump.unit.scheme.parse(bump.version or bump.previous)
        if log and (changes := too_big_for(bump.unit, log, number, log.changes)):
            first, *others = changes
            more = f", like {counted(len(others), 'other')}" if others else ""
            notes.append(
                f"{bump.unit.name} {bump.version} is lower than its commits call for: {first.sha[:7]} "
                f'"{first.subject}" {first.effect}{more}.'
            )
    yield from notes[:_SHOWN]
    if notes[_SHOWN:]:
        yield f"The same goes for {counted(len(notes) - _SHOWN, 'more package')}."
    yield from show_unclear([commit for log in logs if log for commit in log.reading.unclear])
