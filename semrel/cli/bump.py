"""The options of `semrel bump` and `semrel undo`."""

from typing import Annotated

import typer

from semrel.cli.options import Base, Everything, Folder, Json, Level, Packages, Preid, flag, where
from semrel.plan.request import Request, read_identifier_base

Message = Annotated[
    str | None,
    typer.Option(
        "--message",
        "-m",
        metavar="TEXT",
        help="The commit message. May use {version}, {previous}, {tag} and {name}.",
        show_default=False,
    ),
]
Sign = Annotated[bool, flag("--sign", "Sign the commit and the tags.")]
FloatingTags = Annotated[
    bool | None,
    flag("--floating-tags/--no-floating-tags", "Also move tags such as v1 and v1.2 to the release."),
]


def bump(
    context: typer.Context,
    level: Level = "auto",
    dry_run: Annotated[bool, flag("--dry-run", "Show what would change, and change nothing.")] = False,
    interactive: Annotated[
        bool,
        typer.Option("--interactive", "-i", help="Choose the packages and the version, then confirm."),
    ] = False,
    packages: Packages = None,
    everything: Everything = False,
    push: Annotated[bool, flag("--push", "Push the branch and the new tags: all of them, or none.")] = False,
    forge_release: Annotated[
        bool, flag("--forge-release", "With --push, also make a release on GitHub or GitLab for each tag.")
    ] = False,
    changelog: Annotated[
        bool | None,
        flag("--changelog/--no-changelog", "Add the release notes to the changelog."),
    ] = None,
    message: Message = None,
    preid: Preid = None,
    base: Base = None,
    sign: Sign = False,
    floating_tags: FloatingTags = None,
    no_commit: Annotated[bool, flag("--no-commit", "Only write the files: no commit, no tag.")] = False,
    no_tag: Annotated[bool, flag("--no-tag", "Commit, but make no tag.")] = False,
    allow_dirty: Annotated[
        bool, flag("--allow-dirty", "Release despite uncommitted changes, and leave them uncommitted.")
    ] = False,
    unattended: Annotated[
        bool,
        flag("--unattended", "For CI: fetch first, undo it all if the push fails, and be safe to re-run."),
    ] = False,
    abort: Annotated[bool, flag("--abort", "Clean up after a release that was killed half-way.")] = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Write the new version in every file, commit and tag.

    If a step fails, everything is put back as it was. Nothing is pushed without --push, and until then
    `semrel undo` takes the release back.

    \b
    Examples:
      semrel bump --dry-run             see what would be released
      semrel bump                       let the commits choose the version
      semrel bump minor --push          1.2.3 becomes 1.3.0, and is pushed
      semrel bump preminor --preid rc   1.2.3 becomes 1.3.0-rc.0
      semrel bump patch -p web          release one package of a workspace
      semrel bump -i                    pick the version from a list
    """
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
        forge_release=forge_release,
    )
    if interactive and (as_json or unattended):
        raise typer.BadParameter("it cannot be used with --json or --unattended.", param_hint="--interactive")
    if abort and (interactive or unattended or request != Request()):
        raise typer.BadParameter("it takes no level, and no option of a release.", param_hint="--abort")
    if abort:
        raise typer.Exit(bump.abort(where(context, folder), as_json=as_json))
    if interactive:
        from semrel.commands.interactive import release

        raise typer.Exit(release(where(context, folder), request))
    if unattended:
        from semrel.commands.unattended import bump as bump_unattended

        raise typer.Exit(bump_unattended(where(context, folder), request, as_json=as_json))
    raise typer.Exit(bump.release(where(context, folder), request, as_json=as_json))


def undo(
    context: typer.Context,
    dry_run: Annotated[bool, flag("--dry-run", "Show what would be taken back, and change nothing.")] = False,
    offline: Annotated[
        bool, flag("--offline", "Do not ask the remotes whether the tags were pushed.")
    ] = False,
    as_json: Json = False,
    folder: Folder = None,
) -> None:
    """Take back the last release, if it is not pushed.

    The release must still be HEAD. Its commit and tags are deleted, the files get their old version back,
    and your uncommitted work stays.

    \b
    Examples:
      semrel undo --dry-run               see what would be taken back
      semrel undo && semrel bump patch    release a patch instead
    """
    from semrel.commands import undo

    raise typer.Exit(undo.undo(where(context, folder), dry_run=dry_run, offline=offline, as_json=as_json))
