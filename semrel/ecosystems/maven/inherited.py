"""The versions of dependencies that a module takes from its parents."""

from collections.abc import Iterator
from functools import partial

from semrel.ecosystems.maven.reactor import Pom
from semrel.ecosystems.sharing import SharedRange
from semrel.formats import Document
from semrel.formats.pom import PomDocument
from semrel.formats.templates import DERIVED, VARIABLE

_SECTIONS = (("dependencies", "dependency"), ("dependencyManagement", "dependencies", "dependency"))


def shared_ranges(pom: Pom) -> Iterator[SharedRange]:
    """From a parent's dependencies, its dependencyManagement, or its properties."""
    for dependency in (found for one in pom.lineage for found in one.root.all(*_SECTIONS[0])):
        group, artifact = dependency.text_of("groupId"), dependency.text_of("artifactId")
        is_sibling = (pom.expanded(group), artifact) in pom.reactor.by_name
        if is_sibling or dependency.text_of("scope") == "test":
            continue
        keys = [(DERIVED, *section, group, artifact, 0) for section in _SECTIONS]
        holders = ((one, key) for key in keys for one in pom.lineage if key in one.document.references)
        for holder, key in holders:
            if (reference := holder.document.references[key]).scope != "test":
                name = f"{group}:{artifact}"
                yield SharedRange(name, holder.document, partial(_version, key))
                for variable in VARIABLE.findall(reference.version):
                    if document := pom.defining(variable):
                        yield SharedRange(name, document, partial(_version, (DERIVED, f"${{{variable}}}")))
            break


def _version(key: tuple[str | int, ...], document: Document) -> object:
    return document.get(*key) if isinstance(document, PomDocument) else None
