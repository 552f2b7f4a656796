"""The notes of the releases that are planned."""

import datetime
from collections.abc import Sequence

from semrel.notes.render import Entry
from semrel.plan import changed_ranges, changelog
from semrel.plan.release import Release
from semrel.workspace.commits import history
from semrel.workspace.commits.logs import Log
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def entries(workspace: Workspace, releases: Sequence[Release]) -> list[Entry]:
    """The notes of each release, from the commits up to the one that the workspace was read at."""
    spans = [(bump.unit, changelog.notes_base(bump.unit, version)) for bump, version, *_ in releases]
    links, today = changelog.remote_links(workspace), datetime.date.today().isoformat()
    logs: dict[Unit, Log] = {}
    for tip in dict.fromkeys(release.bump.commit for release in releases):
        own = [span for span, release in zip(spans, releases, strict=True) if release.bump.commit == tip]
        logs.update(zip((unit for unit, _ in own), history.whole_logs(workspace, own, tip), strict=True))
    found = []
    for release, (unit, _) in zip(releases, spans, strict=True):
        base, reading = logs[unit].base, logs[unit].reading
        raised = changed_ranges.dependencies(workspace, unit, base) | {
            use.sibling.name: version
            for use, version, _ in release.raises
            if use.sibling not in unit.packages and use.requirement.kind != "dev"
        }
        found.append(
            Entry(
                release.version,
                today,
                next(iter(release.tags.values())),
                base.name if base else None,
                reading.listed,
                links,
                sorted(raised.items()),
                unit.name if len(releases) > 1 else "",
                reading.reverted,
            )
        )
    return found
