"""The first half of planning: which units are released, and as what."""

from typing import TYPE_CHECKING

from semrel.plan import levels
from semrel.plan.levels import Bump
from semrel.plan.request import Request
from semrel.workspace.selection import select
from semrel.workspace.workspace import Workspace

if TYPE_CHECKING:
    from semrel.plan.dependents import Dependents


def next_bumps(workspace: Workspace, request: Request, dependents: "Dependents | None" = None) -> list[Bump]:
    request = levels.with_plain_level(request)
    units = select(workspace, request.packages, everything=request.everything)
    bumps = levels.decide(workspace, units, request)
    if not request.everything:
        return bumps
    from semrel.plan.dependents import Dependents

    return (dependents or Dependents(workspace)).cascade(bumps, request)
