"""Applies `rules` and `ignore` from the configuration."""

import re
from collections.abc import Callable, Iterable
from fnmatch import fnmatchcase

from semrel.ecosystems import folders
from semrel.rules.problem import Problem
from semrel.settings.reading import Ignore, Settings


def configured(problems: Iterable[Problem], settings: Settings) -> list[Problem]:
    """The problems that are not silenced, each once, at their configured severity, in order of place."""
    ignores = [_matcher(ignore) for ignore in settings.ignore]
    kept: dict[object, Problem] = {}
    for problem in problems:
        severity = settings.rules.get(problem.finding.rule, problem.finding.severity)
        if severity != "off" and not any(matches(problem) for matches in ignores):
            finding = problem.finding._replace(severity=severity)
            kept.setdefault((finding, problem.key), problem._replace(finding=finding))
    return sorted(kept.values(), key=lambda problem: (problem.finding.path, problem.finding.line))


def _matcher(ignore: Ignore) -> Callable[[Problem], bool]:
    """An entry matches a problem that meets every part of it."""
    paths, names = folders.Globs(".", [ignore.path]), _normal(ignore.dependency)

    def matches(problem: Problem) -> bool:
        return (
            ignore.rule in ("", problem.finding.rule)
            and (ignore.path in ("", ".") or paths.cover(problem.finding.path))
            and (not names or bool(problem.dependency and fnmatchcase(_normal(problem.dependency), names)))
        )

    return matches


def _normal(name: str) -> str:
    """Python takes `Foo_Bar` for `foo-bar`, and findings have the second."""
    return re.sub(r"[-_.]+", "-", name).lower()
