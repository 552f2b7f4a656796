"""The commands that work on a repository. Each imports its work when it runs, so that --help needs no git."""

from enum import StrEnum
from typing import Annotated

import typer

from semrel.cli import completion
from semrel.cli.options import Base, Everything, Folder, Json, Level, Packages, Preid, flag, where
from semrel.release.request import Request, read_identifier_base


class Format(StrEnum):
    text = "text"
    json = "json"
    github = "github"
    sarif = "sarif"


def register(app: typer.Typer) -> None:
    commands = {"status": status, "current": current, "next": next_version, "bump": bump, "check": check}
    for name, command in {**commands, "tags": tags, "notes": notes, "install-hook": install_hook}.items():
        app.command(name)(command)  # type: ignore[type-var]


def status(context: typer.Context, as_json: Json = False, folder: Folder = None) -> None:
    """List the packages, their versions and what comes next."""
    from semrel.commands import status

    raise typer.Exit(status.status(where(context, folder), as_json=as_json))


def current(
    context: typer.Context,
    packages: Packages = None,
    everything: Everything = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Print the current version."""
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
    """Print the next version, and change nothing."""
    from semrel.commands import versions

    request = Request(level, tuple(packages or ()), everything, preid, read_identifier_base(base))
    raise typer.Exit(versions.next_version(where(context, folder), request, as_json=as_json))


def bump(
    context: typer.Context,
    level: Level = "auto",
    preid: Preid = None,
    base: Base = None,
    packages: Packages = None,
    everything: Everything = False,
    dry_run: Annotated[bool, flag("--dry-run", "Show the diff, and change nothing.")] = False,
    no_commit: Annotated[bool, flag("--no-commit", "Only write the files: no commit, no tag.")] = False,
    no_tag: Annotated[bool, flag("--no-tag", "Commit, but make no tag.")] = False,
    push: Annotated[bool, flag("--push", "Push the branch and the new tags, atomically.")] = False,
    sign: Annotated[bool, flag("--sign", "Sign the commit and the tags.")] = False,
    message: Annotated[
        str | None,
        typer.Option(
            "--message",
            "-m",
            metavar="TEXT",
            help="The commit message. May use {version}, {previous}, {tag} and {name}.",
            show_default=False,
        ),
    ] = None,
    allow_dirty: Annotated[
        bool, flag("--allow-dirty", "Release despite uncommitted changes, which stay out of it.")
    ] = False,
    changelog: Annotated[
        bool | None,
        flag("--changelog/--no-changelog", "Add the notes to the changelog."),
    ] = None,
    floating_tags: Annotated[
        bool | None,
        flag("--floating-tags/--no-floating-tags", "Also move v1 and v1.2 to the release."),
    ] = None,
    abort: Annotated[bool, flag("--abort", "Undo a release that was killed half-way.")] = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Write the version, commit and tag: all or nothing."""
    from semrel.commands import bump

    request = Request(
        level,
        tuple(packages or ()),
        everything,
        preid,
        read_identifier_base(base),
        commit=not no_commit,
        tag=not no_tag,
        push=push,
        sign=sign or None,
        message=message,
        allow_dirty=allow_dirty,
        changelog=changelog,
        floating_tags=floating_tags,
        dry_run=dry_run,
    )
    if abort and request != Request():
        raise typer.BadParameter("it takes no level, and no option of a release.", param_hint="--abort")
    if abort:
        raise typer.Exit(bump.abort(where(context, folder), as_json=as_json))
    raise typer.Exit(bump.release(where(context, folder), request, as_json=as_json))


def check(
    context: typer.Context,
    fix: Annotated[bool, flag("--fix", "Mend what has only one right answer.")] = False,
    strict: Annotated[bool, flag("--strict", "Fail on warnings too.")] = False,
    staged: Annotated[bool, flag("--staged", "Check the index instead of the work tree.")] = False,
    tag: Annotated[
        str | None,
        typer.Option(
            "--tag",
            metavar="TAG",
            help="Also hold this tag to the manifests at its commit.",
            show_default=False,
        ),
    ] = None,
    form: Annotated[Format, typer.Option("--format", help="How to print the findings.")] = Format.text,
    fail_on_fix: Annotated[bool, typer.Option("--fail-on-fix", hidden=True)] = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Hold tags, manifests, lockfiles and ranges to one another."""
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
    """List each tag with its package, or why it is ignored."""
    from semrel.commands import tags

    raise typer.Exit(tags.tags(where(context, folder), as_json=as_json))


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


def install_hook(context: typer.Context, folder: Folder = None) -> None:
    """Install a pre-push hook that checks every pushed tag."""
    from semrel.commands import pre_push

    raise typer.Exit(pre_push.install(where(context, folder)))
