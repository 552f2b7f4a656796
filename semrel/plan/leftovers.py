"""Finds files that still name the old version after a release."""

import re
from contextlib import suppress

from semrel.ecosystems import folders
from semrel.errors import FileError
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
    bump = plan.releases[0].bump
    if len(plan.releases) > 1 or bump.previous in (bump.version, "0.0.0"):
        return []
    known = {edit.path for edit in plan.edits}
    known.update(package.manifest for project in workspace.projects for package in project.packages)
    within = ["."] if bump.unit.plain else sorted(bump.unit.folders)
    candidates = [
        path
        for path in workspace.repository.files_holding(bump.previous, within)
        if not (path in known or folders.is_side_folder(path, ".", public=True) or re.search(_UNEDITED, path))
    ]
    whole = re.compile(rb"(?<![0-9.])%b(?![0-9]|\.[0-9]|-[a-z]+\.?[0-9])" % re.escape(bump.previous.encode()))
    nearest = sorted(candidates, key=folders.depth)[:_INSPECTED]
    found = []
    for path in nearest:
        with suppress(FileError):  # The release stands by now, and a hint is not worth a failure.
            if whole.search(workspace.files.read(path) or b""):
                found.append(path)
    return found[:_MENTIONED]
