"""`semrel check`."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from semrel import rules
from semrel.commands import reports, terminal
from semrel.errors import InputError
from semrel.findings import Finding
from semrel.git.repository import Repository, opened
from semrel.rules.tags import hides_last_tag
from semrel.words import listed
from semrel.workspace.snapshots import Stored, WorkTree
from semrel.workspace.workspace import Workspace

# One fix can uncover another, as when a cleaned version shows a stale copy.
_FIX_ROUNDS = 3
_EMPTY_BLOBS = ("e69de29bb2d1d643", "473a0f4c3be8a936")  # How it starts in SHA-1, and in SHA-256.


class Result(NamedTuple):
    findings: list[Finding]
    fixed: list[str]
    notices: list[str]

    def fails(self, *, strict: bool) -> bool:
        return any(strict or finding.severity == "error" for finding in self.findings)


def check(
    folder: Path | Repository,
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
    tags = {} if tag is None else {tag.removeprefix("refs/tags/"): None}
    with opened(folder) as repository:
        result = examine(repository, fix=fix, staged=staged, tags=tags)
    stopped = fail_on_fix and bool(result.fixed)
    if stopped:
        result.notices.append("Stage the fixed files, and commit again.")
    report(result, form, repository)
    return int(stopped or result.fails(strict=strict))


def examine(
    repository: Repository, *, fix: bool = False, staged: bool = False, tags: Mapping[str, str | None]
) -> Result:
    """The findings in the work tree or the index, and those of each of `tags`.

    A tag is checked against the commit given with it, else its own, else the present files.
    """
    fixed: list[str] = []
    notices: list[str] = []
    for rounds_left in reversed(range(_FIX_ROUNDS + 1 if fix else 1)):
        workspace = Workspace(
            repository, _staged_files(repository) if staged else WorkTree(repository), strict=False
        )
        problems = [p for p in rules.check(workspace) if p.finding.path not in workspace.files.not_fetched]
        if not (rounds_left and (fixes := rules.fixes(workspace, problems))):
            break
        from semrel.apply.fixing import apply_fixes

        paths, advice = apply_fixes(workspace, fixes)
        fixed += paths
        notices += advice
    of_tags = _examine_tags(workspace, tags) if tags else Result([], [], [])
    findings = [problem.finding for problem in problems] + of_tags.findings
    return Result(
        findings, sorted(set(fixed)), [*dict.fromkeys(notices), *_gaps(workspace), *of_tags.notices]
    )


def report(result: Result, form: str, repository: Repository) -> None:
    for path in result.fixed:
        terminal.say(f"Fixed {path}")
    reports.FORMATS[form](result.findings, result.fixed, repository.root)
    for notice in result.notices:
        terminal.note(notice)


def _staged_files(repository: Repository) -> Stored:
    """After `git add --intent-to-add` the index has an empty file, which no commit would take."""
    entries = repository.index()
    if any(
        entry.sha.startswith(_EMPTY_BLOBS) and not path.endswith(".py") for path, entry in entries.items()
    ):
        intended = repository.git.text("diff-files", "-z", "--name-only", "--diff-filter=A")
        for path in intended.split("\0"):
            entries.pop(path, None)
    return Stored(repository, entries)


def _examine_tags(present: Workspace, tags: Mapping[str, str | None]) -> Result:
    from semrel.commands.check_tags import TagCheck, commits_of, require_tag_name

    for name in tags:
        require_tag_name(name)
    repository = present.repository
    commits = commits_of(
        repository, {name: revision or f"refs/tags/{name}" for name, revision in tags.items()}
    )
    tag_check = TagCheck(repository, present.settings)
    tag_check.existing(commits)
    unmade = [name for name in tags if name not in commits]
    for name in unmade:
        tag_check.judge(present, name, made=False)
    skipped = tag_check.no_releases
    notices = [f"{name} is not known as the tag of a release, so it was not checked." for name in skipped]
    notices += [
        f"This clone has no tag {name}, so it was checked against the present files."
        for name in unmade
        if name not in skipped
    ]
    return Result([problem.finding for problem in tag_check.problems], [], tag_check.notices + notices)


def _gaps(workspace: Workspace) -> list[str]:
    """What could not be checked, so that the user does not take "No findings" for more than it is."""
    if workspace.not_fetched:
        return [
            f"This is a partial clone, so {listed(workspace.not_fetched)} could not be checked. "
            f"{workspace.repository.refetch}"
        ]
    if hides_last_tag(workspace) and workspace.settings.rules.get("behind-tag") != "off":
        remedy = "For it, run: git fetch --unshallow --tags"
        return [f"This clone is shallow, so behind-tag was skipped where no tag was fetched. {remedy}"]
    if not (workspace.faults or workspace.refs or any(package.manifest for package in workspace.packages)):
        return ["No manifest was found. semrel reads only files that git tracks; add yours with: git add"]
    return []
