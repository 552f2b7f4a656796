"""The Action's inputs, which action.yml hands over as SEMREL_INPUT_* variables."""

import os
from pathlib import Path
from typing import NamedTuple

from semrel.ecosystems.schemes import PEP440, SEMVER, cleaned
from semrel.errors import InputError
from semrel.forge.tokens import GITHUB_VARIABLES
from semrel.plan.request import LEVELS, Request, read_identifier_base
from semrel.words import nearest

_COMMANDS = ("check", "next", "bump", "pr")
_PR_NEEDS = ("commit", "push", "fetch")


class Inputs(NamedTuple):
    """`tag` is the one whose push started the job. `forge_env` has the token, which the process has not."""

    command: str
    folder: Path
    request: Request
    strict: bool
    fetch: bool
    forge_env: dict[str, str]
    user_name: str
    user_email: str
    tag: str | None


def read_inputs() -> Inputs:
    """An empty input is one that was not given, as when a workflow passes on an input that it lacks."""
    token = _text("token")
    os.environ.pop(_variable("token"), None)  # The repository's git hooks have no claim to it.
    inputs = Inputs(
        command=_command(),
        folder=_folder(),
        request=_request(),
        strict=bool(_flag("strict")),
        fetch=_flag("fetch") is not False,
        forge_env=_forge_env(token),
        user_name=_text("git-user-name"),
        user_email=_text("git-user-email"),
        tag=_tag(),
    )
    if inputs.request.forge_release and inputs.command == "bump" and not inputs.request.push:
        raise _invalid("github-release", "needs a pushed tag", "Leave out `push: false` and `commit: false`.")
    if inputs.command == "pr" and (off := [name for name in _PR_NEEDS if _flag(name) is False]):
        raise _invalid(off[0], "cannot be false with `command: pr`", "Leave it out, or use `dry-run: true`.")
    return inputs


def _request() -> Request:
    packages = tuple(filter(None, (line.strip() for line in _text("package").split("\n"))))
    everything, commit = bool(_flag("all")), _flag("commit") is not False
    if packages and everything:
        raise _invalid("package", "cannot be given with `all: true`", "Use one of the two.")
    return Request(
        level=_level(),
        packages=packages,
        everything=everything,
        preid=_preid(),
        identifier_base=_identifier_base(),
        commit=commit,
        push=_flag("push") is not False and commit,
        message=_text("message") or None,
        allow_dirty=bool(_flag("allow-dirty")),
        changelog=_flag("changelog"),
        floating_tags=_flag("floating-tags"),
        dry_run=bool(_flag("dry-run")),
        forge_release=bool(_flag("github-release")),
    )


def _command() -> str:
    command = _text("command") or "check"
    if command not in _COMMANDS:
        raise _invalid("command", f"is {command!r}, which is no command", nearest(command, _COMMANDS))
    return command


def _folder() -> Path:
    given = os.environ.get(_variable("working-directory"), "")
    folder = Path(os.environ.get("GITHUB_WORKSPACE", ""), given)
    if not os.path.isdir(folder):
        remedy = "Give a path from the workspace, and run actions/checkout first."
        raise _invalid("working-directory", f"is {given!r}, which is not a folder", remedy)
    return folder


def _level() -> str:
    level = _text("level") or "auto"
    if level.lower() in LEVELS:
        return level.lower()
    if SEMVER.read(cleaned(level)) or PEP440.read(level):
        return level
    remedy = "Give a version such as 1.2.3." if cleaned(level)[:1].isdigit() else nearest(level, LEVELS)
    raise _invalid("level", f"is {level!r}, which is neither a level nor a version", remedy)


def _preid() -> str | None:
    preid = _text("preid")
    if preid and not SEMVER.read(f"0.0.0-{preid}"):
        remedy = "Use letters, digits and hyphens, as in `preid: rc`."
        raise _invalid("preid", f"is {preid!r}, which cannot name a prerelease", remedy)
    return preid or None


def _identifier_base() -> int | bool | None:
    text = _text("identifier-base")
    try:
        return read_identifier_base(text.lower() or None)
    except InputError as error:
        raise _invalid("identifier-base", f"is {text!r}", error.remedy) from None


def _tag() -> str | None:
    ref = os.environ.get("GITHUB_REF", "")
    return ref.removeprefix("refs/tags/") if ref.startswith("refs/tags/") else None


def _forge_env(token: str) -> dict[str, str]:
    """The input comes before any token that the job has in its variables."""
    if not token:
        return dict(os.environ)
    others = {name: value for name, value in os.environ.items() if name not in GITHUB_VARIABLES}
    return others | {"GITHUB_TOKEN": token}


def _flag(name: str) -> bool | None:
    text = _text(name)
    if text.lower() not in ("", "true", "false"):
        raise _invalid(name, f"is {text!r}", "Use true or false.")
    return text.lower() == "true" if text else None


def _text(name: str) -> str:
    return os.environ.get(_variable(name), "").strip()


def _variable(name: str) -> str:
    return f"SEMREL_INPUT_{name.upper().replace('-', '_')}"


def _invalid(name: str, fault: str, remedy: str) -> InputError:
    return InputError(f"The input `{name}` {fault}.", remedy)
