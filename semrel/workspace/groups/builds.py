"""Joins the modules of one build that each write out the same version."""

from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import same
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups.partition import Partition
from semrel.workspace.groups.signs import is_free
from semrel.workspace.past import Past
from semrel.workspace.tags.index import Tag, last_release
from semrel.workspace.unit import Unit


def join_modules(evidence: Evidence, units: Units) -> Inferred:
    """The tags of such a build name one module, and stand for all that have no tags of their own."""
    builds = [p for p in evidence.projects if p.traits.one_tag and len(p.packages) > 1]
    if not builds:
        return units, ()
    partition = Partition(units)
    for build in builds:
        own = dict.fromkeys(partition.unit_of[p] for p in build.packages if p in partition.unit_of)
        free = [unit for unit in own if unit.written and is_free(unit, evidence.settings)]
        tagged = {unit: last_release(unit.read_tags(unit.series)) for unit in free}
        leads = [unit for unit in free if tagged[unit]]
        # Where several modules have tags, an equal version is chance.
        if len(leads) != 1:
            continue
        members: list[Package] = [
            unit.packages[0]
            for unit in free
            if not tagged[unit] and _goes_with(unit, leads[0], tagged[leads[0]], evidence.past)
        ]
        reason = "they are modules of one build, and have had one version"
        partition.join([leads[0].packages[0], *members], reason, "independent")
    return partition.result()


def _goes_with(unit: Unit, lead: Unit, tag: Tag | None, past: Past) -> bool:
    """Whether it had the lead's version at the last release, or is new and has that version now."""
    if not (unit.source and lead.source and tag):
        return False
    equal = same(unit.version, lead.version, lead.scheme)
    if equal and not past.version(unit.source, tag.commit):
        return True
    if past.stood_still(unit.source, lead.read_tags(lead.series)):
        return False
    return equal or (
        past.agreed(unit.source, lead.source, tag.commit) and past.agreed(unit.source, lead.source, past.head)
    )
