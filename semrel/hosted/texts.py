"""Release notes, for a pull request, a forge's release and a job's outputs."""

import re
from collections.abc import Iterable, Sequence

from semrel.forge.sites import Site
from semrel.notes.markup import MARKDOWN
from semrel.notes.render import render_body
from semrel.plan.entries import entries
from semrel.plan.past_notes import tagged_entry, written_notes
from semrel.plan.plan import Plan
from semrel.workspace.commits.history import ShallowError
from semrel.workspace.workspace import Workspace

_CUT = "The rest is left out, for its length."


def tagged_notes(workspace: Workspace, tag: str) -> str:
    return render_body(tagged_entry(workspace, tag)).strip()


def planned_notes(workspace: Workspace, plan: Plan) -> list[str]:
    """For each release, its changelog's entry, which people may have written, or else its commits.

    They are empty where a shallow clone hides the commits.
    """
    try:
        generated = entries(workspace, plan.releases)
    except ShallowError:
        return [""] * len(plan.releases)
    return [
        (
            written_notes(workspace, release.bump.unit, release.version, plan.edits) or render_body(entry)
        ).strip()
        for release, entry in zip(plan.releases, generated, strict=True)
    ]


def joined(plan: Plan, notes: Sequence[str]) -> str:
    if len(notes) < 2:
        return "".join(notes)
    titles = (MARKDOWN.text(f"{release.bump.unit.name} {release.version}", None) for release in plan.releases)
    return "\n\n".join(f"## {title}\n\n{text}" for title, text in zip(titles, notes, strict=True))


def shortened(text: str, limit: int, ending: str = _CUT) -> str:
    """At most `limit` bytes, cut after a whole line."""
    raw = text.encode(errors="replace")
    if len(raw) <= limit:
        return raw.decode()
    start = raw[: limit - len(ending.encode()) - 2].decode(errors="ignore")
    return "\n\n".join([start.rpartition("\n")[0] or start, ending])


def where_the_rest_is(site: Site, ref: str, changelogs: Iterable[str]) -> str:
    """The ending for notes that are cut."""
    paths = sorted(changelogs)
    links = [MARKDOWN.link(MARKDOWN.text(path, None), site.file_url(ref, path)) for path in paths[:20]]
    return f"{_CUT} See {', '.join(links)}." if links else _CUT


def without_commands(text: str) -> str:
    """GitLab would carry out a line such as `/merge` in a description, with the token's rights."""
    return re.sub(r"(?m)^(?=/\w)", " ", text)
