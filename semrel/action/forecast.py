"""The version that a request leads to, which is reported even where it cannot be released."""

from contextlib import suppress
from typing import Any, NamedTuple

from semrel.action import notes
from semrel.action.report import Report, State, Version
from semrel.errors import SemrelError
from semrel.release import results, tagging
from semrel.release.bump import Outcome
from semrel.release.plan import Plan, Release, make_plan
from semrel.release.request import Request
from semrel.release.steps import next_steps
from semrel.workspace.history import ShallowError
from semrel.workspace.style import TagStyle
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
        steps = [*(release.step for release in self.plan.releases), *self.plan.idle]
        return results.next_json(self.workspace, steps)

    def unreleased_json(self, commit: str | None = None) -> dict[str, Any]:
        """The JSON of `bump`, for a plan that this run did not carry out."""
        return results.bump_json(Outcome(self.workspace, self.plan, commit)) | {"released": False}

    def report(self, state: State, headline: str, json: dict[str, Any]) -> Report:
        if not self.plan.releases:
            idle = self.plan.idle
            reasons = [f"{step.unit.name} stays at {step.previous}: {step.reason}" for step in idle]
            version = current(idle[0].unit)
            return Report(
                "nothing-to-release", "Nothing to release", json, version, "", reasons, self.plan.notices
            )
        release, entry = self.plan.releases[0], json["releases"][0]
        number = release.step.unit.scheme.parse(release.version)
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
    step = release.step
    last = step.unit.last_tag
    return last.number.text if last and step.previous == release.version else step.previous


def _bare_plan(workspace: Workspace, request: Request) -> Plan:
    steps, style = next_steps(workspace, request), TagStyle(workspace)
    releases = [
        Release(step, step.version, tagging.names(step.unit, style.prefixes(step.unit), step.version), (), ())
        for step in steps
        if step.version
    ]
    return Plan(request, releases, [step for step in steps if not step.version])
