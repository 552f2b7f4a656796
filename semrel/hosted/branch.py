"""The pull request's branch: semrel's own commit, which is made anew, and people's, which are carried over.

semrel's commit has a trailer with two digests. The first is of the plan, so that an unchanged one is not
pushed again. The second is of the commit's changes, so that a commit that somebody amended counts as theirs.
Tagging a merged release needs neither.
"""

import hashlib
import os
import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from semrel.errors import ReleaseError
from semrel.git import commits, log, trees
from semrel.git.log import Commit
from semrel.git.repository import Repository
from semrel.hosted.merging import ConflictError, changes_onto

_TRAILER = "Semrel-Digest"
_PATHS_ASKED = 100


class Branch(NamedTuple):
    """`tip` is None if the remote does not have it. `commits` are those that the base lacks, oldest first."""

    name: str
    tip: str | None
    commits: list[Commit]

    def proposes(self, plan_digest: str) -> bool:
        return any(_digests(commit)[0] == plan_digest for commit in self.commits)


def read_branch(repository: Repository, name: str, tip: str | None, base: str) -> Branch:
    found = log.commits_since(repository, tip, [base], paths=False) if tip else []
    return Branch(name, tip, [commit for commit, _ in reversed(found)])


def has_trailer(commit: Commit) -> bool:
    """semrel's own commit has, and so has a squash that kept its message."""
    return all(_digests(commit))


def digest(parts: Iterable[bytes | str]) -> str:
    return hashlib.sha256(b"\0".join(map(os.fsencode, parts))).hexdigest()[:12]


def own_commit(
    repository: Repository, base: str, changes: trees.Changes, message: str, plan_digest: str, *, sign: bool
) -> str:
    content = digest(trees.changed_lines(repository, base, trees.tree(repository, base, changes)))
    text = f"{message.strip()}\n\n{_TRAILER}: {plan_digest} {content}"
    return trees.commit(repository, base, changes, text, None, sign=sign)


def peoples_commits(repository: Repository, branch: Branch, base: str) -> list[Commit]:
    """Those whose changes have not reached the base. A merge of the base into the branch has none."""
    theirs = [
        commit
        for commit in branch.commits
        if (
            trees.has_own_changes(repository, commit.sha)
            if len(commit.parents) > 1
            else not _is_own(repository, commit)
        )
    ]
    for count in range(len(theirs), 0, -1):
        if _was_merged(repository, theirs[count - 1].sha, base):
            return theirs[count:]
    return theirs


def carry_over(
    repository: Repository,
    branch: Branch,
    theirs: Iterable[Commit],
    onto: str,
    changelogs: Collection[str],
    *,
    sign: bool,
) -> str:
    """The new tip. Each commit keeps its author and message."""
    for commit in theirs:
        if len(commit.parents) != 1:
            raise _stuck(branch, commit, "is a merge with changes of its own")
        try:
            changes = changes_onto(repository, commit.parents[0], commit.sha, onto, changelogs)
        except ConflictError as conflict:
            raise _stuck(branch, commit, f"conflicts with the update in {conflict.path}") from None
        if changes or not commits.differences(repository, commit.parents[0], commit.sha):
            author = trees.author_of(repository, commit.sha)
            onto = trees.commit(repository, onto, changes, commit.message, author, sign=sign)
    return onto


def _digests(commit: Commit) -> tuple[str, str]:
    found = re.search(rf"(?m)^{_TRAILER}: (\w+) (\w+)$", commit.message)
    return (found[1], found[2]) if found else ("", "")


def _is_own(repository: Repository, commit: Commit) -> bool:
    if not (content := _digests(commit)[1]) or not commit.parents:
        return False
    return content == digest(trees.changed_lines(repository, commit.parents[0], commit.sha))


def _was_merged(repository: Repository, sha: str, base: str) -> bool:
    """Whether a squash or a rebase once gave the base all that the branch changed up to `sha`."""
    fork = repository.git.text("merge-base", sha, base, accept=(0, 1))
    if not fork or not (paths := list(commits.differences(repository, fork, sha))[:_PATHS_ASKED]):
        return False
    literal = (f":(literal){path}" for path in paths)
    for point in repository.git.text("rev-list", "--first-parent", f"{fork}..{base}", "--", *literal).split():
        try:
            if not changes_onto(repository, fork, sha, point):
                return True
        except ConflictError:
            continue
    return False


def _stuck(branch: Branch, commit: Commit, cause: str) -> ReleaseError:
    subject = commit.message.partition("\n")[0]
    return ReleaseError(
        f'{commit.sha[:7]} "{subject}" on {branch.name} {cause}. The branch was left as it is.',
        "Drop that commit from the branch, run semrel again, and then repeat the edit.\n"
        f"To start afresh, without anybody's commits, delete the branch {branch.name}.",
    )
