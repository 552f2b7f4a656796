"""Notes for releases that are tagged already, or for what is not yet released."""

from collections.abc import Mapping, Sequence

from semrel import formats
from semrel.ecosystems.model import Package
from semrel.errors import FileError
from semrel.formats.decoding import readable
from semrel.git.dates import dates_of
from semrel.notes.changelog import find_entries
from semrel.notes.markup import visible
from semrel.notes.render import Entry
from semrel.notes.versions import VersionKey, version_key
from semrel.plan import kept_ranges
from semrel.plan.changed_ranges import dependencies
from semrel.plan.changelog import changelog_path, name_in_changelog
from semrel.plan.dependents import Dependents, Raise
from semrel.plan.edits import Edit
from semrel.plan.entries import needed_siblings, prerelease_tags, prereleased, remote_links
from semrel.plan.past_releases import PastRelease, PastReleases, Step
from semrel.plan.release_names import find_release
from semrel.plan.request import Request
from semrel.plan.versions import next_bumps
from semrel.workspace.commits import history
from semrel.workspace.commits.elsewhere import previous_release
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

Raised = dict[Unit, dict[str, str]]


def unreleased_entries(
    workspace: Workspace, units: Sequence[Unit], raised: Raised | None = None
) -> list[Entry]:
    links, raised = remote_links(workspace), raised or {}
    logs = history.whole_logs(workspace, [(unit, unit.last_tag) for unit in units])
    entries = [
        Entry(
            None,
            "",
            None,
            log.base.name if log.base else None,
            log.reading.listed,
            links,
            sorted((dependencies(workspace, unit, log.base) | raised.get(unit, {})).items()),
            unit.name if len(units) > 1 else "",
            left_out=log.reading.left_out,
        )
        for unit, log in zip(units, logs, strict=True)
    ]
    return [entry for entry in entries if entry.changes or entry.dependencies] or [
        entries[0]._replace(name="")
    ]


def ranges_to_raise(workspace: Workspace, packages: Sequence[str]) -> Raised:
    """For each unit that `bump --all` would release, the new versions of the siblings that it will need."""
    dependents = Dependents(workspace)
    bumps = next_bumps(workspace, Request(packages=tuple(packages), everything=True), dependents)
    moving = [bump for bump in bumps if bump.version and not bump.commit]
    versions = {bump.unit: bump.version or "" for bump in moving}
    raises: dict[Package | None, list[Raise]] = {}
    for raised in kept_ranges.split(workspace, list(dependents.raises(moving)))[0]:
        raises.setdefault(raised.use.package, []).append(raised)
    return {
        bump.unit: needed_siblings(
            workspace, bump, [one for p in bump.unit.packages for one in raises.get(p, ())], versions
        )
        for bump in moving
    }


def tagged_entry(workspace: Workspace, name: str, packages: Sequence[str] = ()) -> Entry:
    """For a tag or a version. A stable release's notes reach back to the stable one before."""
    unit, tag = find_release(workspace, name, packages)
    previous = previous_release(workspace, unit, tag)
    if _has_moved_since(workspace, unit, tag):  # Only the later commits show where it was.
        releases = PastReleases(workspace, [unit]).read(unit, [Step(tag, previous)])
    else:
        (log,) = history.whole_logs(workspace, [(unit, previous)], tag.commit)
        releases = [PastRelease(tag, previous, log)]
    return with_written(workspace, unit, past_entries(workspace, unit, releases))[0]


def past_entries(workspace: Workspace, unit: Unit, releases: Sequence[PastRelease]) -> list[Entry]:
    """From the commits alone."""
    links, candidates = remote_links(workspace), prerelease_tags(unit)
    dates = dates_of(workspace.repository, {release.tag.commit for release in releases})
    return [
        Entry(
            tag.number.text,
            dates[tag.commit],
            tag.name,
            previous.name if previous else None,
            log.reading.listed,
            links,
            sorted(dependencies(workspace, unit, previous, tag).items()),
            reverted=log.reading.reverted,
            left_out=log.reading.left_out,
            prereleased=prereleased(candidates, log.parents),
        )
        for tag, previous, log in releases
    ]


def written_notes(workspace: Workspace, unit: Unit, version: str, edits: Sequence[Edit] = ()) -> str | None:
    """The changelog's entry for a version, without its heading, once a plan's `edits` are made."""
    try:
        return _written(workspace, unit, edits).get(version_key(version)) or None
    except FileError:  # A release that does not write the changelog must not fail on it.
        return None


def with_written(workspace: Workspace, unit: Unit, entries: Sequence[Entry]) -> list[Entry]:
    """Each with the text that the changelog has for it."""
    written = _written(workspace, unit)
    return [entry._replace(written=written.get(version_key(entry.version or ""), "")) for entry in entries]


def _has_moved_since(workspace: Workspace, unit: Unit, tag: Tag) -> bool:
    manifests = [package.manifest for package in unit.packages if package.manifest and package.path != "."]
    return len(workspace.units) > 1 and any(
        workspace.past.read(tag.commit, manifest, needed=False) is None for manifest in manifests
    )


def _written(workspace: Workspace, unit: Unit, edits: Sequence[Edit] = ()) -> Mapping[VersionKey, str]:
    path = changelog_path(workspace, unit)
    raw = next((edit.after for edit in edits if edit.path == path), None) or workspace.files.read(path)
    if not raw:
        return {}
    text = formats.decode(path, raw)
    return find_entries(visible(readable(text.text, text.legacy)), name_in_changelog(unit, path))
