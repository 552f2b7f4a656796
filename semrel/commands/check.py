"""`semrel check`."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from semrel import rules
from semrel.commands import reports, terminal
from semrel.errors import InputError
from semrel.findings import Finding
from semrel.git.repository import Repository
from semrel.rules.tags import tag_mismatches
from semrel.workspace.snapshots import Stored, WorkTree
from semrel.workspace.workspace import Workspace

# One fix can uncover another, as when a cleaned version shows a stale copy.
_FIX_ROUNDS = 3


class Result(NamedTuple):
    findings: list[Finding]
    fixed: list[str]
    notices: list[str]

    def fails(self, *, strict: bool) -> bool:
        return any(strict or finding.severity == "error" for finding in self.findings)


def check(
    folder: Path,
    *,
    fix: bool = False,
    strict: bool = False,
    staged: bool = False,
    tag: str | None = None,
    form: str = "text",
    fail_on_fix: bool = False,
) -> int:
    if fix and staged:
        raise InputError("--fix writes the work tree, and --staged reads the index.", "Use one of the two.")
    with Repository(folder) as repository:
        result = examine(
            repository, fix=fix, staged=staged, tags={tag.removeprefix("refs/tags/"): None} if tag else {}
        )
    report(result, form, repository)
    return int(result.fails(strict=strict) or (fail_on_fix and bool(result.fixed)))


def examine(
    repository: Repository, *, fix: bool = False, staged: bool = False, tags: Mapping[str, str | None]
) -> Result:
    """The findings in the work tree or the index, and those of each of `tags`."""
    result = Result([], [], [])
    for attempt in range(_FIX_ROUNDS + 1):
        workspace = Workspace(
            repository, Stored(repository, repository.index()) if staged else WorkTree(repository)
        )
        problems = rules.check(workspace)
        fixes = [problem.fix for problem in problems if problem.fix] if fix and attempt < _FIX_ROUNDS else []
        if not fixes:
            break
        from semrel.release.fixing import apply_fixes

        fixed, advice = apply_fixes(workspace, fixes)
        result.fixed.extend(path for path in fixed if path not in result.fixed)
        result.notices.extend(advice)
    result.findings.extend(problem.finding for problem in problems)
    if repository.shallow:
        result.notices.append(
            "This clone is shallow, so behind-tag was skipped. For it, run: git fetch --unshallow --tags"
        )
    of_tags = examine_tags(repository, tags, workspace)
    return Result(result.findings + of_tags.findings, result.fixed, result.notices + of_tags.notices)


def examine_tags(
    repository: Repository, tags: Mapping[str, str | None], present: Workspace | None = None
) -> Result:
    """Hold each tag to the commit given with it, else to its own, else to the present files."""
    result = Result([], [], [])
    by_commit: dict[str | None, list[str]] = {}
    for name, revision in tags.items():
        commit = repository.resolve(revision or f"refs/tags/{name}")
        if commit or not revision:
            by_commit.setdefault(commit, []).append(name)
    for commit, names in by_commit.items():
        files = (
            Stored(repository, repository.tree(commit))
            if commit
            else present.files
            if present
            else WorkTree(repository)
        )
        workspace = Workspace(repository, files, commit=commit, without_tags=names)
        for name in names:
            problems = tag_mismatches(workspace, name)
            if problems is None:
                result.notices.append(f"{name} is not the tag of a release, so it was not checked.")
            config = present.config if present else workspace.config
            result.findings.extend(problem.finding for problem in rules.configured(problems or (), config))
    return result


def report(result: Result, form: str, repository: Repository) -> None:
    for path in result.fixed:
        terminal.say(f"Fixed {path}")
    reports.FORMATS[form](result.findings, result.fixed, repository.root)
    for notice in result.notices:
        terminal.note(notice)
