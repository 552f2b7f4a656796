"""The rules of `semrel check`: pure functions from a Workspace to what is wrong with it."""

from collections.abc import Iterable

from semrel import progress
from semrel.ecosystems import folders
from semrel.rules import conflicts, locks, ranges, tags, versions
from semrel.rules.problem import Problem
from semrel.workspace.config import Config
from semrel.workspace.workspace import Workspace

_RULES = (
    versions.invalid_manifests,
    versions.invalid_versions,
    versions.mismatches,
    locks.invalid_locks,
    locks.stale_locks,
    tags.behind_tags,
    ranges.unusable_ranges,
    ranges.workspace_ranges,
    locks.outside_ranges,
    conflicts.peer_ranges,
    conflicts.range_conflicts,
)


def check(workspace: Workspace) -> list[Problem]:
    progress.step("Checking")
    return configured((problem for rule in _RULES for problem in rule(workspace)), workspace.config)


def configured(problems: Iterable[Problem], config: Config) -> list[Problem]:
    """The problems that are not silenced, each once, at their configured severity, in order of place."""
    ignores = [
        (ignore, folders.Globs(".", [ignore.path]), folders.Globs(".", [ignore.dependency]))
        for ignore in config.ignore
    ]
    kept: dict[object, Problem] = {}
    for problem in problems:
        finding = problem.finding
        severity = config.rules.get(finding.rule, finding.severity)
        ignored = any(
            ignore.rule in ("", finding.rule)
            and (not ignore.path or paths.cover(finding.path))
            and (not ignore.dependency or problem.dependency in names)
            for ignore, paths, names in ignores
        )
        if severity != "off" and not ignored:
            kept.setdefault(
                (finding, problem.key), problem._replace(finding=finding._replace(severity=severity))
            )
    return sorted(kept.values(), key=lambda problem: (problem.finding.path, problem.finding.line))
