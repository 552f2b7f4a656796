"""Notes when the last process of a killed release ended. What changed after that is the user's own work.

A small process in a session of its own waits at a pipe that semrel, git and the user's commands all hold
open. When the last of them is gone, it writes to a file.
"""

import math
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from semrel.apply import disk, journal
from semrel.git.repository import Repository

_NAME = "ended"
_WAITER = "import os; os.read(0, 1); os.write(1, b'.')"
_SECONDS_TO_END = 3


@contextmanager
def noted(repository: Repository) -> Iterator[Callable[[], None]]:
    """Yields a function that waits a little for the processes that are left, such as a command's children."""
    locks = repository.git.locks
    with journal.scratch(repository, _NAME).open("wb", buffering=0) as file:
        waiter = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", _WAITER],
            stdin=subprocess.PIPE,
            stdout=file,
            stderr=subprocess.DEVNULL,
            pass_fds=locks,
            start_new_session=True,
        )
        assert waiter.stdin
        pipe = waiter.stdin

        def wait() -> None:
            repository.git.locks = locks
            pipe.close()
            with suppress(subprocess.TimeoutExpired):
                waiter.wait(_SECONDS_TO_END)

        try:
            repository.git.locks = (*locks, pipe.fileno()) if os.name == "posix" else locks
            yield wait
        finally:
            repository.git.locks = locks
            waiter.kill()
            waiter.wait()
            pipe.close()
            with suppress(OSError):  # Without the date, --abort keeps copies of whatever it undoes.
                file.write(b".")


def read(repository: Repository) -> float:
    """Never, if the process that would have noted it was killed too."""
    about = disk.status(journal.folder(repository) / _NAME)
    return about.st_mtime if about and about.st_size else math.inf
