"""Runs the regular expressions in users' settings, within a limit of time."""

import math
import re
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from regex import Match, Pattern

SECONDS_EACH = 1.0
SECONDS_IN_ALL = 5.0
_LONGEST = 10_000
_MOST_REPEATS = 500_000
_TOO_SLOW = "has a pattern that could take too long"

_Result = TypeVar("_Result")


class UnreadableError(Exception):
    """The message follows the setting's name, as in "has a pattern that could take too long"."""


class Patterns:
    """Each pattern has its own allowance of processor time, over all files. So have all of them together."""

    def __init__(self) -> None:
        self._spent: dict[str, float] = {}
        self._total = 0.0
        self._compiled: dict[str, Pattern[str]] = {}

    def all(self, pattern: str, text: str) -> "list[Match[str]]":
        return self._run(pattern, lambda compiled, left: list(compiled.finditer(text, timeout=left)))

    def first(self, pattern: str, text: str) -> "Match[str] | None":
        return self._run(pattern, lambda compiled, left: compiled.search(text, timeout=left))

    def whole(self, pattern: str, text: str) -> "Match[str] | None":
        return self._run(pattern, lambda compiled, left: compiled.fullmatch(text, timeout=left))

    def _run(self, pattern: str, search: "Callable[[Pattern[str], float], _Result]") -> _Result:
        spent = self._spent.get(pattern, 0.0)
        left = min(SECONDS_EACH - spent, SECONDS_IN_ALL - self._total)
        if left <= 0:
            raise UnreadableError(_TOO_SLOW)
        start = time.process_time()
        try:
            if pattern not in self._compiled:
                self._compiled[pattern] = _compile(pattern)
            return search(self._compiled[pattern], left)
        except (TimeoutError, MemoryError, RecursionError, OverflowError):
            raise UnreadableError(_TOO_SLOW) from None
        finally:
            taken = time.process_time() - start
            self._spent[pattern] = spent + taken
            self._total += taken


def _compile(pattern: str) -> "Pattern[str]":
    import regex

    if len(pattern) > _LONGEST or _repeats(pattern) > _MOST_REPEATS:
        raise UnreadableError(_TOO_SLOW)
    try:
        return regex.compile(pattern)
    except (regex.error, ValueError, KeyError) as error:  # Flags that conflict raise the last two.
        raise UnreadableError(f"has a pattern that is not valid: {error}") from None


def _repeats(pattern: str) -> int:
    """What `x{1000}` and its like could multiply to. Compiling writes them out, and has no timeout."""
    if re.search(r"\(\?[a-zA-Z0-9]*x", pattern):
        pattern = re.sub(r"(?<![\\\[])#.*|\s", "", pattern)
    counts = re.findall(r"(\)?)\{([0-9]+)", pattern)
    nested = math.prod(int(count[:10]) + 1 for group, count in counts if group)
    nested <<= len(re.findall(r"\)\+", pattern))  # `(x)+` is written out as `(x)(x)*`.
    return nested * (len(pattern) + sum(int(count[:10]) for group, count in counts if not group))
