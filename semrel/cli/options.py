"""Options that several commands take."""

from pathlib import Path
from typing import Annotated, Any

import typer

from semrel.cli import completion
from semrel.plan.request import LEVELS


def flag(name: str, meaning: str, **more: Any) -> Any:
    return typer.Option(name, help=meaning, show_default=False, **more)


Folder = Annotated[
    Path | None,
    typer.Option("-C", metavar="PATH", help="Run as if started in this folder.", show_default=False),
]
Json = Annotated[bool, flag("--json", "Print JSON.")]
Level = Annotated[
    str,
    typer.Argument(
        metavar="LEVEL",
        help=f"{', '.join(LEVELS)}, or a version such as 1.4.0. "
        "auto reads the Conventional Commits since the last tag.",
        autocompletion=completion.levels,
    ),
]
Packages = Annotated[
    list[str] | None,
    typer.Option(
        "--package",
        "-p",
        metavar="NAME",
        help="A package's name or folder. May be repeated.",
        autocompletion=completion.packages,
        show_default=False,
    ),
]
Everything = Annotated[bool, flag("--all", "Every package that is not private.")]
Preid = Annotated[
    str | None,
    typer.Option("--preid", metavar="ID", help="The prerelease's name, such as rc.", show_default=False),
]
Base = Annotated[
    str | None,
    typer.Option(
        "--identifier-base",
        "-n",
        metavar="0|1|false",
        help="A prerelease's first number, or false for none.",
        show_default=False,
    ),
]


def where(context: typer.Context, folder: Path | None) -> Path:
    """-C may stand before the command, after it, or both."""
    return Path(context.obj or "", folder or "")
