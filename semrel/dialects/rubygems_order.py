"""How RubyGems reads and orders a version."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import takewhile
from typing import Any

VERSION = re.compile(r"[0-9]+(?:\.[0-9A-Za-z]+)*(?:-[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*)?")
LONGEST = 256

# A missing part counts as zero, so the end of a version sorts above a word and below any other number.
_BELOW_WORDS, _WORD, _END, _NUMBER = range(4)


def normal(version: str) -> str:
    """As RubyGems prints it, and Bundler locks it."""
    return version.replace("-", ".pre.")


def release(version: str) -> tuple[int, ...]:
    """The numbers before the first word."""
    return tuple(map(int, takewhile(str.isdigit, _parts(version))))


@lru_cache(8192)
def key(version: str) -> tuple[Any, ...] | None:
    if len(version) > LONGEST or not VERSION.fullmatch(version):
        return None
    numbers = release(version)
    return (*_steps(map(str, numbers)), *_steps(_parts(version)[len(numbers) :]), (_END,))


def key_below_prereleases(version: str) -> tuple[Any, ...]:
    """A place in the order that is under a release and all of its prereleases."""
    return (*_steps(_parts(version)), (_BELOW_WORDS,))


def _parts(version: str) -> list[str]:
    return re.findall(r"[0-9]+|[A-Za-z]+", normal(version))


def _steps(parts: Iterable[str]) -> list[tuple[Any, ...]]:
    """Each part that is not zero, with the count of zeros before it. Zeros at the end are dropped."""
    steps: list[tuple[Any, ...]] = []
    zeros = 0
    for part in parts:
        if part.strip("0"):
            steps.append((_NUMBER, -zeros, int(part)) if part.isdigit() else (_WORD, zeros, part))
        zeros = 0 if part.strip("0") else zeros + 1
    return steps
