"""Histories as plain values, for code that reads commits without git."""

from hashlib import sha1
from typing import NamedTuple


class Commit(NamedTuple):
    sha: str
    parents: tuple[str, ...]
    message: str


def sha(name):
    return sha1(str(name).encode()).hexdigest()


def graph(*rows):
    """Rows of (name, parents' names, message), oldest first."""
    return [Commit(sha(name), tuple(map(sha, parents)), message) for name, parents, message in rows][::-1]


def line(*messages):
    """A straight history, oldest first, whose commits are named 0, 1, 2 and so on."""
    return graph(*((n, [n - 1], message) for n, message in enumerate(messages)))
