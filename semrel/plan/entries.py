"""The notes of the releases that are planned."""

import datetime
from collections.abc import Mapping, Sequence

from semrel import formats
from semrel.notes.changelog import add_entry
from semrel.notes.links import Links, links_for
from semrel.notes.render import Entry
from semrel.plan import changed_ranges, changelog
from semrel.plan.dependents import RANGE_ON, Raise
from semrel.plan.edits import Edit
from semrel.plan.levels import Bump
from semrel.plan.release import Release
from semrel.workspace.commits import history
from semrel.workspace.commits.logs import Log
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def entries(workspace: Workspace, releases: Sequence[Release]) -> list[Entry]:
    """The notes of each release, from the commits up to the one that the workspace was read at."""
    spans = [(bump.unit, changelog.notes_base(bump.unit, version)) for bump, version, *_ in releases]
    links, today = remote_links(workspace), datetime.date.today().isoformat()
    logs: dict[Unit, Log] = {}
    for tip in dict.fromkeys(release.bump.commit for release in releases):
        own = [span for span, release in zip(spans, releases, strict=True) if release.bump.commit == tip]
        logs.update(zip((unit for unit, _ in own), history.whole_logs(workspace, own, tip), strict=True))
    versions = {release.bump.unit: release.version for release in releases}
    found = []
    for release, (unit, _) in zip(releases, spans, strict=True):
        base, reading = logs[unit].base, logs[unit].reading
        raised = changed_ranges.dependencies(workspace, unit, base)
        raised |= needed_siblings(workspace, release.bump, release.raises, versions)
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
                left_out=reading.left_out,
                prereleased=prereleased(prerelease_tags(unit), logs[unit].parents),
            )
        )
    return found


def needed_siblings(
    workspace: Workspace, bump: Bump, raises: Sequence[Raise], versions: Mapping[Unit, str]
) -> dict[str, str]:
    """The siblings whose range a release raises, with their new versions. `raises` are of its own ranges."""
    own = bump.unit.packages
    found = {
        use.sibling.name: version
        for use, version, _ in raises
        if use.sibling not in own and use.requirement.kind != "dev"
    }
    # `workspace:^` stays as it is written, but may be the one reason for this release.
    for package in own if bump.reason.startswith(RANGE_ON) else ():
        for requirement in package.requirements:
            sibling = workspace.sibling(package.project, requirement) if requirement.kind != "dev" else None
            if not (sibling and sibling.version and sibling in workspace.unit_of) or sibling in own:
                continue
            new = versions.get(workspace.unit_of[sibling])
            if new and changed_ranges.shorthand_admits(requirement, sibling.version, new) is False:
                found[sibling.name] = new
    return found


def prerelease_tags(unit: Unit) -> dict[str, Tag]:
    """By commit."""
    return {tag.commit: tag for tag in reversed(unit.tags) if tag.number.prerelease}


def prereleased(tags: Mapping[str, Tag], parents: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """For each of the commits in `parents` that a prerelease held, the version of the first that did."""
    found: dict[str, str] = {}
    for tag in sorted((tags[sha] for sha in parents if sha in tags), key=lambda tag: tag.number.key):
        stack = [tag.commit]
        while stack:
            if (sha := stack.pop()) in parents and sha not in found:
                found[sha] = tag.number.text
                stack += parents[sha]
    return found


def with_entries(
    workspace: Workspace, edits: Sequence[Edit], units: Sequence[Unit], entries: Sequence[Entry]
) -> tuple[list[Edit], list[str]]:
    """The edits with each entry in its changelog, and notices. Units that share a file are named in it."""
    notices: list[str] = []
    by_path = {edit.path: edit for edit in edits}
    for unit, entry in zip(units, entries, strict=True):
        path = changelog.changelog_path(workspace, unit)
        before = by_path[path].before if path in by_path else workspace.files.read(path)
        raw = by_path[path].after if path in by_path else before
        text = formats.decode(path, raw) if raw else None
        named = entry._replace(name=changelog.name_in_changelog(unit, path))
        tagged = [tag.number.text for tag in unit.tags]
        added, remarks = add_entry(text.text if text else None, named, path, tagged)
        notices += remarks
        after = text.encode(added) if text else added.encode()
        if after != before:
            by_path[path] = Edit(path, before, after, {})
    return sorted(by_path.values(), key=lambda edit: edit.path), notices


def remote_links(workspace: Workspace) -> Links | None:
    repository = workspace.repository
    return links_for(repository.config.get(f"remote.{repository.remote(repository.branch())}.url", ""))
