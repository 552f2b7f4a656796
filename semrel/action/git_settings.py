"""What git must be told on a runner. It holds for this process alone, so the user's configuration stays."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from semrel.action.inputs import Inputs
from semrel.errors import InputError
from semrel.git.process import Runner
from semrel.git.repository import Repository

_BOT = {"name": "github-actions[bot]", "email": "41898282+github-actions[bot]@users.noreply.github.com"}


@contextmanager
def prepared(inputs: Inputs) -> Iterator[None]:
    with tempfile.TemporaryDirectory(prefix="semrel-") as scratch:
        try:
            repository = _opened(inputs.folder, Path(scratch, "gitconfig"))
        except InputError as error:
            error.remedy = "Run actions/checkout before this step, with git installed on the runner."
            raise
        with repository:
            _assume_identity(repository, inputs)
        yield


def _opened(folder: Path, config: Path) -> Repository:
    try:
        return Repository(folder)
    except InputError as error:
        if "safe.directory" not in error.message:
            raise
    _trust_workspace(folder.resolve(), config)
    return Repository(folder)


def _trust_workspace(folder: Path, config: Path) -> None:
    """In a container the checkout is another user's, and actions/checkout trusts it only for its own step.

    Older gits take safe.directory only from a file, so `config` includes the global one and takes its place.
    """
    home = Path(os.path.expanduser("~"))
    usual = [
        Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config", "git", "config"),
        home / ".gitconfig",
    ]
    included = [Path(named).absolute()] if (named := os.environ.get("GIT_CONFIG_GLOBAL")) else usual
    workspace = Path(os.environ.get("GITHUB_WORKSPACE", "")).resolve()
    trusted = [place for place in (folder, *folder.parents) if place.is_relative_to(workspace)]
    git = Runner(config.parent)
    for key, paths in (("include.path", included), ("safe.directory", trusted)):
        for path in paths:
            git.run("config", f"--file={config}", "--add", key, path.as_posix())
    os.environ["GIT_CONFIG_GLOBAL"] = str(config)


def _assume_identity(repository: Repository, inputs: Inputs) -> None:
    """The inputs come first, then whatever git was told, and last the Actions bot."""
    for part, given in (("name", inputs.user_name), ("email", inputs.user_email)):
        for role in ("author", "committer"):
            variable = f"GIT_{role}_{part}".upper()
            own = (
                os.environ.get(variable)
                or repository.config.get(f"{role}.{part}")
                or repository.config.get(f"user.{part}")
                or (os.environ.get("EMAIL") if part == "email" else None)
            )
            os.environ[variable] = given or own or _BOT[part]
