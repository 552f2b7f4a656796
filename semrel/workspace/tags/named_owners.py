"""Gives each package the tags that bear its name."""

from collections.abc import Sequence

from semrel.ecosystems.model import Package
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups.partition import Partition
from semrel.workspace.groups.signs import follows
from semrel.workspace.past import Past
from semrel.workspace.tags.index import Series, fill_prefix, last_release
from semrel.workspace.unit import Unit


def assign_named_tags(evidence: Evidence, units: Units) -> Inferred:
    partition = Partition(units)
    for series in evidence.tag_index.series.values():
        if series.refs and series.named_packages:
            owners, reason = _owners(series, evidence.past)
            unit = partition.join(
                owners, f"their versions have followed the tags {series.glob}", "tag-format"
            )
            partition.put(unit.with_series(series))
            partition.decisions.append(
                Unit.of(owners).decided("tags", series.glob, "are its tags", reason, "tag-format")
            )
    return partition.result()


def _owners(series: Series, past: Past) -> tuple[Sequence[Package], str]:
    """Of several packages with one name, those whose version the tags have followed."""
    namesakes = series.named_packages
    if len(namesakes) == 1:
        return namesakes, "they have its name"
    units = [Unit.of([package]) for package in namesakes]
    tops = [(unit, last_release(unit.read_tags([series]))) for unit in units]
    if followers := [unit.packages[0] for unit, top in tops if top and follows(unit, top, past)]:
        return followers, "several packages have that name, and this one's version has matched the tags"
    if habitual := [p for p in namesakes if fill_prefix(p.traits.tag_prefix, p) == series.prefix]:
        kind = habitual[0].traits.name
        return habitual[:1], f"several packages have that name, and the tags are in the usual form of {kind}"
    return Unit.of(namesakes).packages[:1], "several packages have that name, and this is the main one"
