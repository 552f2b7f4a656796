"""The options of `semrel explain` and `semrel replay`."""

from typing import Annotated

import typer

from semrel.cli import completion
from semrel.cli.options import Folder, Json, Packages, where


def explain(
    context: typer.Context,
    subject: Annotated[
        str | None,
        typer.Argument(
            metavar="PACKAGE|PATH|TAG",
            help="Explain only this.",
            autocompletion=completion.packages,
            show_default=False,
        ),
    ] = None,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Say what semrel found and would do, and why.

    The name in parentheses after a reason is the setting that overrules it.

    \b
    Examples:
      semrel explain
      semrel explain README.md
    """
    from semrel.commands.explaining import command

    raise typer.Exit(command.explain(where(context, folder), subject, as_json=as_json))


def replay(
    context: typer.Context,
    tag: Annotated[
        str | None,
        typer.Argument(
            metavar="TAG",
            help="A release's tag. By default the last one.",
            autocompletion=completion.tags,
            show_default=False,
        ),
    ] = None,
    packages: Packages = None,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Check that semrel would have made a past release.

    It plans the release again from the commit before it, and shows where the real one differs.
    It changes nothing, and exits with 1 if they differ.

    \b
    Examples:
      semrel replay
      semrel replay v1.2.0
    """
    from semrel.commands import replay

    raise typer.Exit(replay.run(where(context, folder), tag, packages or (), as_json=as_json))
