"""The list of commands in `semrel --help`, and advice in place of Typer's own for a wrong command line."""

from typing import Any

from typer.core import TyperGroup

from semrel.cli import meant
from semrel.errors import InputError

_GROUPS = {
    "Everyday commands": ("status", "bump", "next", "current", "check"),
    "More ways to release": ("pr", "undo", "notes", "changelog"),
    "See why, and set up": ("explain", "replay", "tags", "install-hook"),
    "Versions and ranges (no repository is needed)": (
        *("valid", "clean", "inc", "diff", "satisfies", "range", "semver"),
    ),
}


class Commands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for title, names in _GROUPS.items():
            with formatter.section(title):
                commands = [(name, self.commands[name]) for name in names]
                formatter.write_dl([(name.ljust(width), c.get_short_help_str(100)) for name, c in commands])

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        unknown = not ctx.resilient_parsing and args[0] not in self.commands
        if unknown and (advice := meant.command(args, self.commands)):
            raise InputError(f"semrel has no command {args[0]!r}.", advice)
        return super().resolve_command(ctx, args)

    def parse_args(self, ctx: Any, args: list[str]) -> Any:
        command = next((word for word in args if word in self.commands), "")
        try:
            return super().parse_args(ctx, args)
        except Exception as error:
            name = _option_in(error)
            if command and any(name in option.opts for option in self.commands[command].params):
                raise InputError(
                    f"{name} must come after the command.", f"Write: semrel {command} {name}"
                ) from None
            raise

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except Exception as error:
            command, name = ctx.invoked_subcommand, _option_in(error)
            if name and (advice := meant.option(command, name)):
                raise InputError(f"semrel {command} cannot use {name} in this way.", advice) from None
            if command in ("bump", "next", "pr") and "unexpected extra argument" in str(error):
                remedy = f"Name a package with -p, as in: semrel {command} minor -p NAME"
                raise InputError(f"semrel {command} takes one level or version.", remedy) from None
            raise


def _option_in(error: Exception) -> str:
    """The option that a usage error is about. Its class is in another module in each release of Typer."""
    return str(getattr(error, "option_name", ""))
