"""The way to git for all that writes or reaches a remote. No other module imports GitPython."""

import os
import subprocess
from collections.abc import Sequence
from typing import Any

from semrel.git.process import Runner, Running, no_git
from semrel.git.repository import Repository

_LOCALE = ("LANGUAGE", "LC_ALL")


class Writer(Runner):
    def __init__(self, repository: Repository) -> None:
        # GitPython forces the C locale, which the user's hooks would inherit.
        super().__init__(
            repository.root, {name: os.environ.get(name, "") for name in _LOCALE} | repository.git.env
        )
        self.locks = repository.git.locks

    def _launch(
        self, name: str, args: Sequence[str], env: dict[str, str], stdin: int, locks: tuple[int, ...]
    ) -> Running:
        try:
            import git
        except ImportError as error:
            if "git executable" not in str(error):
                raise
            raise no_git() from None
        command = [git.Git.GIT_PYTHON_GIT_EXECUTABLE or "git", *args]
        options: dict[str, Any] = {"istream": stdin if stdin == subprocess.PIPE else None, "pass_fds": locks}
        try:
            self._handle: Any = git.Git(self.folder).execute(command, as_process=True, env=env, **options)
        except git.GitCommandNotFound:
            raise no_git() from None
        return Running(name, self._handle.proc)  # GitPython ends the process when its handle is dropped.
