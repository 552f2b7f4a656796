"""What semrel asks of a forge."""

from typing import Literal, NamedTuple, Protocol

from semrel.errors import ReleaseError


class ForgeError(ReleaseError):
    """The forge could not be reached, or refused."""


class PullRequest(NamedTuple):
    number: int
    url: str
    title: str
    body: str


class NewRelease(NamedTuple):
    tag: str
    notes: str
    prerelease: bool = False
    latest: bool = True


class ForgeRelease(NamedTuple):
    """`published` is for a release that was there as a draft."""

    tag: str
    url: str
    state: Literal["created", "published", "existing"]


class Forge(Protocol):
    name: str
    pull_request_noun: str
    max_body: int  # In characters, as is the next.
    max_notes: int

    def find_pull_request(self, branch: str, base: str) -> PullRequest | None:
        """The open one."""

    def open_pull_request(self, branch: str, base: str, title: str, body: str) -> PullRequest:
        """If one has been opened meanwhile, that one is returned as it is."""

    def update_pull_request(self, number: int, title: str, body: str) -> PullRequest: ...

    def close_pull_request(self, number: int) -> None: ...

    def find_release(self, tag: str) -> ForgeRelease | None:
        """A draft does not count."""

    def make_release(self, release: NewRelease) -> ForgeRelease:
        """The tag must have been pushed. If a release has been made meanwhile, that one is returned."""
