"""The commands that work on a repository. Each imports its work when it runs, so that --help needs no git."""

from enum import StrEnum
from typing import Annotated

import typer

from semrel.cli.options import Base, Everything, Folder, Json, Level, Packages, Preid, flag, where
from semrel.plan.request import Request, read_identifier_base


class Format(StrEnum):
    text = "text"
    json = "json"
    github = "github"
    sarif = "sarif"


def status(context: typer.Context, as_json: Json = False, folder: Folder = None) -> None:
    """List the packages, their versions and what comes next.

    \b
    Examples:
      semrel status
      semrel -C ../app status --json
    """
    from semrel.commands import status

    raise typer.Exit(status.status(where(context, folder), as_json=as_json))


def current(
    context: typer.Context,
    packages: Packages = None,
    everything: Everything = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Print the current version.

    \b
    Examples:
      semrel current          1.2.3
      semrel current -p web   one package of a workspace
    """
    from semrel.commands import versions

    request = Request(packages=tuple(packages or ()), everything=everything)
    raise typer.Exit(versions.current(where(context, folder), request, as_json=as_json))


def next_version(
    context: typer.Context,
    level: Level = "auto",
    preid: Preid = None,
    base: Base = None,
    packages: Packages = None,
    everything: Everything = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Print the next version, and change nothing.

    \b
    Examples:
      semrel next                       from the commits since the last tag
      semrel next preminor --preid rc   1.2.3 gives 1.3.0-rc.0
    """
    from semrel.commands import versions

    request = Request(level, tuple(packages or ()), everything, preid, read_identifier_base(base))
    raise typer.Exit(versions.next_version(where(context, folder), request, as_json=as_json))


def check(
    context: typer.Context,
    fix: Annotated[bool, flag("--fix", "Fix what has only one right answer.")] = False,
    strict: Annotated[bool, flag("--strict", "Fail on warnings too.")] = False,
    staged: Annotated[bool, flag("--staged", "Check the staged files instead of the work tree.")] = False,
    tag: Annotated[
        str | None,
        typer.Option(
            "--tag",
            metavar="TAG",
            help="Also check that the files at this tag have its version.",
            show_default=False,
        ),
    ] = None,
    form: Annotated[Format, typer.Option("--format", help="How to print the findings.")] = Format.text,
    fail_on_fix: Annotated[bool, typer.Option("--fail-on-fix", hidden=True)] = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Check that tags, manifests, lockfiles and ranges agree.

    It exits with 1 if it finds an error.

    \b
    Examples:
      semrel check --fix          fix what has only one right answer
      semrel check --tag v1.3.0   check that the files at this tag say 1.3.0
    """
    from semrel.commands import check

    form = Format.json if as_json else form
    status = check.check(
        where(context, folder),
        fix=fix,
        strict=strict,
        staged=staged,
        tag=tag,
        form=form.value,
        fail_on_fix=fail_on_fix,
    )
    raise typer.Exit(status)


def tags(context: typer.Context, as_json: Json = False, folder: Folder = None) -> None:
    """List each tag with its package, or why it is ignored.

    \b
    Example:
      semrel tags
    """
    from semrel.commands import tags

    raise typer.Exit(tags.tags(where(context, folder), as_json=as_json))


def install_hook(context: typer.Context, folder: Folder = None) -> None:
    """Install a pre-push hook that checks every pushed tag.

    \b
    Example:
      semrel install-hook
    """
    from semrel.commands import pre_push

    raise typer.Exit(pre_push.install(where(context, folder)))
