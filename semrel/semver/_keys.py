"""Sort keys: flat tuples whose natural order is SemVer precedence.

    1.2.3       (1, 2, 3, RELEASE)
    1.2.3-rc.4  (1, 2, 3, PRERELEASE, WORD, "rc", NUMERIC, 4)

A tag precedes each identifier, so a number is never compared with a word.
"""

from __future__ import annotations

from ._text import is_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, TypeAlias

Key: TypeAlias = "tuple[Any, ...]"

MAX_LENGTH = 256
MAX_NUMBER = 2**53 - 1
PRERELEASE, RELEASE = 0, 1
NUMERIC, WORD = 0, 1
_BUILD = -1  # Sorts before a further prerelease identifier.


def identifiers_key(identifiers: Iterable[str]) -> Key:
    key: Key = ()
    for identifier in identifiers:
        key += (NUMERIC, int(identifier)) if is_number(identifier) else (WORD, identifier)
    return key


def make_key(numbers: Iterable[int], prerelease: Iterable[str] | None) -> Key:
    """No identifiers at all, unlike None, sort below every prerelease."""
    return (*numbers, RELEASE) if prerelease is None else (*numbers, PRERELEASE, *identifiers_key(prerelease))


def with_build(key: Key, text: str) -> Key:
    """A key in which the text's build metadata breaks ties."""
    return (*key, _BUILD, *identifiers_key(text.partition("+")[2].split("."))) if "+" in text else key


def spell(key: Key) -> str:
    core = f"{key[0]}.{key[1]}.{key[2]}"
    return core if key[3] == RELEASE else f"{core}-{'.'.join(map(str, key[5::2]))}"


def order(left: Key, right: Key) -> int:
    return (left > right) - (left < right)
