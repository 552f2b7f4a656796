"""The list of commands in `semrel --help`, and the answer to a command that other tools have."""

import re
import shlex
from collections.abc import Sequence
from typing import Any

from typer.core import TyperGroup

from semrel.errors import InputError
from semrel.plan.request import LEVELS

_GROUPS = {
    "Everyday commands": ("status", "bump", "next", "current", "check"),
    "More ways to release": ("pr", "undo", "notes", "changelog"),
    "See why, and set up": ("explain", "replay", "tags", "install-hook"),
    "Versions and ranges (no repository is needed)": (
        *("valid", "clean", "inc", "diff", "satisfies", "range", "semver"),
    ),
}
# Each word that other tools use, with the commands that may be meant and what they do.
_RELEASE = ("bump", "releases the next version")
_CURRENT = ("current", "prints the project's version")
_MEANT = {
    "release": [_RELEASE, ("bump release", "makes a prerelease final")],
    "version": [_CURRENT, _RELEASE, ("--version", "prints semrel's own version")],
    "tag": [("bump", "writes the version, commits and tags"), ("tags", "lists the tags")],
    "publish push": [("bump --push", "releases and pushes; semrel uploads to no registry")],
    "up increment set set-version prepare run": [_RELEASE],
    "show get get-version": [_CURRENT, ("next", "prints the next version")],
    "next-version show-bump bumped-version": [("next", "prints the next version")],
    "list ls info changed plan": [("status", "lists the packages and what comes next")],
    "init bootstrap setup config generate-config": [("status", "shows what it found; no setup is needed")],
    "lint verify validate doctor": [("check", "checks that tags, manifests and lockfiles agree")],
    "fix sync": [("check --fix", "makes manifests and lockfiles agree")],
    "release-pr pull-request mr merge-request": [("pr", "opens or updates a release pull request")],
    "github-release": [("bump --push --forge-release", "also makes the release on GitHub or GitLab")],
    "rollback revert reset": [
        ("undo", "takes back the last release"),
        ("bump --abort", "after a kill"),
    ],
    "log ch changes release-notes": [("notes", "prints release notes"), ("changelog", "writes past entries")],
    "dry-run preview": [("bump --dry-run", "shows a release, and changes nothing")],
    "why": [("explain", "says what semrel found and would do")],
    "hook hooks install": [("install-hook", "installs a pre-push hook")],
    "help": [("--help", "lists the commands")],
}


class Commands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for title, names in _GROUPS.items():
            with formatter.section(title):
                commands = [(name, self.commands[name]) for name in names]
                formatter.write_dl([(name.ljust(width), c.get_short_help_str(100)) for name, c in commands])

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if not ctx.resilient_parsing and args[0] not in self.commands and (meant := _meant(args)):
            raise InputError(f"semrel has no command {args[0]!r}.", "\n".join(meant))
        return super().resolve_command(ctx, args)


def _meant(arguments: Sequence[str]) -> list[str]:
    word, rest = arguments[0].lower(), arguments[1:]
    if any(word in names for names in _GROUPS.values()):
        return [f"You may mean: semrel {shlex.join([word, *rest])}"]
    choices = next((choices for words, choices in _MEANT.items() if word in words.split()), [])
    if not choices and _is_level(word):
        return [f"You may mean: semrel bump {shlex.join(arguments)}"]
    if _RELEASE in choices and rest and _is_level(rest[0]):
        return [f"You may mean: semrel bump {shlex.join(rest)}"]
    width = max((len(command) for command, _ in choices), default=0)
    lines = [f"  semrel {command.ljust(width)}   {effect}" for command, effect in choices]
    return ["You may mean:", *lines] if lines else []


def _is_level(word: str) -> bool:
    return word.lower() in LEVELS or bool(re.match(r"v?[0-9]+\.[0-9]", word))
