"""Runs the everyday command lines without Typer, which takes longer to start than they take to run."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from semrel.plan.request import LEVELS, Request

if TYPE_CHECKING:
    from semrel.git.repository import Repository


class Line(NamedTuple):
    command: str
    folder: Path
    request: Request
    as_json: bool


def read(arguments: Sequence[str]) -> Line | None:
    """None leaves the line to Typer: any that is wrong, or that has more than a level, --json, -C and -p."""
    before = arguments[1] if len(arguments) > 2 and arguments[0] == "-C" else None
    words = iter(arguments if before is None else arguments[2:])
    command, folder, level, packages, as_json = next(words, ""), "", "", [], False
    if command not in ("current", "next", "check", "bump"):
        return None
    for word in words:
        if word == "--json":
            as_json = True
        elif word.lower() in LEVELS and command in ("next", "bump") and not level:
            level = word.lower()
        elif word == "-C" and (value := next(words, "")):
            folder = value
        elif word in ("-p", "--package") and command != "check" and (value := next(words, "")):
            packages.append(value)
        else:
            return None
    return Line(command, Path(before or "", folder), Request(level or "auto", tuple(packages)), as_json)


def run(line: Line) -> int:
    # `bump` reads nothing that can change before it holds the repository's lock.
    with reading_ahead(line.folder, only_commits=line.command == "bump") as repository:
        if line.command == "bump":
            from semrel.commands import bump

            return bump.release_in(repository, line.request, bump.warn, as_json=line.as_json)
        if line.command == "check":
            from semrel.commands.check import check

            return check(repository, form="json" if line.as_json else "text")
        from semrel.commands import versions

        command = versions.current if line.command == "current" else versions.next_version
        return command(repository, line.request, as_json=line.as_json)


@contextmanager
def reading_ahead(folder: Path, *, only_commits: bool = False) -> Iterator["Repository"]:
    """Import the command inside this block."""
    from semrel.git.repository import Repository

    with Repository(folder) as repository:
        repository.read_ahead(only_commits=only_commits)
        yield repository
