"""The commit that follows a release with the next snapshot, in projects that work so."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from semrel import dialects
from semrel.decisions import Decision
from semrel.ecosystems.model import Place
from semrel.errors import InputError
from semrel.formats import Document
from semrel.plan import past_snapshots, snapshot_version
from semrel.plan.edits import Draft, Edit, NextCommit, Values, apply
from semrel.plan.past_snapshots import Sequel, Wish, is_snapshot
from semrel.plan.release import Release, new_release
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_DEFAULT_MESSAGE = "chore(release): start {version}"
_SETTING = "next-snapshot"


class _Snapshot(NamedTuple):
    release: Release
    version: str
    reason: str
    wish: Wish | None
    sequels: Sequence[Sequel]
    restored: Mapping[Place, str] = {}  # Set where a stand-in such as HEAD-SNAPSHOT comes back.

    @property
    def unit(self) -> Unit:
        return self.release.bump.unit


def plan(
    workspace: Workspace, releases: Sequence[Release], edits: Sequence[Edit]
) -> tuple[NextCommit | None, list[Decision]]:
    """The commit that goes on top of the releases' `edits`, and why there is one or none."""
    snapshots, decisions = [], []
    for release in releases:
        unit = release.bump.unit
        if unit.packages[0].traits.next_snapshot and (found := _snapshot(workspace, release)):
            version, reason = ("none", found) if isinstance(found, str) else (found.version, found.reason)
            decisions.append(unit.decided("snapshot", unit.name, version, reason, _SETTING))
            snapshots += [] if isinstance(found, str) else [found]
    if not snapshots:
        return None, decisions
    draft = Draft(workspace)
    for snapshot in snapshots:
        draft.values.update(snapshot.restored or _values(workspace, snapshot, edits))
    draft.follow_versions()
    message, reason = _message(workspace, snapshots)
    unit = snapshots[0].unit
    decisions.append(
        unit.decided("commit", unit.name, message.partition("\n")[0], reason, "snapshot-message")
    )
    return NextCommit(_on_top(workspace, draft.values, edits), message, decisions), decisions


def _snapshot(workspace: Workspace, release: Release) -> _Snapshot | str | None:
    """A text says why there is none. Where no file has the version, there is nothing to say."""
    unit, settings = release.bump.unit, workspace.settings
    chosen, source = settings.next_snapshot, unit.source
    if chosen is False:
        return f"{settings.path} says so"
    if is_snapshot(release.version):
        return "the release is a snapshot itself"
    if not (release.bump.commit or is_snapshot(unit.version)) and (stand_in := _stand_in(workspace, release)):
        return stand_in
    if source is None:
        return None
    if release.bump.commit and source.version != release.version:
        return f"{source.path} has moved on to {source.version} already"
    wish = past_snapshots.wish_of(workspace, unit, source)
    if not (wish or chosen):
        return "the release is not made from a snapshot"
    sequels = list(past_snapshots.sequels(workspace, unit, source)) if settings.learn else []
    released, number = unit.scheme.parse(release.version), str(chosen) if chosen else None
    version, reason = snapshot_version.next_snapshot(unit, released, wish and wish.number, sequels, number)
    return _Snapshot(release, version, reason, wish, sequels)


def _stand_in(workspace: Workspace, release: Release) -> _Snapshot | None:
    restored = _other_values(workspace, release, release.version)
    version = next(filter(is_snapshot, restored.values()), None)
    reason = "it was the placeholder for the version before the release"
    return _Snapshot(release, version, reason, None, (), restored) if version else None


def _other_values(workspace: Workspace, release: Release, version: str) -> Values:
    told = new_release(workspace, release)._replace(version=version, tag="")
    packages = release.bump.unit.packages
    return {place: text for package in packages for place, (text, _) in package.other_values(told).items()}


