"""Signs that units share a version, which several steps look for."""

from collections.abc import Sequence

from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import same
from semrel.settings.reading import Settings
from semrel.workspace.past import Past
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit


def is_free(unit: Unit, settings: Settings) -> bool:
    """Whether the configuration lets tags and equal versions tie this unit to another."""
    return settings.independent is not True and not any(
        is_independent(one, settings) for one in unit.packages
    )


def is_independent(package: Package, settings: Settings) -> bool:
    listed = settings.independent if isinstance(settings.independent, tuple) else ()
    return any(name in (package.name, package.path, package.manifest) for name in listed)


def with_equals(lead: Unit, units: Sequence[Unit]) -> list[Unit]:
    version, scheme = lead.version, lead.scheme
    return [lead, *(u for u in units if u.source and same(u.version, version, u.source.scheme, scheme))]


def follows(unit: Unit, tag: Tag, past: Past) -> bool:
    """Whether the unit has the tag's version, or had it at the tag."""
    source, version = unit.source, tag.number.text
    return bool(
        source and (same(source.version, version, unit.scheme) or past.held(source, tag.commit, version))
    )
