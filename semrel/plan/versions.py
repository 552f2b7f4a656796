"""The first half of planning: which units are released, and as what."""

from semrel.plan import levels
from semrel.plan.dependents import Dependents
from semrel.plan.levels import Bump
from semrel.plan.request import Request
from semrel.workspace.selection import select
from semrel.workspace.workspace import Workspace


def next_bumps(workspace: Workspace, request: Request, dependents: Dependents | None = None) -> list[Bump]:
    bumps = levels.decide(
        workspace, select(workspace, request.packages, everything=request.everything), request
    )
    return (dependents or Dependents(workspace)).cascade(bumps, request) if request.everything else bumps