def _values(workspace: Workspace, snapshot: _Snapshot, edits: Sequence[Edit]) -> Values:
    values = {place: place.scheme.spell(snapshot.version) for place in _places(workspace, snapshot)}
    values |= _other_values(workspace, snapshot.release, snapshot.version)
    written = {place: text for edit in edits for place, text in edit.values.items()}
    return values | dict(_ranges(workspace, snapshot, written))


def _places(workspace: Workspace, snapshot: _Snapshot) -> list[Place]:
    """Those that had the snapshot. A README's line, say, goes on naming the release."""
    unit, wish = snapshot.unit, snapshot.wish
    places = [*unit.sources, *(copy.place for copy in unit.copies)]
    if wish is None:
        stated = {
            copy.place for package in unit.packages for copy in package.copies if copy.role != "while-equal"
        }
        return [place for place in places if place in unit.sources or place in stated]
    if wish.commit:
        return [place for place in places if is_snapshot(workspace.past.version(place, wish.commit))]
    certain = {copy.place for package in unit.packages for copy in package.copies if copy.reason}
    return [place for place in places if is_snapshot(place.version) or place in certain]


def _ranges(workspace: Workspace, snapshot: _Snapshot, written: Values) -> Iterator[tuple[Place, str]]:
    """The ranges that admit the release and not the snapshot, such as `[1.3.0]`."""
    for project, _, requirement in workspace.requirements(auxiliary=True):
        sibling = workspace.sibling(project, requirement)
        if sibling and workspace.unit_of.get(sibling) is snapshot.unit and requirement.constraint():
            dialect, text = dialects.dialect(requirement.dialect), written.get(requirement.place)
            constraint = dialect.parse(text := text or requirement.place.text)
            if constraint and constraint.admits(snapshot.release.version):
                raised = (
                    None if constraint.admits(snapshot.version) else dialect.raised(text, snapshot.version)
                )
                yield from [(requirement.place, raised)] if raised else []


def _on_top(workspace: Workspace, values: Mapping[Place, str], edits: Sequence[Edit]) -> list[Edit]:
    """The values, written into the files as the release leaves them."""
    released = {edit.path: edit.after for edit in edits}
    revisions: dict[Document, Document] = {
        document: workspace.files.revised(document, released[document.path])
        for document in {place.document for place in values}
        if document.path in released
    }
    moved = {p._replace(document=revisions.get(p.document, p.document)): text for p, text in values.items()}
    return apply(workspace.files, moved)


def _message(workspace: Workspace, snapshots: Sequence[_Snapshot]) -> tuple[str, str]:
    template, reason = _template(workspace, snapshots[0].sequels if len(snapshots) == 1 else ())
    fields = {
        "version": [snapshot.version for snapshot in snapshots],
        "next": [past_snapshots.without_snapshot(snapshot.version) for snapshot in snapshots],
        "previous": [snapshot.release.version for snapshot in snapshots],
        "tag": [tag for snapshot in snapshots for tag in snapshot.release.tags.values()],
        "name": [snapshot.unit.name for snapshot in snapshots],
    }
    return re.sub(rf"\{{({'|'.join(fields)})\}}", lambda field: ", ".join(fields[field[1]]), template), reason


def _template(workspace: Workspace, sequels: Sequence[Sequel]) -> tuple[str, str]:
    settings = workspace.settings
    if settings.snapshot_message:
        if not settings.snapshot_message.strip():
            raise InputError(
                f"{settings.path}: snapshot-message is blank.", "Give one such as: start {version}"
            )
        return settings.snapshot_message, f"{settings.path} says so"
    for template, count in Counter(map(past_snapshots.wording, sequels)).most_common(1):
        # A single commit may have had other work in it, so its words must be about the snapshot.
        plain = len(sequels) == 1 and re.search(
            r"(?i)next (dev|version|iteration)|snapshot|\{version\}", template
        )
        if (count > 1 or plain) and not re.search(r"[0-9]\.[0-9]|^Merge ", template):
            return template, "as the commits after the last releases were worded"
    return _DEFAULT_MESSAGE, "semrel's own wording, since past snapshots show no other"
