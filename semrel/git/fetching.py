"""Brings a checkout into line with its remote."""

from collections.abc import Mapping
from typing import NamedTuple

from semrel.git.repository import Repository
from semrel.git.writer import Writer

_UNATTENDED = {"GIT_TERMINAL_PROMPT": "0"}


class Remote(NamedTuple):
    """What a remote has: the tip of the current branch, the commit of each tag, and another branch's tip."""

    tip: str | None
    tags: Mapping[str, str]
    other_tip: str | None = None


class TagObject(NamedTuple):
    name: str
    commit: str
    tagger: str  # An address, or "" for a lightweight tag.


def fetch(repository: Repository, remote: str, branch: str | None, other: str | None = None) -> Remote:
    """Get the whole history, the remote's tags and its tips of the branches. HEAD and the files stay."""
    repository.may_fetch = True
    wanted = ["HEAD", "refs/tags/*", *filter(None, [branch, other])]
    theirs = _refs(Writer(repository).text("ls-remote", "--", remote, *wanted, env=_UNATTENDED))
    ours = _refs(repository.git.text("show-ref", "--tags", "--dereference", accept=(0, 1)))
    tags = _tag_commits(theirs)
    tip, other_tip = theirs.get(branch or ""), theirs.get(other or "")
    # Such a tag was moved here on purpose, as a floating tag is by a release that is not yet pushed.
    kept = [name for name, sha in _tag_commits(ours).items() if sha == repository.head != tags.get(name, sha)]
    lacks_tags = any(ours.get(f"refs/tags/{name}") != theirs[f"refs/tags/{name}"] for name in tags)
    if repository.shallow or lacks_tags or not all(map(repository.resolve, filter(None, [tip, other_tip]))):
        # Forced, since actions/checkout may have put a lightweight tag in an annotated one's place.
        refspecs = ["+refs/tags/*:refs/tags/*", *(f"^refs/tags/{name}" for name in kept)]
        # Any commit will do to deepen a shallow clone, but git must ask for one.
        refspecs += filter(
            None, [branch if tip else theirs.get("HEAD", repository.head), other_tip and other]
        )
        options = ["--quiet", "--no-tags", "--no-prune", "--no-recurse-submodules", "--no-auto-gc"]
        options += ["--unshallow"] if repository.shallow else []
        Writer(repository).run("fetch", *options, "--", remote, *refspecs, env=_UNATTENDED)
        repository.objects.close()  # It has read where a shallow history ends.
        repository.shallow = False
    return Remote(tip, tags, other_tip)


def tags_between(repository: Repository, start: str, tip: str | None) -> list[TagObject]:
    """The tags on `start` and on what follows it, up to `tip` if there is one."""
    fields = "--format=%(refname:strip=2) %(objectname) %(*objectname) %(taggeremail:trim)"
    limits = [f"--contains={start}", *([f"--merged={tip}"] if tip else [])]
    listing = repository.git.text("for-each-ref", fields, *limits, "refs/tags")
    rows = (line.split(" ", 3) for line in listing.split("\n") if line)
    return [TagObject(name, peeled or sha, tagger) for name, sha, peeled, tagger in rows]


def move_checkout(repository: Repository, commit: str) -> None:
    """Put HEAD and the files at a commit. git refuses if that would lose an uncommitted change."""
    Writer(repository).run("reset", "--quiet", "--keep", "--no-recurse-submodules", commit, "--")


def _refs(listing: str) -> dict[str, str]:
    rows = (line.replace("\t", " ").split(" ", 1) for line in listing.split("\n") if line)
    return {ref: sha for sha, ref in rows}


def _tag_commits(refs: Mapping[str, str]) -> dict[str, str]:
    return {
        ref.removeprefix("refs/tags/"): refs.get(f"{ref}^{{}}", sha)
        for ref, sha in refs.items()
        if ref.startswith("refs/tags/") and not ref.endswith("^{}")
    }
