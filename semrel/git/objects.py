"""Reads any number of objects through one git process."""

import os
import re
from typing import NamedTuple

from semrel.git.process import GitError, Runner, Running

OFFLINE = {"GIT_NO_LAZY_FETCH": "1"}  # Else a partial clone fetches what it lacks, an object at a time.
_CHUNK = 1 << 20


class Found(NamedTuple):
    sha: str
    content: bytes


class Reader:
    def __init__(self, git: Runner) -> None:
        self._git = git
        self._running: Running | None = None

    def find(self, name: str, limit: int) -> Found | None:
        """The object that a name stands for now, with at most `limit` bytes of it."""
        try:
            return self._ask(os.fsencode(name if "\n" not in name else self._sha_of(name)), limit)
        except (EOFError, BrokenPipeError):
            running, self._running = self._running, None
            try:
                if running:
                    running.output()
            except GitError as error:
                # git also gives up on a name that leads nowhere, and on what a partial clone lacks.
                if (
                    re.search("corrupt|inflate|unable to (read|unpack|stream)|loose object", error.output)
                    or error.killed
                ):
                    raise error from None
            return None
        except BaseException:  # Half a reply would be taken for the next one.
            self.close()
            raise

    def close(self) -> None:
        running, self._running = self._running, None
        if running:
            running.end()

    def _sha_of(self, name: str) -> str:
        """Requests are lines, so a path with a line break in it cannot be one."""
        return self._git.text("rev-parse", "-q", "--verify", "--end-of-options", name, accept=(0, 1))

    def _ask(self, name: bytes, limit: int) -> Found | None:
        self._running = self._running or self._git.start(
            "cat-file", "--batch", env=OFFLINE | {"LANGUAGE": "en"}, piped=True
        )
        requests, replies = self._running.process.stdin, self._running.process.stdout
        assert requests
        assert replies
        requests.write(name + b"\n")
        requests.flush()
        header = replies.readline().split()
        if not header:
            raise EOFError
        if not header[-1].isdigit():
            return None
        size = int(header[-1])
        content = replies.read(min(size, limit))
        for left in range(size + 1 - len(content), 0, -_CHUNK):
            replies.read(min(left, _CHUNK))
        return Found(header[0].decode(), content)
