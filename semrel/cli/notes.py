"""The options of `semrel notes`."""

from typing import Annotated

import typer

from semrel.cli import completion
from semrel.cli.options import Everything, Folder, Json, Packages, where


def notes(
    context: typer.Context,
    tag: Annotated[
        str | None,
        typer.Argument(
            metavar="TAG",
            autocompletion=completion.tags,
            help="A release's tag. Without one: what is unreleased.",
            show_default=False,
        ),
    ] = None,
    packages: Packages = None,
    everything: Everything = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Print release notes in Markdown."""
    from semrel.commands import notes

    raise typer.Exit(
        notes.notes(where(context, folder), tag, packages or (), everything=everything, as_json=as_json)
    )
