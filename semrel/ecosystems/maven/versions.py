"""Where a module's version is written: in its pom.xml, in a parent's, or in the properties that it names."""

from typing import NamedTuple

from semrel.ecosystems.jvm.schemes import MAVEN, is_stand_in
from semrel.ecosystems.maven.reactor import Pom
from semrel.ecosystems.model import Place
from semrel.formats.pom import OWN_VERSION, PomDocument
from semrel.formats.templates import DERIVED, VARIABLE

_PARENTS_VERSION = ("${project.parent.version}", "${parent.version}")
_MOST_STEPS = 20


class Source(NamedTuple):
    """Without a place, `caveat` says why."""

    place: Place | None
    caveat: str = ""
    stand_in: Place | None = None


def source_of(pom: Pom) -> Source:
    holder = next((one for one in pom.lineage if states_version(one)), None)
    if holder is None:
        outside = pom.lineage[-1].root.text_of("parent", "artifactId")
        has = f"the version of its parent {outside}, from another repository" if outside else "no version"
        return Source(None, f"{pom.document.path} has {has}.")
    text = holder.root.text_of("version")
    place = place_of(pom, text) if VARIABLE.search(text) else Place(holder.document, OWN_VERSION, MAVEN)
    if place is None:
        return Source(
            None, f"{holder.document.path} has the version {text}, which only a build can work out."
        )
    if is_stand_in(place.version):
        caveat = f"{place.path} has the placeholder {place.text}, so the version comes from the tags."
        return Source(None, caveat, place)
    return Source(place.keeping_v())


def states_version(pom: Pom) -> bool:
    return pom.root.text_of("version") not in ("", *_PARENTS_VERSION)


def place_of(pom: Pom, text: str) -> Place | None:
    """The properties in a text as one place, if one file has them all and they can spell any version."""
    for _ in range(_MOST_STEPS):
        homes = {name: pom.defining(name) for name in VARIABLE.findall(text)}
        home = next(iter(homes.values()), None)
        if home is None or None in homes.values():
            return None
        for name in [name for name in homes if homes[name] is not home and not pom.expanded(f"${{{name}}}")]:
            text = text.replace(f"${{{name}}}", "")
            del homes[name]
        value = home.get(DERIVED, text)
        if value is None or len(set(homes.values())) > 1:
            return None
        if not VARIABLE.search(value):
            own = isinstance(home, PomDocument) and home.root.text_of("version") == text
            place = Place(home, OWN_VERSION if own else (DERIVED, text), MAVEN)
            release = value.removesuffix("-SNAPSHOT")
            return place if home.shares(place.key, release) else None
        if not VARIABLE.fullmatch(text):
            return None
        text = value
    return None
