"""Keeps the pull request on the forge in step with its branch."""

from typing import Literal, NamedTuple

from semrel.hosted.forges import Connection
from semrel.hosted.proposal import Proposal
from semrel.hosted.remote import Base
from semrel.hosted.texts import joined, planned_notes, shortened, where_the_rest_is, without_commands
from semrel.notes.markup import MARKDOWN
from semrel.plan.edits import Edit
from semrel.words import listed

_MAX_TITLE = 250
_DRAFT = "Draft: "  # On GitLab, this is how people hold a merge request back.


class PullRequestState(NamedTuple):
    """`pushed` is for a host where semrel cannot open one, and `planned` for a dry run."""

    branch: str
    url: str | None
    number: int | None
    state: Literal["opened", "updated", "unchanged", "closed", "pushed", "planned"]


def open_or_update(
    connection: Connection, base: Base, proposal: Proposal, tip: str, *, pushed: bool
) -> PullRequestState:
    forge = connection.forge
    title = proposal.message.strip().partition("\n")[0][:_MAX_TITLE].strip()
    body = _body(connection, base, proposal, tip)
    found = forge.find_pull_request(base.branch, base.name)
    pull = found or forge.open_pull_request(base.branch, base.name, title, body)
    if pull.title.startswith(_DRAFT) and not title.startswith(_DRAFT):
        title = f"{_DRAFT}{title}"[:_MAX_TITLE].strip()
    outdated = (pull.title, pull.body.split()) != (title, body.split())
    if outdated:
        pull = forge.update_pull_request(pull.number, title, body)
    if not found:
        return PullRequestState(base.branch, pull.url, pull.number, "opened")
    return PullRequestState(
        base.branch, pull.url, pull.number, "updated" if pushed or outdated else "unchanged"
    )


def close(connection: Connection, base: Base) -> PullRequestState | None:
    """The branch stays, with any commits that people made on it."""
    if not (pull := connection.forge.find_pull_request(base.branch, base.name)):
        return None
    connection.forge.close_pull_request(pull.number)
    return PullRequestState(base.branch, pull.url, pull.number, "closed")


def without_forge(base: Base, *, pushed: bool, dry_run: bool) -> PullRequestState:
    return PullRequestState(
        base.branch, None, None, "planned" if dry_run else "pushed" if pushed else "unchanged"
    )


def notes_at(proposal: Proposal, tip: str) -> list[str]:
    """With what people have written in the branch's changelogs."""
    edits = [Edit(path, None, raw, {}) for path, raw in _changelogs_at(proposal, tip).items()]
    return planned_notes(proposal.workspace, proposal.plan._replace(edits=edits))


def _changelogs_at(proposal: Proposal, tip: str) -> dict[str, bytes]:
    return {path: raw for path in proposal.changelogs if (raw := proposal.workspace.past.read(tip, path))}


def _body(connection: Connection, base: Base, proposal: Proposal, tip: str) -> str:
    site, forge = connection
    plan, noun = proposal.plan, forge.pull_request_noun
    effect = f"releases {MARKDOWN.text(listed(plan.tags), None)}" if plan.tags else "starts the next version"
    opening = (
        f"Merging this {noun} {effect}. semrel updates it on each push to {MARKDOWN.text(base.name, None)}. "
        "It keeps the commits that you add to the branch, and rewrites this title and description."
    )
    text = f"{opening}\n\n{joined(plan, notes_at(proposal, tip))}".strip()
    rest = where_the_rest_is(site, base.branch, _changelogs_at(proposal, tip))
    return shortened(without_commands(text), forge.max_body, rest)
