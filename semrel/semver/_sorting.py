"""Sorts versions, with build metadata breaking ties."""

from __future__ import annotations

from ._keys import Key, with_build
from ._version import Version
from ._version_syntax import common_key, read_version

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, TypeVar

    Item = TypeVar("Item", bound=str | Version)

_MANY = 1000


def sort(versions: Iterable[Item], *, loose: bool = False) -> list[Item]:
    """A new list of the same items, lowest first, in the order of `compare_build`."""
    items = list(versions)
    if len(items) >= _MANY and set(map(type, items)) == {Version}:
        return _sort_by_line(items)
    return sorted(items, key=(lambda item: build_key(item, True)) if loose else build_key)


def rsort(versions: Iterable[Item], *, loose: bool = False) -> list[Item]:
    """Like `sort`, highest first. Equal items still keep their order."""
    return sort(list(versions)[::-1], loose=loose)[::-1]


def _sort_by_line(versions: list[Any]) -> list[Any]:
    """Sorts each minor line apart, which takes far fewer comparisons of tuples."""
    from collections import defaultdict
    from operator import attrgetter

    lines: dict[int, dict[int, list[Version]]] = defaultdict(lambda: defaultdict(list))
    for version in versions:
        key = version._key
        lines[key[0]][key[1]].append(version)
    ordered: list[Version] = []
    by_build_key = attrgetter("_build_key")
    for _, minors in sorted(lines.items()):
        for minor in sorted(minors):
            ordered += sorted(minors[minor], key=by_build_key)
    return ordered


def build_key(version: str | Version, loose: bool = False) -> Key:
    if isinstance(version, Version):
        return version._build_key
    return (isinstance(version, str) and common_key(version)) or with_build(*read_version(version, loose))
