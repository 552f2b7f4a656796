"""Joins the packages that manifests or settings declare to be released together."""

from semrel.ecosystems.model import DeclaredGroup, Package
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups.partition import Partition, grouped
from semrel.workspace.groups.signs import follows
from semrel.workspace.packages.naming import named
from semrel.workspace.tags.index import last_release
from semrel.workspace.unit import Unit


def join_declared(evidence: Evidence, units: Units) -> Inferred:
    partition, settings = Partition(units), evidence.settings
    packages = list(partition.unit_of)
    for sharers in grouped(packages, lambda package: package.source[:2] if package.source else package):
        assert sharers[0].source
        partition.join(sharers, f"they take their version from {sharers[0].source.path}")
    for group in (group for project in evidence.projects for group in project.groups):
        if members := [package for package in group.packages if not package.auxiliary]:
            reason = f"{group.declared_in} says so"
            unit = partition.join([*members, *_moved_ahead(group, evidence)], reason, source=group.source)
            partition.put(unit._replace(trailing=unit.trailing.union(members)))
    for names in filter(None, settings.groups):
        members = [package for name in names for package in named(name, packages, f"{settings.path}: groups")]
        partition.put(_with_lead(partition.join(members, f"{settings.path} says so", "groups"), evidence))
    return partition.result()


def _with_lead(unit: Unit, evidence: Evidence) -> Unit:
    """Members of a new group still differ. It counts from the owner of the plain tags, or the highest."""
    if not unit.mismatched_places:
        return unit
    release = last_release(unit.read_tags(evidence.tag_index.plain))
    ranked = [
        ((bool(release and follows(led, release, evidence.past)), led.number.key), led)
        for led in (unit._replace(source=place) for place in unit.sources)
        if led.number
    ]
    return max(ranked, key=lambda pair: pair[0])[1] if ranked else unit


def _moved_ahead(group: DeclaredGroup, evidence: Evidence) -> list[Package]:
    """The members that are above the group's version now, but had it at the last release."""
    if not (group.source and group.ahead):
        return []
    release = last_release(Unit.of(group.packages, group.source).read_tags(evidence.tag_index.plain))
    commit, agreed = release.commit if release else evidence.past.head, evidence.past.agreed
    return [p for p in group.ahead if not p.auxiliary and p.source and agreed(p.source, group.source, commit)]
