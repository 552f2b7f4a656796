"""The hooks that git would run: files in its hooks folder and, since git 2.54, commands in its settings."""

import os
from collections.abc import Iterable

from semrel.git.repository import Repository

_AROUND_A_COMMIT = (
    "pre-commit",
    "prepare-commit-msg",
    "commit-msg",
    "post-commit",
    "post-index-change",
    "reference-transaction",
)


def around_a_commit(repository: Repository) -> list[str]:
    """The names of those that a release's commit and tags would start."""
    events = {event for own in _configured(repository).values() for event in own}
    folder = repository.hooks_folder()
    return [name for name in _AROUND_A_COMMIT if name in events or os.access(folder / name, os.X_OK)]


def switched_off(repository: Repository) -> dict[str, str]:
    """An environment in which no configured hook runs. `core.hooksPath` switches off only the files."""
    return _as_environment(f"hook.{name}.enabled" for name in _hook_names(repository))


def _hook_names(repository: Repository) -> list[str]:
    names = (key.removeprefix("hook.") for key in repository.config if key.startswith("hook."))
    return [name.removesuffix(".event") for name in names if name.endswith(".event")]


def _configured(repository: Repository) -> dict[str, list[str]]:
    """Each enabled hook's events. `event` may be set many times, and an empty one clears those before it."""
    if not _hook_names(repository):
        return {}
    events: dict[str, list[str]] = {}
    listing = repository.git.text("config", "-z", "--get-regexp", r"^hook\..*\.event$")
    for key, _, event in (record.partition("\n") for record in listing.split("\0") if record):
        name = key.removeprefix("hook.").removesuffix(".event")
        switch = f"hook.{name}.enabled"
        if switch not in repository.config or repository.enabled(switch):
            events[name] = [*events.get(name, []), event] if event else []
    return events


def _as_environment(switches: Iterable[str]) -> dict[str, str]:
    """Not `-c`, which cannot take a name with `=` in it."""
    environment: dict[str, str] = {}
    for number, key in enumerate(switches, int(os.environ.get("GIT_CONFIG_COUNT") or 0)):
        environment |= {f"GIT_CONFIG_KEY_{number}": key, f"GIT_CONFIG_VALUE_{number}": "false"}
        environment["GIT_CONFIG_COUNT"] = str(number + 1)
    return environment
