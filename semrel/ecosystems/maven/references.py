"""The places that name a module with its version: children, dependencies, BOMs and plugins."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.jvm.schemes import MAVEN
from semrel.ecosystems.maven.reactor import Pom, Reactor
from semrel.ecosystems.maven.versions import place_of, states_version
from semrel.ecosystems.model import Copy, Place, Requirement, Role
from semrel.formats import Document, Key
from semrel.formats.pom import OWN_VERSION, Reference
from semrel.formats.templates import TemplateDocument

_PLUGINS = "org.apache.maven.plugins"


def named(pom: Pom, reference: Reference) -> str:
    return pom.expanded(f"{reference.group or _PLUGINS}:{reference.artifact}")


def copies(reactor: Reactor, sources: Mapping[Pom, Place]) -> Iterator[tuple[Place, Copy]]:
    """Each copy, after the place that it is a copy of."""
    by_name = {pom.name: source for pom, source in sources.items()}
    taken = {part for source in set(sources.values()) for part in _parts(source)}
    # A property that also sets the version of an outside artifact must stay.
    found = [one for pom in reactor.modules for one in _places(pom)]
    taken.update(part for name, _, _, place in found if name not in by_name for part in _parts(place))
    for name, pom, reference, place in found:
        if name in by_name and taken.isdisjoint(_parts(place)):
            yield by_name[name], _copy(pom, sources.get(pom), reference, place, by_name[name])
    for pom in _unlisted(reactor, sources):
        yield from _in_unlisted(pom, by_name)


def requirements(pom: Pom) -> Iterator[Requirement]:
    """Its intervals. A bare version admits anything, and on a sibling it is a copy."""
    for key, reference in pom.document.references.items():
        if reference.section[-1] != "dependency" or "configuration" in reference.section:
            continue
        place = (
            _place(pom, key, reference) if pom.expanded(reference.version).startswith(("[", "(")) else None
        )
        if place:
            name, section = named(pom, reference), reference.section[:-1]
            shipped = reference.scope != "test" and "plugin" not in section
            requirement = Requirement(name, name, place, "maven", section, "runtime" if shipped else "dev")
            yield requirement if section == ("dependencies",) else requirement._replace(marker="?")


def _places(pom: Pom) -> Iterator[tuple[str, Pom, Reference, Place]]:
    for key, reference in pom.document.references.items():
        if (place := _place(pom, key, reference)) and place.version[:1].isdigit():
            yield named(pom, reference), pom, reference, place


def _place(pom: Pom, key: Key, reference: Reference) -> Place | None:
    return place_of(pom, reference.version) if "${" in reference.version else Place(pom.document, key, MAVEN)


def _parts(place: Place) -> list[tuple[Document, str | Key]]:
    assert isinstance(place.document, TemplateDocument)
    return [(place.document, part) for part in place.document.parts(place.key)]


def _copy(pom: Pom, own: Place | None, reference: Reference, place: Place, source: Place) -> Copy:
    if reference.section == ("parent",):
        certain = place.version == source.version or (pom.always_built and not states_version(pom))
        return Copy(place, reason="it names its parent, which is in this repository" if certain else "")
    if _is_snapshot(place):
        equal = place.version == source.version
        return Copy(place, reason=f"it names the module {reference.artifact}" if equal else "")
    # A plugin may be built with its own last release, and its settings may name one to compare with.
    if named(pom, reference) == pom.name or "configuration" in reference.section:
        return Copy(place, "while-equal")
    # An example, a benchmark, a relocation or a module that is apart may name the last release on purpose.
    in_step = own and own.version == source.version and not _is_aside(pom)
    shipped = reference.scope != "test" and reference.section[-1] != "relocation"
    return Copy(place, "always" if in_step and shipped else "last-release")


def _is_snapshot(place: Place) -> bool:
    return place.version.endswith("SNAPSHOT")


def _unlisted(reactor: Reactor, sources: Mapping[Pom, Place]) -> Iterator[Pom]:
    """The poms outside the build, such as examples, that mention one of its groups and versions."""
    listed = {pom.document.path for pom in reactor.modules}
    versions = {source.version.encode() for source in set(sources.values())}
    groups = {pom.group.encode() for pom in sources}
    for folder in reactor.files.folders_with("pom.xml"):
        path = folders.join(folder, "pom.xml")
        raw = b"" if path in listed else _bytes_of(reactor.files)(path)
        mentioned = any(version in raw for version in versions) and any(group in raw for group in groups)
        if mentioned and (pom := reactor.nearby(folder, ".")):
            yield pom


@lru_cache(1)
def _bytes_of(files: Files) -> Callable[[str], bytes]:
    """Each project of a repository searches the poms of all the others, so they are read only once."""
    return cache(lambda path: files.read(path) or b"")


def _in_unlisted(pom: Pom, sources: Mapping[str, Place]) -> Iterator[tuple[Place, Copy]]:
    for name, _, reference, place in _places(pom):
        source = sources.get(name)
        if source and place.document is pom.document and place.version == source.version:
            role: Role = "always" if _is_snapshot(place) else "while-equal"
            yield source, Copy(place, role)
            if reference.section == ("parent",) and pom.root.text_of("version") == source.version:
                yield source, Copy(Place(pom.document, OWN_VERSION, MAVEN), role)


def _is_aside(pom: Pom) -> bool:
    return pom.folder != "." and folders.is_doubtful(pom.folder)
