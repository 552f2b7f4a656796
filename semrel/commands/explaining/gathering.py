"""Runs the planner, and gathers what it decided about some units."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.ecosystems.model import Package
from semrel.errors import SemrelError
from semrel.plan import levels, notices
from semrel.plan.levels import Bump
from semrel.plan.plan import Plan, make_plan
from semrel.plan.request import Request
from semrel.words import counted
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

REFUSED = "refused"
NOTHING = "nothing to release"


class Account(NamedTuple):
    decisions: list[Decision]
    notes: list[str]


def about_packages(workspace: Workspace) -> list[Decision]:
    return [*(_package(workspace, package) for package in workspace.packages), *workspace.decisions]


def about_release(workspace: Workspace, unit: Unit) -> Account:
    """What `bump` would do. Where it would do nothing, what a patch release would write."""
    if not (unit.published or unit.source or unit.plain or unit.tags) and len(workspace.units) > 1:
        return Account([], ["It is private and has no version, so it is not released."])
    try:
        plan = make_plan(workspace, Request(), [unit])
    except SemrelError as error:
        return Account([_refused(unit, error)], [])
    decisions = [one for bump in _bumps(plan) for one in _next(bump)]
    if plan.releases:
        return Account([*decisions, *plan.decisions], list(plan.notices))
    try:
        supposed = make_plan(workspace, Request("patch"), [unit])
    except SemrelError as error:
        return Account(decisions, [*plan.notices, f"A patch release would be refused: {error.message}"])
    note = "Nothing is due. The files, tag and commit above are what `semrel bump patch` would make."
    notes = dict.fromkeys([note, *plan.notices, *supposed.notices])
    return Account([*decisions, *supposed.decisions], list(notes))


def about_many(workspace: Workspace, units: Sequence[Unit], *, with_files: bool) -> Account:
    """From one reading of history. The files and tags are those of releasing all that are due at once."""
    decisions, bumps = [], []
    for unit, bump, refusal, _ in levels.outlooks(workspace, units, Request()):
        decisions += [_refused(unit, refusal)] if refusal else []
        bumps += [bump] if bump else []
    decisions += [one for bump in bumps for one in _next(bump)]
    due = [bump.unit for bump in bumps if bump.version]
    try:
        decisions += make_plan(workspace, Request(), due).decisions if due and with_files else ()
    except SemrelError as error:
        decisions.append(_refused(due[0], error))
    return Account(decisions, list(notices.about_unclear(bumps)))


def _refused(unit: Unit, error: SemrelError) -> Decision:
    reason = f"{error.message} {error.remedy.partition(chr(10))[0]}".strip()
    return unit.decided("next", unit.name, REFUSED, reason)


def _bumps(plan: Plan) -> list[Bump]:
    return [*(release.bump for release in plan.releases), *plan.idle]


def _next(bump: Bump) -> Iterator[Decision]:
    unit = bump.unit
    reason, commits = bump.reason, counted(len(bump.changes), "commit")
    if bump.changes:
        reason += f", because of {commits}"
    yield unit.decided("next", unit.name, bump.version or NOTHING, reason, "types")
    for change in bump.changes:
        yield unit.decided("next", change.sha, "counts", f'"{change.subject}" {change.effect}', "types")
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
