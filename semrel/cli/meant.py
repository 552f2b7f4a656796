"""What was meant by a command or an option that other tools have, and semrel does not."""

import re
import shlex
from collections.abc import Collection, Sequence

from semrel.plan.request import LEVELS

# Each word that other tools use, with the commands that may be meant and what they do.
_RELEASE = ("bump", "releases the next version")
_CURRENT = ("current", "prints the project's version")
_COMMANDS = {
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

_OPTIONS_OF_A_RELEASE = {
    "--prerelease --pre --preRelease --pre-release": "For a prerelease, use: semrel {command} --preid rc",
    "--alpha --beta --rc": "For a prerelease, use: semrel {command} --preid {word}",
    "--new-version --release-as --increment --level --bump": "No option is needed: semrel {command} minor",
    "-n --noop --dry --dryrun --preview": "For a dry run, use --dry-run.",
    "--no-push": "Leave it out: semrel bump pushes only with --push.",
    "--tag --commit --execute -x": "Leave it out: semrel bump commits and tags unless you say otherwise.",
    "-y --yes --ci --no-confirm": "Leave it out: semrel asks no questions without --interactive.",
    "--no-git-tag-version --files-only": "To only write the files, use: semrel bump --no-commit",
    "--no-verify": "semrel always runs git's hooks. To skip one of pre-commit's, set SKIP to its id.",
    "-f --force": "To release with uncommitted changes, use: semrel bump --allow-dirty",
    "-w --workspace --filter --scope": "Choose packages with -p NAME, or all of them with --all.",
}
_CHOOSING = ("-p", "--package", "--all")
_WITHOUT_CHOOSING = {
    "status": "semrel status lists every package. For one of them: semrel explain NAME",
    "explain": "Name the package without an option: semrel explain NAME",
}


def command(arguments: Sequence[str], known: Collection[str]) -> str:
    """Advice for a command line whose first word is no command; empty if there is none to give."""
    word, rest = arguments[0].lower(), arguments[1:]
    if word in known:
        return f"You may mean: semrel {shlex.join([word, *rest])}"
    if word == "help" and rest and rest[0] in known:
        return f"You may mean: semrel {rest[0]} --help"
    choices = next((choices for words, choices in _COMMANDS.items() if word in words.split()), [])
    if not choices and _is_level(word):
        return f"You may mean: semrel bump {shlex.join(arguments)}"
    if _RELEASE in choices and rest and _is_level(rest[0]):
        return f"You may mean: semrel bump {shlex.join(rest)}"
    width = max((len(name) for name, _ in choices), default=0)
    lines = [f"  semrel {name.ljust(width)}   {effect}" for name, effect in choices]
    return "\n".join(["You may mean:", *lines]) if lines else ""


def option(command: str, name: str) -> str:
    """Advice for an option that the command does not take; empty if there is none to give."""
    word = name.lstrip("-")
    if command not in ("bump", "next", "pr"):
        return _WITHOUT_CHOOSING.get(command, "") if name in _CHOOSING else ""
    advice = next((text for names, text in _OPTIONS_OF_A_RELEASE.items() if name in names.split()), "")
    if not advice and word in LEVELS:
        advice = "Give the level without dashes: semrel {command} {word}"
    return advice.format(command=command, word=word)


def _is_level(word: str) -> bool:
    return word.lower() in LEVELS or bool(re.match(r"v?[0-9]+\.[0-9]", word))
