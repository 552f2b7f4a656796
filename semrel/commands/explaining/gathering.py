"""Runs the planner, and gathers what it decided about some units."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.ecosystems.model import Package
from semrel.errors import SemrelError
from semrel.plan import levels
from semrel.plan.levels import Bump
from semrel.plan.plan import Plan, make_plan
from semrel.plan.request import Request
from semrel.words import counted
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

REFUSED = "refused"


class Account(NamedTuple):
    decisions: list[Decision]
    notes: list[str]


def about_packages(workspace: Workspace) -> list[Decision]:
    return [*(_package(workspace, package) for package in workspace.packages), *workspace.decisions]


def about_release(workspace: Workspace, unit: Unit) -> Account:
    """What `bump` would do. Where it would do nothing, what a patch release would write."""
    decisions: list[Decision] = []
    for level in ("auto", "patch"):
        try:
            plan = make_plan(workspace, Request(level), [unit])
        except SemrelError as error:
            reason = f"{error.message} {error.remedy.partition(chr(10))[0]}".strip()
            return Account([*decisions, unit.decided("next", unit.name, REFUSED, reason)], [])
        if level == "auto":
            decisions += [one for bump in _bumps(plan) for one in _next(bump)]
        if plan.releases:
            supposed = [
                f"What is written and tagged is shown for a patch release, {plan.releases[0].version}."
            ]
            return Account(
                [*decisions, *plan.decisions], [*(supposed if level == "patch" else ()), *plan.notices]
            )
    return Account(decisions, [])


def about_next_versions(workspace: Workspace, units: Sequence[Unit]) -> list[Decision]:
    """For many units at once, from one reading of history."""
    return [decision for bump in levels.decide(workspace, units, Request()) for decision in _next(bump)]


def _bumps(plan: Plan) -> list[Bump]:
    return [*(release.bump for release in plan.releases), *plan.idle]


def _next(bump: Bump) -> Iterator[Decision]:
    unit = bump.unit
    by = f", by {counted(len(bump.changes), 'commit')}" if bump.changes else ""
    yield unit.decided("next", unit.name, bump.version or "nothing to release", bump.reason + by, "types")
    for change in bump.changes:
        kind = "is a breaking change" if change.size == "major" else f"calls for a {change.size} release"
        yield unit.decided("next", change.sha, "counts", f'"{change.subject}" {kind}', "types")
    yield from bump.decisions


def _package(workspace: Workspace, package: Package) -> Decision:
    unit, project = workspace.unit_of[package], package.project
    source = (unit.source_of(package) or unit.source) if unit.source else None
    where = f"from {source.path}:{source.line}" if source else "from tags"
    version = unit.version_of(package)
    if not package.manifest:
        reason = "no manifest has the version"
    elif package.path != project.path:
        reason = (
            f"the workspace in {'the root' if project.path == '.' else project.path} lists {package.manifest}"
        )
    else:
        reason = f"{package.manifest} declares it"
    decision = f"{version}, {where}" if version else "has no version yet"
    return Decision(
        "package",
        package.name,
        decision,
        reason + (", as private" if package.private else ""),
        "exclude",
        package,
    )
