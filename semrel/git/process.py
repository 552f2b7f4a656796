"""Runs git through GitPython's command interface. No other module imports GitPython."""

import os
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from semrel.errors import InputError, SemrelError

if TYPE_CHECKING:
    import git

_LOCALE = ("LANGUAGE", "LC_ALL")


class GitError(SemrelError):
    """A git command that failed. `output` is what it printed."""

    def __init__(self, command: str, output: str, status: int) -> None:
        super().__init__(f"git {command} failed: {output or f'exit status {status}'}")
        self.output = output


class Running:
    """A git process that was started. Several may run at once."""

    def __init__(self, name: str, handle: Any) -> None:
        self._name = name
        self._handle = handle  # GitPython ends the process when this is dropped.
        self.process: subprocess.Popen[bytes] = handle.proc

    def output(self, stdin: bytes | None = None, *, accept: tuple[int, ...] = (0,)) -> bytes:
        try:
            stdout, stderr = self.process.communicate(stdin)
        except BaseException:
            # Whoever undoes a release must not race with a git that is still writing.
            self.process.terminate()
            self.process.wait()
            raise
        if self.process.returncode not in accept:
            said = (stdout[-4000:] if self._name == "commit" else b"") + stderr
            raise GitError(self._name, said.decode(errors="replace").strip(), self.process.returncode)
        return stdout

    def close(self) -> None:
        with suppress(OSError, ValueError):
            self.process.communicate()


class Runner:
    def __init__(self, folder: Path) -> None:
        self._git = _interface(folder)

    def start(self, *args: str, env: Mapping[str, str] | None = None, piped: bool = False) -> Running:
        # GitPython forces the C locale, which the user's hooks would inherit.
        settings = {name: os.environ.get(name, "") for name in _LOCALE} | dict(env or {})
        handle = self._git.execute(
            [self._git.GIT_PYTHON_GIT_EXECUTABLE or "git", *args],
            istream=subprocess.PIPE if piped else None,
            as_process=True,
            env=settings,
        )
        return Running(args[0], handle)

    def run(
        self,
        *args: str,
        stdin: bytes | None = None,
        env: Mapping[str, str] | None = None,
        accept: tuple[int, ...] = (0,),
    ) -> bytes:
        return self.start(*args, env=env, piped=stdin is not None).output(stdin, accept=accept)

    def text(
        self,
        *args: str,
        stdin: bytes | None = None,
        env: Mapping[str, str] | None = None,
        accept: tuple[int, ...] = (0,),
    ) -> str:
        return os.fsdecode(self.run(*args, stdin=stdin, env=env, accept=accept)).removesuffix("\n")


def _interface(folder: Path) -> "git.Git":
    try:
        import git
    except ImportError as error:
        if "git executable" not in str(error):
            raise
        raise InputError("git was not found.", "Install git, or put it on PATH.") from None
    return git.Git(folder)
