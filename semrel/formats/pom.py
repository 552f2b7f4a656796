"""Maven's pom.xml. Its versions have keys that still hold when elements are added, moved or reworded."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from semrel.formats.document import Key
from semrel.formats.templates import DERIVED, VARIABLE, Parts, TemplateDocument
from semrel.formats.xml import Element, XmlDocument

OWN_VERSION: Key = (DERIVED,)


class Reference(NamedTuple):
    """An artifact that the file names with a version. `section` is the path of elements that leads to it."""

    section: tuple[str, ...]
    group: str
    artifact: str
    version: str
    scope: str
    element_key: Key


class PomDocument(TemplateDocument, XmlDocument):
    @cached_property
    def references(self) -> dict[Key, Reference]:
        """The parent, dependencies, plugins and whatever else has an artifactId and a version."""
        counts: Counter[Key] = Counter()
        found: dict[Key, Reference] = {}
        for reference in _references(self, self.root.key, self.root.value):
            name = (DERIVED, *reference.section, reference.group, reference.artifact)
            found[(*name, counts[name])] = reference
            counts[name] += 1
        return found

    def get(self, *key: str | int) -> Any:
        """A large build asks for each reference many times."""
        reference = self.references.get(key) if key[:1] == (DERIVED,) and len(key) > 2 else None
        return reference.version if reference else super().get(*key)

    def variable(self, name: str) -> Key | None:
        elements = self.root.all("properties", name) if name[0] not in "@#" else []
        return elements[-1].text_key if elements else None

    def parts(self, key: Key) -> Parts:
        if key == OWN_VERSION:
            element = self.root.first("version")
            if element and VARIABLE.search(element.text):
                return super().parts((DERIVED, element.text))
            return [element.text_key] if element else []
        if len(key) == 2:
            return super().parts(key)
        return [self.references[key].element_key] if key in self.references else []


def _references(document: XmlDocument, key: Key, table: Any) -> Iterator[Reference]:
    for name, children in table.items() if isinstance(table, dict) else ():
        for position, child in enumerate(children) if isinstance(children, list) else ():
            if isinstance(child, str):
                continue
            element = Element(document, (*key, name, position), child)
            if "artifactId" in child and (version := element.first("version")):
                group, artifact, scope = map(element.text_of, ("groupId", "artifactId", "scope"))
                section = tuple(map(str, element.key[2::2]))
                yield Reference(section, group, artifact, version.text, scope, version.text_key)
            yield from _references(document, element.key, child)
