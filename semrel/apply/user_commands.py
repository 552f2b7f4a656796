"""Runs the commands that `[commands]` lists. No shell reads them."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from semrel import progress
from semrel.errors import ReleaseError
from semrel.plan.plan import Plan
from semrel.settings.reading import Commands, Settings

_STDERR = 2
_SECONDS_TO_END = 3


def planned(settings: Settings, plan: Plan) -> Commands:
    """A command with a placeholder comes once for each release of the plan, and any other once."""
    fields = [
        {
            "version": release.version,
            "previous": release.bump.previous,
            "tag": next(iter(release.tags.values())),
            "name": release.bump.unit.name,
        }
        for release in plan.releases
    ]
    before, after_write = (
        tuple(line for words in commands for line in dict.fromkeys(_filled(words, own) for own in fields))
        for commands in settings.commands
    )
    # A release that is tagged on an older commit has no commit of its own for a build to join.
    return Commands(before, () if all(release.bump.commit for release in plan.releases) else after_write)


def _filled(words: Sequence[str], fields: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(re.sub(r"\{(\w+)\}", lambda field: fields.get(field[1], field[0]), word) for word in words)


def shown(command: Sequence[str]) -> str:
    return re.sub(r"[\x00-\x1f\x7f]", lambda control: ascii(control[0])[1:-1], shlex.join(command))


def run(
    commands: Sequence[Sequence[str]],
    folder: Path,
    env: Mapping[str, str] | None = None,
    locks: tuple[int, ...] = (),
) -> None:
    """One after another. All their output goes to stderr, since stdout may be for JSON."""
    for command in commands:
        progress.step("")
        sys.stdout.flush()
        print(f"Running {shown(command)}", file=sys.stderr, flush=True)
        process = _start(command, folder, os.environ | dict(env or {}), locks)
        try:
            status = process.wait()
        except BaseException:
            _end(process)
            raise
        if status:
            ending = f"was killed by signal {-status}" if status < 0 else f"failed with exit status {status}"
            raise ReleaseError(f"The command `{shown(command)}` {ending}.")


def _start(
    command: Sequence[str], folder: Path, env: Mapping[str, str], locks: tuple[int, ...]
) -> subprocess.Popen[bytes]:
    program = command[0]
    try:
        return subprocess.Popen(
            # Windows finds npm.cmd only by its full name.
            [(shutil.which(program) if os.name == "nt" else None) or program, *command[1:]],
            cwd=folder,
            env={**env, "PWD": str(folder)},
            stdin=None if os.isatty(0) else subprocess.DEVNULL,
            stdout=_STDERR,
            pass_fds=locks,
        )
    except OSError as error:
        cause, remedy = (
            error.strerror,
            "Check that it is executable, and that a script starts with a #! line.",
        )
        if isinstance(error, FileNotFoundError) and not (folder / program).is_file():
            cause, remedy = f"{program} was not found", "Install it, or correct [commands]."
        if isinstance(error, FileNotFoundError) and " " in program:
            remedy = 'No shell reads [commands], so give each word on its own: ["npm", "test"]'
        elif isinstance(error, FileNotFoundError) and "/" not in program and (folder / program).is_file():
            remedy = f"For the file in the repository, write ./{program}"
        raise ReleaseError(f"The command `{shown(command)}` could not be started: {cause}.", remedy) from None


def _end(process: subprocess.Popen[bytes]) -> None:
    """With all that it started, or a build would go on writing after the rollback."""
    import psutil

    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(process.pid)
        alive = [parent, *parent.children(recursive=True)]
        for end in (psutil.Process.terminate, psutil.Process.kill):
            for one in alive:
                with suppress(psutil.Error):
                    end(one)
            _, alive = psutil.wait_procs(alive, _SECONDS_TO_END)
    process.wait()
