"""An MSBuild file, such as a .csproj. It is XML, with one more kind of key for a value in several properties.

`joined("{versionprefix#0}{-versionsuffix#0}")` is the first VersionPrefix and, unless that is blank, a dash
and the first VersionSuffix. A property's own text ends where it first refers to another. Unlike an element's
position, such a key holds in other revisions of the file.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from semrel.errors import FileError
from semrel.formats.document import Key
from semrel.formats.xml import Element, XmlDocument

_JOINED = "$"
_FIELD = re.compile(r"\{(-?)([^{}#]+)#([0-9]+)\}")


class Condition(NamedTuple):
    """`before` is the number of the statement ahead of which MSBuild tests it."""

    text: str
    before: int


class Statement(NamedTuple):
    """A property, an item or an import, with the conditions of all that it stands in."""

    kind: str
    element: Element
    conditions: tuple[Condition, ...]


def joined(template: str) -> Key:
    return (_JOINED, template)


def own_text(value: str) -> str:
    """`1.2.3` of `1.2.3-$(Build)`."""
    own, reference, _ = value.partition("$(")
    return own.rstrip(".-+") if reference else own


class MsbuildDocument(XmlDocument):
    @cached_property
    def statements(self) -> list[Statement]:
        """In the file's order. What stands in a Target runs only in a build, and is left out."""
        found: list[Statement] = []
        _collect(self.root, (), found)
        return found

    def field(self, element: Element, *, after_dash: bool = False) -> str:
        """How a joined key names this property."""
        name = element.name.lower()
        position = [other.key for other in self._properties[name]].index(element.key)
        return f"{{{'-' * after_dash}{name}#{position}}}"

    def get(self, *key: str | int) -> Any:
        if key[:1] != (_JOINED,):
            return super().get(*key)
        fields = _FIELD.finditer(template := str(key[1]))
        if not template or not all(self._element(field) or field[1] for field in fields):
            return None
        return _FIELD.sub(lambda field: self._text(field) and field[1] + self._text(field), template) or None

    def line(self, key: Key) -> int:
        return super().line(self._first(key))

    def offsets(self, key: Key) -> tuple[int, int]:
        return super().offsets(self._first(key))

    def replace(self, changes: Mapping[Key, str]) -> bytes:
        plain: dict[Key, str] = {}
        for key, value in changes.items():
            plain.update(self._split(key, value) if key[0] == _JOINED else [(key, value)])
        return super().replace(plain)

    @cached_property
    def _properties(self) -> dict[str, list[Element]]:
        found: dict[str, list[Element]] = {}
        for statement in self.statements:
            if statement.kind == "property":
                found.setdefault(statement.element.name.lower(), []).append(statement.element)
        return found

    def _element(self, field: re.Match[str]) -> Element | None:
        return next(iter(self._properties.get(field[2], [])[int(field[3]) :]), None)

    def _text(self, field: re.Match[str]) -> str:
        element = self._element(field)
        return own_text(element.text) if element else ""

    def _first(self, key: Key) -> Key:
        field = _FIELD.search(str(key[1])) if key[:1] == (_JOINED,) else None
        element = field and self._element(field)
        return element.text_key if element else key

    def _split(self, key: Key, value: str) -> Iterator[tuple[Key, str]]:
        template = str(key[1])
        fields = list(_FIELD.finditer(template))
        pattern, done = "", 0
        for field in fields:
            rest, dots = template[field.end() :], self._text(field).count(".")
            numbers = rf"([0-9]+(?:\.[0-9]+){{{dots}}})" if rest[:1] == "." else "([0-9.]*[0-9])"
            pattern += re.escape(template[done : field.start()])
            pattern += "(?:-(.+))?" if field[1] else numbers if rest else "(.*)"
            done = field.end()
        found = re.fullmatch(pattern + re.escape(template[done:]), value)
        elements = [element for field in fields if (element := self._element(field))]
        if not found or len(elements) < len(fields):
            names = ", ".join(element.name for element in elements)
            cause = f"puts its version together from {names}, which cannot spell {value}"
            raise FileError(self.path, cause, "Choose another version, or write it whole.", self.line(key))
        for element, text in zip(elements, found.groups(""), strict=True):
            yield element.text_key, text + element.text.removeprefix(own_text(element.text))


def _collect(parent: Element, outer: tuple[Condition, ...], found: list[Statement]) -> None:
    for element in _in_order(parent):
        own = element.attribute("Condition")
        conditions = (*outer, Condition(own, len(found))) if own and own.strip() else outer
        if parent.name in ("PropertyGroup", "ItemGroup"):
            found.append(Statement("item" if parent.name == "ItemGroup" else "property", element, conditions))
        elif element.name == "Import":
            found.append(Statement("import", element, conditions))
        elif element.name in ("PropertyGroup", "ItemGroup", "ImportGroup", "Choose", "When", "Otherwise"):
            start = len(found)
            _collect(element, conditions, found)
            if element.name == "When":
                outer = (*outer, Condition(f"!({own})", start))


def _in_order(parent: Element) -> list[Element]:
    """Finding the elements' places is slow, and is needed only where equal names stand among others."""
    names = [] if isinstance(parent.value, str) else [name for name in parent.value if name[0] not in "@#"]
    names = [name for name in names if name not in ("Target", "UsingTask")]
    ordered = [name for name in names if name != "ItemGroup"]
    if (
        parent.name != "ItemGroup"
        and len(ordered) > 1
        and any(len(parent.value[name]) > 1 for name in ordered)
    ):
        return parent.children()
    return [child for name in names for child in parent.all(name)]
