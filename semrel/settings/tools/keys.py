"""Finds versions at a key of a JSON, YAML, TOML or INI file."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from semrel.formats import Document, Key, Kind
from semrel.settings.tools.model import Finder
from semrel.settings.tools.patterns import UnreadableError
from semrel.settings.tools.target import Hit, Target

KINDS: dict[str, Kind] = {"json": "json", "yaml": "yaml", "yml": "yaml", "toml": "toml", "ini": "ini"}

_QUOTED = r"""'[^']*'|"[^"]*\""""
_STEP = re.compile(
    rf"""(?P<deep>\.\.)?\.?(?:
        (?P<name>[^.\[\]'"]+|{_QUOTED})
      | \[\s*(?P<index>[0-9]{{1,9}}|\*|{_QUOTED})\s*\]
      | \[\?\(?\s*@\.(?P<field>[\w.-]+)\s*(?P<test>[=!])==?\s*(?P<wanted>{_QUOTED})\s*\)?\]
    )""",
    re.VERBOSE,
)


def at_key(kind: Kind, *key: str | int) -> Finder:
    return _at(kind, lambda document: [key])


def at_path(kind: Kind, path: str) -> Finder:
    """A dotted key, or JSONPath with names, positions, `*`, `..` and tests such as `[?(@.name=='x')]`."""
    return _at(kind, lambda document: _select(document, path))


def in_value(target: Target, document: Document, key: Key) -> list[Hit]:
    start, end = (offset - document.text.count("\r\n", 0, offset) for offset in document.offsets(key))
    return target.first_version(start, end)


def _at(kind: Kind, select: Callable[[Document], list[Key]]) -> Finder:
    def find(target: Target) -> Iterator[Hit]:
        if document := target.files.document(target.path, kind):
            for key in select(document):
                if isinstance(document.get(*key), str):
                    yield from in_value(target, document, key)

    return find


def _select(document: Document, path: str) -> list[Key]:
    found: dict[Key, Any] = {(): document.data}
    position = 1 if path.startswith("$") else 0
    while position < len(path):
        step = _STEP.match(path, position)
        if not step:
            raise UnreadableError(f"has the path {path}, of which semrel cannot read {path[position:]}")
        position = step.end()
        found = {
            (*key, name): child
            for key, value in (_with_descendants(found) if step["deep"] else found).items()
            for name, child in _children(value)
            if _fits(step, name, child)
        }
    return list(found)


def _children(value: Any) -> list[tuple[str | int, Any]]:
    if isinstance(value, dict):
        return list(value.items())
    return list(enumerate(value)) if isinstance(value, list) else []


def _with_descendants(level: dict[Key, Any]) -> dict[Key, Any]:
    found: dict[Key, Any] = {}
    while level:
        found |= level
        below = (((*key, name), child) for key, value in level.items() for name, child in _children(value))
        level = {key: child for key, child in below if key not in found}
    return found


def _fits(step: re.Match[str], name: str | int, value: Any) -> bool:
    if not step["field"]:
        wanted = step["name"] or step["index"]
        return wanted == "*" or wanted.strip("'\"") == str(name)
    for field in step["field"].split("."):
        # release-please wraps each value of a TOML file, so that its users write `@.name.value`.
        value = value.get(field) if isinstance(value, dict) else value if field == "value" else None
    return bool(value == step["wanted"][1:-1]) == (step["test"] == "=")
