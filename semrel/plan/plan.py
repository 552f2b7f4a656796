"""The Plan: all that a release will do. A dry run, a real run, JSON and the Action all show it."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel import progress
from semrel.decisions import Decision
from semrel.plan import changelog, kept_ranges, levels, notices, unchanged_members, unreadable
from semrel.plan.dependents import Dependents
from semrel.plan.drafting import draft_releases, left_behind
from semrel.plan.edits import WRITTEN, Edit, NextCommit
from semrel.plan.hints import hints
from semrel.plan.levels import Bump
from semrel.plan.release import Release, name_releases
from semrel.plan.request import Request
from semrel.plan.versions import next_bumps
from semrel.plan.wording import commit_message, placeholder_warnings
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Plan(NamedTuple):
    request: Request
    releases: Sequence[Release]
    idle: Sequence[Bump]
    edits: Sequence[Edit] = ()
    message: str = ""
    notices: Sequence[str] = ()
    warnings: Sequence[str] = ()  # To be told before the release is made.
    after: NextCommit | None = None
    decisions: Sequence[Decision] = ()  # For each file and tag, and for the message.
    built: Sequence[str] = ()  # Files that a build makes, which past releases changed and this one does not.

    @property
    def is_empty(self) -> bool:
        return not (self.edits or self.tags)

    @property
    def tags(self) -> list[str]:
        return [tag for release in self.releases for tag in release.tags.values()] if self.makes_tags else []

    @property
    def floating(self) -> list[str]:
        return [tag for release in self.releases for tag in release.floating] if self.makes_tags else []

    @property
    def makes_tags(self) -> bool:
        return self.request.commit and self.request.tag


def make_plan(workspace: Workspace, request: Request, units: Sequence[Unit] = ()) -> Plan:
    """`units` stand in for those that the request names."""
    dependents = Dependents(workspace)
    bumps = levels.decide(workspace, units, request) if units else next_bumps(workspace, request, dependents)
    idle = [bump for bump in bumps if not bump.version]
    moving = [bump for bump in bumps if bump.version]
    notes = list(notices.about_versions(workspace, moving or idle))
    if not moving:
        return Plan(request, (), idle, notices=notes)
    progress.step("Preparing edits")
    unwritten = [bump for bump in moving if not bump.commit]
    staying = {p: why for bump in unwritten for p, why in unchanged_members.staying(workspace, bump).items()}
    raises = unchanged_members.without(staying, dependents.raises(unwritten))
    raises, kept = kept_ranges.split(workspace, raises)
    releases = name_releases(workspace, moving, raises, request, staying)
    # A release that was merged earlier only gets its tags.
    written = [release for release in releases if not release.bump.commit]
    draft, learned = draft_releases(workspace, written, raises)
    edits = draft.edits()
    decisions = [*draft.decisions(edits), *learned.decisions, *staying.values(), *kept]
    logged = [r for r in written if changelog.is_wanted(workspace, r.bump.unit, request.changelog)]
    if logged:
        from semrel.plan.entries import entries, with_entries

        units = [release.bump.unit for release in logged]
        edits, remarks = with_entries(workspace, edits, units, entries(workspace, logged))
        notes += remarks
        reason = "the release's notes were asked for"
        decisions += [
            u.decided("file", changelog.changelog_path(workspace, u), WRITTEN, reason, "changelog")
            for u in units
        ]
    message, worded = commit_message(workspace, releases, request)
    decisions += [worded, *(decision for release in releases for decision in release.tag_decisions())]
    after = None
    if request.commit and request.tag and any(r.bump.unit.packages[0].traits.next_snapshot for r in releases):
        from semrel.plan import next_snapshot

        after, reasons = next_snapshot.plan(workspace, releases, edits)
        decisions += reasons
    notes += [*notices.about_managers(workspace, moving), *draft.advice(), *dict.fromkeys(learned.notes)]
    notes += [*notices.about_dependents(moving, raises), *hints(workspace, written, request)]
    notes += unchanged_members.notices(staying)
    warnings = [
        *notices.version_warnings(moving, request),
        *notices.prerelease_warnings(dependents.on_prereleases(moving)),
        *left_behind(workspace, learned),
        *placeholder_warnings(workspace, request),
    ]
    unreadable.refuse(workspace, unwritten, edits)
    return Plan(
        request,
        releases,
        idle,
        edits,
        message,
        list(dict.fromkeys(notes)),
        warnings,
        after,
        decisions,
        learned.built,
    )
