"""Commits, made by git itself so that hooks and signing apply."""

import os
from pathlib import Path

from semrel.git import staging
from semrel.git.process import GitError
from semrel.git.repository import Entry, Repository
from semrel.git.writer import Writer

Differences = dict[str, tuple[Entry | None, Entry | None]]


def has_identity(repository: Repository) -> bool:
    if repository.config.get("user.name") and repository.config.get("user.email"):
        return True
    try:
        for role in ("AUTHOR", "COMMITTER"):
            repository.git.run("var", f"GIT_{role}_IDENT")
    except GitError:
        return False
    return True


def commit(repository: Repository, message: str, mark: str, index: Path | None, *, sign: bool) -> None:
    """`mark` goes into the reflog. No hook can change that, as it can the message and the content."""
    settings = ["-c", "i18n.commitEncoding=UTF-8"]
    if not repository.enabled("core.logallrefupdates"):
        settings += ["-c", "core.logAllRefUpdates=true"]
    options = ("--quiet", "--cleanup=whitespace", "--file=-", *(["--gpg-sign"] if sign else []))
    env = staging.using(index) | {"GIT_EDITOR": ":", "GIT_REFLOG_ACTION": mark}
    try:
        Writer(repository).run(*settings, "commit", *options, stdin=os.fsencode(message), env=env)
    except GitError as error:
        if sign or repository.enabled("commit.gpgsign"):
            error.remedy = "If the commit could not be signed, see git's user.signingKey and gpg.format."
        raise


def marked(repository: Repository, mark: str) -> set[str]:
    """The commits that HEAD was moved to under a mark: by `commit`, or by a hook that it ran."""
    options = ("--walk-reflogs", "--fixed-strings", f"--grep-reflog={mark}")
    return set(repository.git.text("rev-list", *options, "HEAD", "--").split())


def only_here(repository: Repository, start: str, branch: str | None) -> set[str]:
    """The commits that HEAD has gained on top of `start`, and that no other branch or remote has."""
    own = [f"--exclude={branch.removeprefix('refs/heads/')}"] if branch else []
    gained = repository.git.text("rev-list", "--ancestry-path", f"{start}..HEAD", "--")
    unshared = repository.git.text("rev-list", "HEAD", "--not", start, "--remotes", *own, "--branches", "--")
    return set(gained.split()) & set(unshared.split())


def is_pushed(repository: Repository, sha: str) -> bool:
    return bool(repository.git.text("for-each-ref", "--count=1", f"--contains={sha}", "refs/remotes"))


def differences(repository: Repository, old: str, new: str) -> Differences:
    """Each changed path, with its entry before and after."""
    if old == new:
        return {}
    options = ("-r", "-z", "--no-renames", "--no-abbrev", "--ignore-submodules=none")
    fields = repository.git.text("diff-tree", *options, old, new, "--").split("\0")
    changed = {}
    for about, path in zip(fields[::2], fields[1::2], strict=False):
        old_mode, new_mode, old_sha, new_sha, _ = about[1:].split(" ")
        before, after = Entry(old_mode, old_sha), Entry(new_mode, new_sha)
        changed[path] = (before if int(old_mode) else None, after if int(new_mode) else None)
    return changed


def first_outside(repository: Repository, shas: set[str]) -> str | None:
    """HEAD or the nearest of its first parents that is not one of these commits."""
    sha = repository.resolve("HEAD")
    while sha in shas:
        sha = repository.resolve(f"{sha}^")
    return sha
