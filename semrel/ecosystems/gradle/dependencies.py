"""The dependencies that a script or the version catalog writes out as `group:name:version`."""

import re
from collections.abc import Iterator

from semrel.ecosystems.gradle.build import Build, Module, expressions
from semrel.ecosystems.gradle.values import Values
from semrel.ecosystems.jvm.schemes import GRADLE
from semrel.ecosystems.model import Place, Requirement, place_at, table_at, text_at
from semrel.formats.gradle import GradleDocument

_COORDINATES = r"([\w.-]+:[\w.-]+):([^:@$]+)([:@].*)?"
_RANGE = r"[\[(\]].*|.*(\+|!!)"
_ANY_RANGE = rb""":[\[(\]]|(\+|!!)["':@]"""


def group_of(module: Module) -> str:
    pattern = r"((all|sub)projects\.)*group"
    for one in module.lineage:
        scripts = one.scripts if one.build.mentions(one.script_path, rb"(?m)^\s*(project\.)?group\b") else []
        places = [
            Values(one).of(found) for script in scripts for found in expressions(script, "settings", pattern)
        ]
        places += [place_at(one.properties, name) for name in ("group", "GROUP")]
        if place := next(filter(None, places), None):
            return place.text
    return ""


def is_usual(section: tuple[str, ...]) -> bool:
    """A configuration of the script's own, such as `baseline`, may name a past release on purpose."""
    return bool(re.search(r"(?i)(api|implementation|compile|runtime|only|processor)$", section[-1]))


def ranges(module: Module) -> Iterator[Requirement]:
    for name, section, place in written_out(module, _ANY_RANGE):
        if re.fullmatch(_RANGE, place.text):
            shipped = not re.search(r"(?i)test|buildscript", ".".join(section))
            requirement = Requirement(name, name, place, "gradle", section, "runtime" if shipped else "dev")
            yield requirement if len(section) == 2 else requirement._replace(marker="?")


def written_out(module: Module, hint: bytes) -> Iterator[tuple[str, tuple[str, ...], Place]]:
    """Each one's name, section and version. The script is parsed only if it has `hint`."""
    build = module.build
    script = (
        build.files.optional(module.script_path, "gradle")
        if build.mentions(module.script_path, hint)
        else None
    )
    if isinstance(script, GradleDocument):
        for expression in expressions(script, "settings", r"(.*\.)?dependencies\..*"):
            for place in expression.literals:
                if found := re.fullmatch(_COORDINATES, place.text):
                    version = place._replace(scheme=GRADLE, before=f"{found[1]}:", after=found[3] or "")
                    yield found[1], tuple(str(expression.key[1]).split(".")), version


def catalog_ranges(build: Build) -> Iterator[Requirement]:
    catalog = build.catalog
    for alias in table_at(catalog, "libraries") if catalog else ():
        assert catalog
        entry = ("libraries", alias)
        if short := re.fullmatch(_COORDINATES, text_at(catalog, *entry)):
            name, place = short[1], Place(catalog, entry, GRADLE, f"{short[1]}:", short[3] or "")
        else:
            name = text_at(catalog, *entry, "module")
            name = name or f"{text_at(catalog, *entry, 'group')}:{text_at(catalog, *entry, 'name')}"
            shared = text_at(catalog, *entry, "version", "ref")
            place = Place(catalog, ("versions", shared) if shared else (*entry, "version"), GRADLE)
        if isinstance(catalog.get(*place.key), str) and re.fullmatch(_RANGE, place.text):
            yield Requirement(name, name, place, "gradle", ("libraries",))
