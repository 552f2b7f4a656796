"""Notes for a release that is tagged already, or for what is not yet released."""

from collections.abc import Sequence

from semrel.errors import InputError
from semrel.git.log import date_of
from semrel.notes.render import Entry
from semrel.plan.changed_ranges import dependencies
from semrel.plan.changelog import remote_links
from semrel.words import nearest
from semrel.workspace.commits import history
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def unreleased_entries(workspace: Workspace, units: Sequence[Unit]) -> list[Entry]:
    links = remote_links(workspace)
    logs = history.whole_logs(workspace, [(unit, unit.last_tag) for unit in units])
    entries = [
        Entry(None, "", None, unit.last_tag.name if unit.last_tag else None, log.changes, links)._replace(
            dependencies=sorted(dependencies(workspace, unit, unit.last_tag).items()),
            name=unit.name if len(units) > 1 else "",
        )
        for unit, log in zip(units, logs, strict=True)
    ]
    return [entry for entry in entries if entry.changes or entry.dependencies] or [
        entries[0]._replace(name="")
    ]


def tagged_entry(workspace: Workspace, name: str) -> Entry:
    """From the release before it in its own history: the stable one before, for a stable release."""
    owned = {tag.name: (unit, tag) for unit in workspace.units for tag in unit.tags}
    name = name.removeprefix("refs/tags/")
    if name not in owned:
        if any(ref.name == name for ref in workspace.refs):
            raise InputError(f"The tag {name} is not a release.", "`semrel tags` says why.")
        raise InputError(
            f"There is no tag {name}.",
            nearest(name, owned) if owned else "Leave it out to see what is unreleased.",
        )
    unit, tag = owned[name]
    before = {ref.name for ref in workspace.repository.tags(tag.commit) if ref.reachable}
    earlier = [
        other
        for other in unit.tags
        if other.name in before
        and other.number.key < tag.number.key
        and (tag.number.prerelease or not other.number.prerelease)
    ]
    base = earlier[-1] if earlier else None
    (log,) = history.whole_logs(workspace, [(unit, base)], tag.commit)
    date = date_of(workspace.repository, tag.commit)
    links, raised = remote_links(workspace), sorted(dependencies(workspace, unit, base, tag).items())
    return Entry(tag.number.text, date, name, base.name if base else None, log.changes, links, raised)
