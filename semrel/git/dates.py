"""When commits were made."""

from collections.abc import Collection

from semrel.git.repository import Repository

_OPTIONS = ("--no-walk=unsorted", "--no-show-signature", "--format=%H %cs", "--stdin")


def dates_of(repository: Repository, commits: Collection[str]) -> dict[str, str]:
    """Each commit's day in ISO 8601, from one git process."""
    listing = repository.git.text("log", *_OPTIONS, stdin="\n".join(commits).encode()) if commits else ""
    return {sha: date for sha, _, date in (line.partition(" ") for line in listing.splitlines())}
