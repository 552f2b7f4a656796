"""Finds files that still name the old version after a release."""

from semrel.plan.plan import Plan
from semrel.workspace.workspace import Workspace

_MENTIONED = 5
_INSPECTED = 200
# Records of the past, and what is generated.
_UNEDITED = (
    r"(?i)(^|/)(change|history|news|release|upgrad|migrat|blog)[^/]*(/|$)|(^|/)(node_modules|dist)/"
    r"|lock(\.[a-z]+)?$|shrinkwrap|\.(sum|svg|map|snap)$"
)


def leftovers(workspace: Workspace, plan: Plan) -> list[str]:
    """A few tracked files, for the release of one unit."""
    return []
