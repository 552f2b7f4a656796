"""The commands that answer questions about versions and ranges. They need no repository."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from semrel.errors import InputError

if TYPE_CHECKING:
    from semrel.cli.library_words import Verdict
    from semrel.semver import Range, Version


class Base(StrEnum):
    ZERO = "0"
    ONE = "1"
    NONE = "false"


VersionText = Annotated[str, typer.Argument(metavar="VERSION", help="A version, such as 1.2.3.")]
RangeText = Annotated[str, typer.Argument(metavar="RANGE", help="An npm range, such as '^1.2 || >=3'.")]
Loose = Annotated[bool, typer.Option("--loose", "-l", help="Accept forms such as 01.2.3beta.")]
Prereleases = Annotated[
    bool, typer.Option("--include-prerelease", "-p", help="Treat prereleases like other versions.")
]


def register(app: typer.Typer) -> None:
    for command in (valid, clean, inc, diff, satisfies):
        app.command()(command)
    ranges = typer.Typer(
        help="Explain and compare npm ranges.\n\n\b\nExample:\n  semrel range show '^1.2'",
        no_args_is_help=True,
    )
    for question in (show, subset, intersects):
        ranges.command()(question)
    app.add_typer(ranges, name="range")
    untouched = {"allow_extra_args": True, "ignore_unknown_options": True}
    app.command(add_help_option=False, context_settings=untouched)(semver)


def valid(version: VersionText, loose: Loose = False) -> None:
    """Check a version, and say what is wrong with it.

    It prints a valid version, and exits with 1 for any other.

    \b
    Examples:
      semrel valid v1.2.3   prints 1.2.3
      semrel valid 1.02.3   says that it has a leading zero
    """
    from semrel.semver import InvalidVersion, Version

    try:
        print(Version(version, loose=loose).version)
    except InvalidVersion as error:
        print(error, file=sys.stderr)
        raise typer.Exit(1) from None


def clean(version: VersionText, loose: Loose = False) -> None:
    """Print a version without blanks, =, v and build metadata.

    \b
    Example:
      semrel clean ' =v1.2.3+build'   prints 1.2.3
    """
    from semrel.semver._functions import unprefixed

    valid(unprefixed(version), loose)


def inc(
    version: VersionText,
    level: Annotated[
        str,
        typer.Argument(
            metavar="LEVEL", help="major, minor, patch, premajor, preminor, prepatch, prerelease or release."
        ),
    ] = "patch",
    preid: Annotated[
        str | None, typer.Option(metavar="ID", help="The name of a prerelease, such as rc.")
    ] = None,
    base: Annotated[
        Base, typer.Option("--identifier-base", "-n", help="A new prerelease's number; false for none.")
    ] = Base.ZERO,
    loose: Loose = False,
) -> None:
    """Print the version that follows another.

    \b
    Examples:
      semrel inc 1.2.3 minor                 prints 1.3.0
      semrel inc 1.2.3 premajor --preid rc   prints 2.0.0-rc.0
    """
    start = _version(version, loose)
    with _refused("Choose another level, --preid or --identifier-base (see semrel inc --help)."):
        print(start.inc(level, preid, False if base is Base.NONE else int(base)))


def diff(first: VersionText, second: VersionText, loose: Loose = False) -> None:
    """Print the level at which two versions differ, if any.

    \b
    Example:
      semrel diff 1.2.3 1.4.0   prints minor
    """
    from semrel import semver

    if level := semver.diff(_version(first, loose), _version(second, loose)):
        print(level)
    else:
        print("The versions are equal.", file=sys.stderr)


def satisfies(
    version: VersionText, range: RangeText, loose: Loose = False, prereleases: Prereleases = False
) -> None:
    """Say whether a version is in a range. Exits with 1 if not.

    \b
    Example:
      semrel satisfies 1.4.0 '^1.2'
    """
    from semrel.cli import library_words

    _answer(library_words.satisfies(_version(version, loose), _range(range, loose, prereleases)))


def show(range: RangeText, loose: Loose = False, prereleases: Prereleases = False) -> None:
    """Say in plain words which versions are in a range.

    \b
    Example:
      semrel range show '^0.2.3 || >=2'
    """
    from semrel.cli import library_words

    print(library_words.describe(_range(range, loose, prereleases)))


def subset(
    inner: Annotated[str, typer.Argument(metavar="INNER", help="The range that should be the narrower.")],
    outer: Annotated[str, typer.Argument(metavar="OUTER", help="The range that should hold it.")],
    loose: Loose = False,
    prereleases: Prereleases = False,
) -> None:
    """Say whether one range lies within another.

    If not, it names a version outside, and exits with 1.

    \b
    Example:
      semrel range subset '~1.2.3' '^1.0'
    """
    from semrel.cli import library_words

    _answer(library_words.subset(_range(inner, loose, prereleases), _range(outer, loose, prereleases)))


def intersects(
    first: RangeText, second: RangeText, loose: Loose = False, prereleases: Prereleases = False
) -> None:
    """Name a version that is in both ranges.

    It exits with 1 if there is none.

    \b
    Example:
      semrel range intersects '^1.2' '>=1.5 <3'
    """
    from semrel.cli import library_words

    _answer(library_words.intersects(_range(first, loose, prereleases), _range(second, loose, prereleases)))


def semver(context: typer.Context) -> None:
    """Work like node-semver's own `semver` command."""
    from semrel.cli.library_semver import main

    raise typer.Exit(main(context.args))


def _answer(verdict: Verdict) -> None:
    print(f"{'yes' if verdict.holds else 'no'}: {verdict.reason}")
    raise typer.Exit(0 if verdict.holds else 1)


@contextmanager
def _refused(remedy: str) -> Iterator[None]:
    from semrel.semver import SemverError

    try:
        yield
    except SemverError as error:
        raise InputError(str(error), remedy) from None


def _version(text: str, loose: bool) -> Version:
    from semrel.semver import Version, valid

    tidy = valid(text, loose=True)
    with _refused(
        f"Write {tidy}, or pass --loose." if tidy else "Write a version such as 1.2.3 or 1.2.3-rc.1."
    ):
        return Version(text, loose=loose)


def _range(text: str, loose: bool, prereleases: bool) -> Range:
    from semrel.semver import Range

    with _refused("Write an npm range, in quotes, such as '^1.2.3', '>=1.2 <2' or '1.x || 2.x'."):
        return Range(text, loose=loose, include_prerelease=prereleases)
