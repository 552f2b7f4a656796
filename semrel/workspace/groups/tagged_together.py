"""Joins siblings whose latest releases had the same version on the same commit. Each keeps its own tags."""

from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups.partition import Partition, together
from semrel.workspace.groups.signs import is_free
from semrel.workspace.unit import Unit

_COMPARED = 3
# Any package may start at one of these, so a first tag that has one says nothing.
_FIRST_VERSIONS = ("0.0.1", "0.1.0", "1.0.0")

Record = tuple[tuple[str, str], ...]


def join_tagged_together(evidence: Evidence, units: Units) -> Inferred:
    tagged = [unit for unit in units if unit.series and _may_join(unit, evidence)]
    by_latest: dict[tuple[str, str], list[tuple[Unit, Record]]] = {}
    for unit in tagged if len(tagged) > 1 else ():
        if record := _record(unit):
            by_latest.setdefault(record[0], []).append((unit, record))
    partition = Partition(units)
    for (version, _), siblings in by_latest.items():
        first = max(siblings, key=lambda pair: (len(pair[1]), pair[0].plain))[1]
        # A younger sibling has fewer releases, and must have shared them all.
        parts = [
            unit
            for unit, own in siblings
            if own == first[: len(own)] and (own[1:] or version not in _FIRST_VERSIONS)
        ]
        written = {unit.written for unit in parts} - {""}
        if len(first) > 1 and len(parts) > 1 and len(written) <= 1:
            whole = partition.put(parts[0].joined(parts[1:]))
            reason = f"they were tagged with one version on one commit at the last {len(first)} releases"
            partition.decisions.append(together(whole, parts, reason, "independent"))
    return partition.result()


def _may_join(unit: Unit, evidence: Evidence) -> bool:
    by_chance = any(p.project.independent or p.traits.wraps_other_software for p in unit.packages)
    return is_free(unit, evidence.settings) and not by_chance


def _record(unit: Unit) -> Record:
    """The version and the commit of its latest releases, the latest first."""
    found: dict[str, str] = {}
    for tag in reversed(unit.read_tags(unit.series)):
        if len(found) == _COMPARED:
            break
        if tag.reachable:
            found.setdefault(tag.number.text, tag.commit)
    return tuple(found.items())
