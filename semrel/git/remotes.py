"""Asks a remote what it has, and fetches nothing."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from semrel.git.repository import Repository
from semrel.git.writer import Writer


class Listing(NamedTuple):
    """`branches` are by their full names. `tags` have each tag's own object and its commit."""

    branches: Mapping[str, str]
    tags: Mapping[str, tuple[str, str]]


def names(repository: Repository) -> list[str]:
    return repository.git.text("remote").split()


def listings(repository: Repository, address: str) -> list[Listing]:
    """One for each place that a push to `address`, a remote's name or a URL, would go to."""
    return [_listing(repository, place) for place in _push_addresses(repository, address)]


def _push_addresses(repository: Repository, address: str) -> list[str]:
    """The name where that will do, since a URL may hold credentials and loses the remote's settings."""
    if f"remote.{address}.url" not in repository.config:
        return [address]
    fetched_from = repository.git.text("remote", "get-url", "--", address)
    pushed_to = repository.git.text("remote", "get-url", "--push", "--all", "--", address).split("\n")
    return [address if url == fetched_from else url for url in pushed_to]


def _listing(repository: Repository, address: str) -> Listing:
    lines = Writer(repository).text("ls-remote", "--heads", "--tags", "--", address).split("\n")
    refs = {ref: sha for sha, _, ref in (line.partition("\t") for line in lines)}
    tags = {
        ref.removeprefix("refs/tags/"): (sha, refs.get(f"{ref}^{{}}", sha))
        for ref, sha in refs.items()
        if ref.startswith("refs/tags/") and not ref.endswith("^{}")
    }
    return Listing({ref: sha for ref, sha in refs.items() if ref.startswith("refs/heads/")}, tags)


def commits_lacking(repository: Repository, listing: Listing, tip: str) -> Collection[str]:
    """The ancestors of `tip` that are on none of the remote's branches, as far as this clone can tell."""
    known = [sha for sha in set(listing.branches.values()) if repository.resolve(sha)]
    revisions = "".join([f"{tip}\n", *(f"^{sha}\n" for sha in known)])
    return set(repository.git.text("rev-list", "--stdin", stdin=revisions.encode()).split())
