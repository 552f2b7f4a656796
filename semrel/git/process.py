"""Runs git. Queries start it directly, since GitPython takes longer to import than most commands to run."""

import os
import re
import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from semrel.errors import InputError, SemrelError

NO_HOOKS = ("-c", f"core.hooksPath={os.devnull}")
UNFLUSHED = {"GIT_FLUSH": "0"}  # Else git writes to a pipe once for each commit.
_CHUNK = 1 << 16
_PIPE_BYTES = 1 << 20
_SECONDS_TO_END = 3
_SHOWN_BYTES = 4000


class GitError(SemrelError):
    """A git command that failed. `output` is what it printed. If `killed`, it may have left lock files."""

    def __init__(self, command: str, output: str, status: int = 1) -> None:
        self.output = without_credentials(output)
        self.killed = status < 0
        ending = f"it was killed by signal {-status}" if self.killed else f"exit status {status}"
        super().__init__(f"git {command} failed: {self.output or ending}")


def without_credentials(text: str) -> str:
    """Over HTTP a token may stand in the place of the user's name, so that goes too."""
    return re.sub(r"(?i)(?:(?<=http://)|(?<=https://)|(?<=://)(?=[^/@\s]*:))[^/\s]*@", "", text)


class Running:
    """A git process that was started. Several may run at once."""

    def __init__(self, name: str, process: subprocess.Popen[bytes]) -> None:
        self._name = name
        self.process = process

    def output(self, stdin: bytes | None = None, *, accept: tuple[int, ...] = (0,)) -> bytes:
        try:
            stdout, stderr = self.process.communicate(stdin)
        except BaseException:
            self.end()
            raise
        if self.process.returncode not in accept:
            # These two tell on stdout that there is nothing to commit, and what a pre-push hook said.
            said = (stdout[-_SHOWN_BYTES:] if self._name in ("commit", "push") else b"") + stderr
            raise GitError(self._name, said.decode(errors="replace").strip(), self.process.returncode)
        return stdout

    def widen_pipe(self) -> None:
        """Let git write a long answer before it is read. Only Linux can do this."""
        assert self.process.stdout
        with suppress(ImportError, AttributeError, OSError):
            import fcntl

            fcntl.fcntl(self.process.stdout, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def cross_off(self, wanted: set[str]) -> None:
        """Take each word of the output out of `wanted`, and stop git as soon as none is left."""
        assert self.process.stdout
        while wanted and (lines := self.process.stdout.readlines(_CHUNK)):
            wanted.difference_update(b"".join(lines).decode().split())
        if wanted:
            self.output()
        else:
            self.end()

    def end(self) -> None:
        """Stop git, and give its hooks time to tidy up: its pipes stay open until they have ended too."""
        self.process.terminate()
        with suppress(OSError, ValueError, subprocess.TimeoutExpired):
            self.process.communicate(timeout=_SECONDS_TO_END)
        self.process.kill()
        self.process.wait()


class Runner:
    """The commands that `run` waits for inherit the descriptors in `locks`, and hold them if semrel dies."""

    def __init__(self, folder: Path, env: Mapping[str, str] | None = None) -> None:
        self.folder = folder
        self.env = dict(env or {})
        self.locks: tuple[int, ...] = ()

    def start(
        self,
        *args: str,
        env: Mapping[str, str] | None = None,
        piped: bool = False,
        locks: tuple[int, ...] = (),
    ) -> Running:
        """`args` may begin with pairs of `-c` and a setting."""
        name = next(word for word in args[::2] if word != "-c")
        try:
            return self._launch(
                name,
                args,
                self.env | dict(env or {}),
                subprocess.PIPE if piped else subprocess.DEVNULL,
                locks,
            )
        except FileNotFoundError:
            raise no_git() from None
        except OSError as error:
            raise GitError(name, f"it could not be started: {error.strerror}") from None

    def _launch(
        self, name: str, args: Sequence[str], env: dict[str, str], stdin: int, locks: tuple[int, ...]
    ) -> Running:
        command, pipe = [os.environ.get("GIT_PYTHON_GIT_EXECUTABLE") or "git", *args], subprocess.PIPE
        return Running(
            name,
            subprocess.Popen(
                command,
                cwd=self.folder,
                env=os.environ | env,
                stdin=stdin,
                stdout=pipe,
                stderr=pipe,
                pass_fds=locks,
            ),
        )

    def run(
        self,
        *args: str,
        stdin: bytes | None = None,
        env: Mapping[str, str] | None = None,
        accept: tuple[int, ...] = (0,),
    ) -> bytes:
        running = self.start(*args, env=env, piped=stdin is not None, locks=self.locks)
        return running.output(stdin, accept=accept)

    def text(
        self,
        *args: str,
        stdin: bytes | None = None,
        env: Mapping[str, str] | None = None,
        accept: tuple[int, ...] = (0,),
    ) -> str:
        return os.fsdecode(self.run(*args, stdin=stdin, env=env, accept=accept)).removesuffix("\n")


def no_git() -> InputError:
    return InputError("git was not found.", "Install git, or put it on PATH.")
