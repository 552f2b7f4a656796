"""The Typer app."""

from collections.abc import Callable
from typing import Annotated

import typer

from semrel import __version__
from semrel.cli import bump, explain, library, notes, pr, repository
from semrel.cli.help import Commands
from semrel.cli.options import Folder, flag

app = typer.Typer(
    cls=Commands,
    help="Bump a project's version in every file, commit and tag. No configuration is needed.",
    epilog="\b\nStart with:\n"
    "  semrel status           see the version, and what comes next\n"
    "  semrel bump --dry-run   see the release, and change nothing\n"
    "  semrel bump --help      each command has examples",
    rich_markup_mode=None,  # Rich's panels cut the names of options short in a narrow terminal.
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"semrel {__version__}")
        raise typer.Exit


@app.callback()
def _common(
    context: typer.Context,
    folder: Folder = None,
    version: Annotated[
        bool,
        flag("--version", "Print semrel's own version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    context.obj = folder


_COMMANDS: dict[str, Callable[..., None]] = {
    "status": repository.status,
    "current": repository.current,
    "next": repository.next_version,
    "bump": bump.bump,
    "undo": bump.undo,
    "check": repository.check,
    "explain": explain.explain,
    "replay": explain.replay,
    "tags": repository.tags,
    "notes": notes.notes,
    "changelog": notes.changelog,
    "pr": pr.pr,
    "install-hook": repository.install_hook,
}
for _name, _command in _COMMANDS.items():
    app.command(_name)(_command)
library.register(app)


def run(arguments: list[str]) -> int:
    try:
        app(arguments, prog_name="semrel")
    except SystemExit as end:
        return int(end.code or 0)
    return 0
