"""The rules of `semrel check`: pure functions from a Workspace to what is wrong with it."""

from collections.abc import Iterable, Sequence

from semrel import progress
from semrel.rules import conflicts, lockfiles, mismatches, peers, ranges, siblings, tags, versions
from semrel.rules.problem import Fix, Problem
from semrel.rules.silencing import configured
from semrel.workspace.workspace import Workspace

_RULES = (
    versions.invalid_manifests,
    versions.faulty_versions,
    mismatches.mismatches,
    lockfiles.invalid_locks,
    lockfiles.stale_locks,
    tags.behind_tags,
    ranges.unusable_ranges,
    siblings.workspace_ranges,
    lockfiles.outside_ranges,
    peers.peer_ranges,
    conflicts.range_conflicts,
)


def check(workspace: Workspace) -> list[Problem]:
    progress.step("Checking")
    return configured((problem for rule in _RULES for problem in rule(workspace)), workspace.settings)


def fixes(workspace: Workspace, problems: Iterable[Problem]) -> Sequence[Fix]:
    """The problems' fixes, and the same for examples and fixtures among the members.

    Those get no findings, but their package manager refuses the whole workspace if they stay behind.
    """
    own = [fix for problem in problems for fix in problem.fixes]
    if not own:
        return own
    followed = {fix.source[:2] for fix in own}
    further = [*lockfiles.auxiliary_fixes(workspace), *siblings.auxiliary_fixes(workspace)]
    return own + [fix for fix in further if fix.source[:2] in followed]
