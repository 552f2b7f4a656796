"""The options of `semrel notes` and `semrel changelog`."""

from typing import Annotated

import typer

from semrel.cli import completion
from semrel.cli.options import Everything, Folder, Json, Packages, flag, where


def notes(
    context: typer.Context,
    release: Annotated[
        str | None,
        typer.Argument(
            metavar="RELEASE",
            autocompletion=completion.tags,
            help="A tag, a version, or a range such as v1.1.0..v1.2.1. Without one: what is unreleased.",
            show_default=False,
        ),
    ] = None,
    packages: Packages = None,
    everything: Everything = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Print release notes in Markdown.

    For a past release, this is its changelog entry if it has one, and else a list of its commits.

    \b
    Examples:
      semrel notes                  what the next release will hold
      semrel notes 1.2.0            one release, by its version or tag
      semrel notes v1.1.0..v1.2.1   each release after v1.1.0, up to v1.2.1
    """
    from semrel.commands import notes

    raise typer.Exit(
        notes.notes(where(context, folder), release, packages or (), everything=everything, as_json=as_json)
    )


def changelog(
    context: typer.Context,
    packages: Packages = None,
    everything: Everything = False,
    dry_run: Annotated[bool, flag("--dry-run", "Show what would be added, and change nothing.")] = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Add the missing entries of past releases to the changelog.

    Starts the file if there is none. Keeps all written text, and commits nothing.
    For the entry of a new release, use: semrel bump --changelog

    \b
    Examples:
      semrel changelog --dry-run   show what would be added
      semrel changelog --all       write the changelog of every package
    """
    from semrel.commands.changelog import changelog

    raise typer.Exit(
        changelog(
            where(context, folder), packages or (), everything=everything, dry_run=dry_run, as_json=as_json
        )
    )
