"""The next version of each unit that a request is about."""

from semrel.release import levels
from semrel.release.dependents import Dependents
from semrel.release.levels import Step
from semrel.release.request import Request
from semrel.workspace.selection import select
from semrel.workspace.workspace import Workspace


def next_steps(workspace: Workspace, request: Request) -> list[Step]:
    steps = levels.decide(
        workspace, select(workspace, request.packages, everything=request.everything), request
    )
    return Dependents(workspace).cascade(steps, request) if request.everything else steps
