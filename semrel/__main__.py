"""The `semrel` command."""

import sys
from pathlib import Path

from semrel.commands import terminal
from semrel.plan.request import LEVELS, Request


def main() -> int:
    return terminal.run(lambda: _run(sys.argv[1:]))


def _run(arguments: list[str]) -> int:
    """Typer takes longer to start than the everyday commands take to run, so bare ones skip it."""
    match arguments:
        case ["current"]:
            from semrel.commands.versions import current

            return current(Path(), Request())
        case ["next", *level] if _is_level(level):
            from semrel.commands.versions import next_version

            return next_version(Path(), Request(level[0] if level else "auto"))
        case ["bump", *level] if _is_level(level):
            from semrel.commands.bump import release

            return release(Path(), Request(level[0] if level else "auto"))
        case ["check"]:
            from semrel.commands.check import check

            return check(Path())
        case ["semver", *rest]:
            from semrel.cli import library_semver

            return library_semver.main(rest)
    from semrel.cli.app import run

    return run(arguments)


def _is_level(words: list[str]) -> bool:
    return not words or (len(words) == 1 and words[0] in LEVELS)


if __name__ == "__main__":
    sys.exit(main())
