"""What the dialects' readers share: the length limit, the cache, and the split into comparisons."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeVar

from semrel.dialects import RangeError

MAX_LENGTH = 4096
CACHE_SIZE = 8192

T = TypeVar("T")

_COMPARISON = re.compile(r"\s*([<>=!~^]*)\s*([^\s,]*)\s*,?")


class Comparison(NamedTuple):
    operator: str
    operand: str

    def __str__(self) -> str:
        return self.operator + self.operand

    def fault(self, reason: str) -> RangeError:
        return RangeError(f"{reason} in {str(self)!r}")


def reader(read: Callable[[str], T]) -> Callable[[str], T]:
    """Gives a function that reads ranges the length limit and a bounded cache."""

    @lru_cache(CACHE_SIZE)
    def limited(text: str) -> T:
        if len(text) > MAX_LENGTH:
            raise RangeError(f"it is {len(text)} characters long, and the limit is {MAX_LENGTH}")
        return read(text)

    return limited


def comparisons(text: str, operators: tuple[str, ...]) -> list[Comparison]:
    """One alternative's comparisons, which commas or spaces separate. The operator may be empty."""
    text = text.strip()
    if not text:
        raise RangeError("a version is missing")
    found = [Comparison(*match.groups()) for match in _COMPARISON.finditer(text) if match[0]]
    for operator, operand in found:
        if not operand:
            raise RangeError(
                f"a version is missing {f'after {operator!r}' if operator else 'before a comma'}"
            )
        if operator and operator not in operators:
            raise RangeError(f"{operator!r} is not an operator; use one of {' '.join(operators)}")
    return found


def padded(numbers: tuple[int, ...], length: int) -> tuple[int, ...]:
    """The numbers, cut or filled with zeros to that length."""
    return (numbers + (0,) * length)[:length]


def following(numbers: tuple[int, ...], length: int) -> tuple[int, ...]:
    """The first release that does not start with the same `length` numbers: 1.2.3 and 2 give 1.3."""
    *head, last = padded(numbers, length)
    return (*head, last + 1)


def caret_length(numbers: tuple[int, ...]) -> int:
    """How many numbers a caret holds fixed: up to the first that is not zero, and at most three."""
    return next((place for place, number in enumerate(numbers[:3], 1) if number), len(numbers[:3]))


def dotted(numbers: tuple[int, ...]) -> str:
    return ".".join(map(str, numbers))
