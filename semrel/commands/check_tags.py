"""Compares tags with the manifests at their own commits, for `check --tag` and the pre-push hook."""

import os
import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase

from semrel.errors import InputError, ReleaseError
from semrel.git.repository import Repository
from semrel.rules.problem import Problem
from semrel.rules.silencing import configured
from semrel.rules.stale_copies import stale_copies
from semrel.rules.tag_claims import claims, tag_mismatches
from semrel.settings.reading import Settings
from semrel.workspace.snapshots import Stored
from semrel.workspace.workspace import Workspace

# Reading a commit's workspace takes a few git processes. Past this many, one is read only to settle a doubt.
_THOROUGH = 5
# A push is stopped by one wrong tag, so a repository with hundreds need not wait for them all.
_MOST_WRONG = 10


class TagCheck:
    """`settings` is that of the present files, so that a finding can be silenced without moving the tag."""

    def __init__(self, repository: Repository, settings: Settings) -> None:
        self.problems: list[Problem] = []
        self.notices: list[str] = []
        self.no_releases: list[str] = []
        self._repository = repository
        self._settings = settings
        self._wrong = 0
        self._read = 0
        self._latest: Workspace | None = None
        self._by_prefix: dict[str | None, Workspace] = {}

    def existing(self, commits: Mapping[str, str]) -> None:
        """Judge tags by their commits, the highest first, since old layouts say little about new ones."""
        by_commit: dict[str, list[str]] = {}
        for name in sorted(commits, key=_by_numbers, reverse=True):
            if any(fnmatchcase(name, glob) for glob in self._settings.ignore_tags):
                self.no_releases.append(name)
            else:
                by_commit.setdefault(commits[name], []).append(name)
        for commit, names in by_commit.items():
            if self._wrong >= _MOST_WRONG:
                self.notices.append(f"Stopped after {self._wrong} wrong tags. Lower ones were not checked.")
                break
            if self._read < _THOROUGH or not all(self._is_beyond_doubt(name, commit) for name in names):
                self._judge_at(commit, names)

    def judge(self, workspace: Workspace, name: str, *, made: bool) -> None:
        meanings = claims(workspace, name)
        problems = configured(tag_mismatches(workspace, name, meanings, made=made), self._settings)
        self.problems += problems
        self._wrong += any(problem.finding.severity == "error" for problem in problems)
        if not meanings:
            self.no_releases.append(name)
        elif not problems and self._read <= _THOROUGH and self._settings.rules.get("stale-copy") != "off":
            try:
                self.problems += configured(
                    stale_copies(workspace, name, meanings, self._settings), self._settings
                )
            except (InputError, ReleaseError) as error:
                self.notices.append(
                    f"stale-copy was skipped for {name}. {error.message} {error.remedy.splitlines()[0]}"
                )

    def _judge_at(self, commit: str, names: Sequence[str]) -> None:
        self._read += 1
        files = Stored(self._repository, self._repository.tree(commit))
        try:
            workspace = Workspace(self._repository, files, commit=commit, without_tags=names)
        except (InputError, ReleaseError) as error:
            self.notices.append(
                f"{names[0]} was not checked, because of this error at its commit: {error.message}"
            )
            return
        self.notices += [
            f"At {names[0]}, {fault.path} does not parse, and was left out." for fault in workspace.faults
        ]
        self._latest = workspace
        for name in names:
            self._by_prefix[_prefix(workspace, name)] = workspace
            self.judge(workspace, name, made=True)

    def _is_beyond_doubt(self, name: str, commit: str) -> bool:
        """Look for the version in the places that held it for another tag, which starts no process."""
        if self._latest is None:
            return False
        alike = self._by_prefix.get(_prefix(self._latest, name))
        workspace = alike or self._latest
        meanings = claims(workspace, name)
        return any(claim.is_met_at(workspace, commit) for claim in meanings) if meanings else bool(alike)


def commits_of(repository: Repository, revisions: Mapping[str, str]) -> dict[str, str]:
    """The commit behind each revision, from one process. Those that lead to no commit are left out."""
    if not revisions:
        return {}
    asked = os.fsencode("".join(f"{revision}^{{commit}}\n" for revision in revisions.values()))
    answers = repository.git.text("cat-file", "--batch-check=%(objectname)", stdin=asked).split("\n")
    return {name: answer for name, answer in zip(revisions, answers, strict=True) if " " not in answer}


def require_tag_name(name: str) -> None:
    if not name or re.search(r"[\x00-\x20~^:?*\[\\]|@\{|\.\.", name):
        raise InputError(f"{name!r} cannot be the name of a tag.", "Give one such as v1.2.3.")


def _prefix(workspace: Workspace, name: str) -> str | None:
    series = workspace.tag_index.series_of(name)
    return series.prefix if series else None


def _by_numbers(name: str) -> list[tuple[int, str]]:
    return [(len(digits), digits) for digits in re.findall("[0-9]+", name)]
