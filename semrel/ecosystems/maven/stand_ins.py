"""Builds that keep a placeholder such as HEAD-SNAPSHOT between releases, and a real one only at each tag."""

from collections.abc import Iterator, Mapping

from semrel.ecosystems.jvm.schemes import MAVEN
from semrel.ecosystems.maven.reactor import Pom
from semrel.ecosystems.maven.references import named
from semrel.ecosystems.model import NewRelease, Place


def values(stand_ins: Mapping[Pom, Place], release: NewRelease) -> Iterator[tuple[Place, tuple[str, str]]]:
    """The root comes first. A release without a tag is the next snapshot, which puts the stand-in back."""
    root = next(iter(stand_ins.values()))
    if not release.followed(root):
        return
    names = {pom.name for pom in stand_ins}
    references = [
        Place(pom.document, key, MAVEN)
        for pom in next(iter(stand_ins)).reactor.modules
        for key, reference in pom.document.references.items()
        if reference.version == root.text and named(pom, reference) in names
    ]
    reason = f"{root.text} was replaced with the version at {release.last_tag}"
    for place in [*stand_ins.values(), *references]:
        yield place, (release.version if release.tag else root.text, reason)
