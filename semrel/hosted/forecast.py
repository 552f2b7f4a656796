"""The version that a request leads to, which a job reports even where it cannot be released."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel.errors import SemrelError
from semrel.git.repository import Repository
from semrel.plan import tagging
from semrel.plan.levels import Bump
from semrel.plan.plan import Plan, make_plan
from semrel.plan.refusals import TakenError
from semrel.plan.release import Release
from semrel.plan.request import Request
from semrel.plan.tag_style import TagStyle
from semrel.plan.versions import next_bumps
from semrel.workspace.opening import open_workspace
from semrel.workspace.workspace import Workspace


class Forecast(NamedTuple):
    """With an `obstacle`, such as a tag that is taken, the plan has no edits."""

    workspace: Workspace
    plan: Plan
    obstacle: SemrelError | None = None


def forecast(repository: Repository, request: Request) -> Forecast:
    workspace = open_workspace(repository, apart=bool(request.packages))
    try:
        return Forecast(workspace, make_plan(workspace, request))
    except TakenError as error:
        return Forecast(workspace, _versions_only(workspace, request, [error.bump]), error)
    except SemrelError as error:
        return Forecast(workspace, _versions_only(workspace, request, next_bumps(workspace, request)), error)


def _versions_only(workspace: Workspace, request: Request, bumps: Sequence[Bump]) -> Plan:
    style = TagStyle(workspace)
    releases = [
        Release(bump, bump.version, tagging.names(bump.unit, style.prefixes(bump.unit), bump.version), (), ())
        for bump in bumps
        if bump.version
    ]
    return Plan(request, releases, [bump for bump in bumps if not bump.version])
