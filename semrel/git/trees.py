"""Makes commits from stored objects alone. HEAD, the index and the work tree are not touched."""

import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from semrel.errors import InputError
from semrel.git import staging
from semrel.git.process import NO_HOOKS, GitError
from semrel.git.repository import Entry, Repository
from semrel.git.writer import Writer

Changes = Mapping[str, Entry | None]


class Author(NamedTuple):
    name: str
    email: str
    date: str


class Hunk(NamedTuple):
    """The old lines from `start` up to `end`, counted from 0, give way to `lines`."""

    start: int
    end: int
    lines: list[bytes]


def commit(
    repository: Repository, parent: str, changes: Changes, message: str, author: Author | None, *, sign: bool
) -> str:
    """A commit on top of `parent`, on no branch. No hook runs."""
    signed = sign or repository.enabled("commit.gpgsign")
    env = {f"GIT_AUTHOR_{key.upper()}": value for key, value in author._asdict().items()} if author else {}
    arguments = [tree(repository, parent, changes), "-p", parent, *(["--gpg-sign"] if signed else [])]
    text = os.fsencode(f"{message.strip()}\n")
    try:
        return Writer(repository).text(
            "-c", "i18n.commitEncoding=UTF-8", "commit-tree", *arguments, stdin=text, env=env
        )
    except GitError as error:
        if signed:
            error.remedy = "If the commit could not be signed, see git's user.signingKey and gpg.format."
        raise


def tree(repository: Repository, parent: str, changes: Changes) -> str:
    gone = Entry("0", "0" * len(parent))
    records = "".join(f"{(new or gone).mode} {(new or gone).sha}\t{path}\0" for path, new in changes.items())
    git = Writer(repository)
    plain = (*NO_HOOKS, "-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false")
    with tempfile.TemporaryDirectory(prefix="semrel-") as folder:
        env = staging.using(Path(folder, "index"))
        git.run(*plain, "read-tree", parent, env=env)
        git.run(*plain, "update-index", "-z", "--index-info", stdin=os.fsencode(records), env=env)
        return git.text(*plain, "write-tree", env=env)


def author_of(repository: Repository, sha: str) -> Author:
    options = ("-1", "--format=%an%n%ae%n%ad", "--date=raw", "--encoding=UTF-8", "--no-show-signature")
    return Author(*repository.git.text("log", *options, sha, "--").split("\n"))


def changed_lines(repository: Repository, old: str, new: str) -> list[bytes]:
    """The lines that are added and removed, with the files' names. A rebase leaves them as they are."""
    patch = repository.git.run("diff-tree", "-r", "-U0", "--text", "--no-renames", old, new, "--")
    return [line for line in patch.split(b"\n") if line.startswith((b"+", b"-", b"new mode"))]


def has_own_changes(repository: Repository, merge: str) -> bool:
    """Whether a merge has lines that none of its parents has."""
    return b"\n@@@" in repository.git.run("diff-tree", "--cc", "--text", "--no-commit-id", merge, "--")


def hunks(repository: Repository, old: str, new: str, new_lines: list[bytes]) -> list[Hunk]:
    """How the blob `new`, which has `new_lines`, differs from the blob `old`."""
    options = ("-U0", "--inter-hunk-context=0", "--text", "--no-color", "--no-ext-diff", "--no-textconv")
    patch = repository.git.run("diff", *options, "--histogram", old, new, "--", env={"GIT_DIFF_OPTS": ""})
    found = []
    for header in re.finditer(rb"(?m)^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@", patch):
        line, removed, new_line, added = map(int, header.groups(b"1"))
        start = line - 1 if removed else line
        found.append(Hunk(start, start + removed, new_lines[new_line - 1 : new_line - 1 + added]))
    return found


@contextmanager
def checkout(repository: Repository, sha: str) -> Iterator[Repository]:
    """A linked worktree in a temporary folder, which is removed afterwards."""
    git = Writer(repository)
    with tempfile.TemporaryDirectory(prefix="semrel-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch, repository.root.name)
        git.run(*NO_HOOKS, "worktree", "add", "--quiet", "--detach", "--", str(folder), sha)
        try:
            with Repository(folder) as linked:
                if linked.git_dir == repository.git_dir:
                    raise InputError("GIT_DIR is set, so no second checkout can be used.", "Unset it.")
                yield linked
        finally:
            git.run("worktree", "remove", "--force", "--", str(folder), accept=(0, 128, 255))


def put_files(linked: Repository, wanted: str) -> None:
    """Give a `checkout` the files of a tree."""
    Writer(linked).run(*NO_HOOKS, "read-tree", "--reset", "-u", wanted)


def tree_of_files(linked: Repository) -> str:
    """The tracked files of a `checkout`, as they are now."""
    Writer(linked).run(*NO_HOOKS, "add", "--update")
    return Writer(linked).text(*NO_HOOKS, "write-tree")
