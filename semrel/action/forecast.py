"""The version that a request leads to, which is reported even where it cannot be released."""

from contextlib import suppress
from typing import Any, NamedTuple

from semrel.action import notes
from semrel.action.report import Report, State, Version
from semrel.commands.releasing import Outcome, bump_json
from semrel.errors import SemrelError
from semrel.plan import results, tagging
from semrel.plan.plan import Plan, Release, make_plan
from semrel.plan.request import Request
from semrel.plan.tag_style import TagStyle
from semrel.plan.versions import next_bumps
from semrel.workspace.commits.history import ShallowError
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_NAMED = 3


class Forecast(NamedTuple):
    """A plan with its notes. With an `obstacle`, such as a tag that is taken, it has no edits."""

    workspace: Workspace
    plan: Plan
    notes: list[str]
    obstacle: SemrelError | None = None

    @property
    def names(self) -> str:
        """The releases, for a headline."""
        tags = [tag for release in self.plan.releases for tag in release.tags.values()]
        return ", ".join(tags[:_NAMED]) + (f" and {len(tags) - _NAMED} more" if len(tags) > _NAMED else "")

    def next_json(self) -> dict[str, Any]:
        bumps = [*(release.bump for release in self.plan.releases), *self.plan.idle]
        return results.next_json(self.workspace, bumps)

    def unreleased_json(self, commit: str | None = None) -> dict[str, Any]:
        """The JSON of `bump`, for a plan that this run did not carry out."""
        return bump_json(Outcome(self.workspace, self.plan, commit)) | {"released": False}

    def report(self, state: State, headline: str, json: dict[str, Any]) -> Report:
        if not self.plan.releases:
            idle = self.plan.idle
            reasons = [f"{bump.unit.name} stays at {bump.previous}: {bump.reason}" for bump in idle]
            version = current(idle[0].unit)
            return Report(
                "nothing-to-release", "Nothing to release", json, version, "", reasons, self.plan.notices
            )
        release, entry = self.plan.releases[0], json["releases"][0]
        number = release.bump.unit.scheme.parse(release.version)
        version = Version(number, _previous(release), entry["tag"] or "", entry["diff"] or "")
        text = notes.joined(self.plan, self.notes)
        return Report(
            state, headline, json, version, text, notices=self.plan.notices, warnings=self.plan.warnings
        )


def forecast(workspace: Workspace, request: Request) -> Forecast:
    obstacle = None
    try:
        plan = make_plan(workspace, request)
    except SemrelError as error:
        plan, obstacle = _bare_plan(workspace, request), error
    texts = [""] * len(plan.releases)
    with suppress(ShallowError):  # The caller warns of the gap in the history.
        texts = notes.notes_of(workspace, plan)
    return Forecast(workspace, plan, texts, obstacle)


def current(unit: Unit) -> Version:
    number = unit.require_number() or unit.scheme.parse("0.0.0")
    tag = next((tag.name for tag in unit.tags if tag.number.key == number.key), "")
    return Version(number, number.text, tag, "")


def _previous(release: Release) -> str:
    """A version that was written beforehand follows the last release, not itself."""
    bump = release.bump
    last = bump.unit.last_tag
    return last.number.text if last and bump.previous == release.version else bump.previous


def _bare_plan(workspace: Workspace, request: Request) -> Plan:
    bumps, style = next_bumps(workspace, request), TagStyle(workspace)
    releases = [
        Release(bump, bump.version, tagging.names(bump.unit, style.prefixes(bump.unit), bump.version), (), ())
        for bump in bumps
        if bump.version
    ]
    return Plan(request, releases, [bump for bump in bumps if not bump.version])
