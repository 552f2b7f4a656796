"""The options of `semrel pr`."""

from typing import Annotated

import typer

from semrel.cli.bump import FloatingTags, Message, Sign
from semrel.cli.options import Base, Everything, Folder, Json, Level, Packages, Preid, flag, where
from semrel.plan.request import Request, read_identifier_base


def pr(
    context: typer.Context,
    level: Level = "auto",
    dry_run: Annotated[bool, flag("--dry-run", "Fetch and show the diff, but push nothing.")] = False,
    packages: Packages = None,
    everything: Everything = False,
    forge_release: Annotated[
        bool, flag("--forge-release", "Also make a release on GitHub or GitLab for each tag.")
    ] = False,
    changelog: Annotated[
        bool | None,
        flag("--changelog/--no-changelog", "Add the notes to the changelog. On unless switched off."),
    ] = None,
    message: Message = None,
    preid: Preid = None,
    base: Base = None,
    sign: Sign = False,
    floating_tags: FloatingTags = None,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Release through a pull request.

    Run it on every push to the branch that you release from. It tags a release that was merged, and then
    opens, updates or closes the pull request for the next one. Your files and HEAD stay as they are.

    \b
    Examples:
      semrel pr --dry-run         show what it would do
      semrel pr --forge-release   the usual command in CI
    """
    from semrel.commands import pr

    request = Request(
        level,
        tuple(packages or ()),
        everything,
        preid,
        read_identifier_base(base),
        push=True,
        sign=sign or None,
        message=message,
        changelog=changelog,
        floating_tags=floating_tags,
        dry_run=dry_run,
        forge_release=forge_release,
    )
    raise typer.Exit(pr.pr(where(context, folder), request, as_json=as_json))
