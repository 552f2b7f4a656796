"""Joins siblings whose latest releases had the same version on the same commit. Each keeps its own tags."""

from collections import Counter

from semrel.words import listed
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups.partition import Partition, together
from semrel.workspace.groups.signs import is_free
from semrel.workspace.unit import Unit

_COMPARED = 3
# Any package may start at one of these, so a first tag that has one says nothing.
_FIRST_VERSIONS = ("0.0.1", "0.1.0", "1.0.0")

CANNOT_TELL = "the last release tagged them together, and this shallow clone hides the ones before it"

Record = tuple[tuple[str, str], ...]


def join_tagged_together(evidence: Evidence, units: Units) -> Inferred:
    tagged = [unit for unit in units if unit.series and _may_join(unit, evidence)]
    by_latest: dict[tuple[str, str], list[tuple[Unit, Record]]] = {}
    for unit in tagged if len(tagged) > 1 else ():
        if record := _record(unit, shallow=evidence.past.shallow):
            by_latest.setdefault(record[0], []).append((unit, record))
    partition = Partition(units)
    for (version, commit), siblings in by_latest.items():
        first = max(siblings, key=lambda pair: (len(pair[1]), pair[0].plain))[1]
        # A younger sibling has fewer releases, and must have shared them all.
        parts = [
            unit
            for unit, own in siblings
            if own == first[: len(own)] and (own[1:] or version not in _FIRST_VERSIONS)
        ]
        parts = _without_independent(parts)
        written = {unit.written for unit in parts} - {""}
        if len(parts) < 2 or len(written) > 1:
            continue
        if len(first) == 1 and evidence.past.shallow:
            names = f"perhaps {listed([unit.name for unit in parts])}"
            partition.decisions += [
                u.decided("group", u.name, names, CANNOT_TELL, "independent") for u in parts
            ]
        elif len(first) > 1:
            reason = f"they were tagged with one version on one commit at the last {len(first)} releases"
            whole = _join(partition, parts, reason)
            if new := _new_modules(whole, units, commit, evidence):
                _join(
                    partition,
                    [whole, *new],
                    f"a module that is new since {version} joins those that move together",
                )
    return partition.result()


def _join(partition: Partition, parts: Units, reason: str) -> Unit:
    whole = parts[0].joined(parts[1:])
    # Of a release's tags the last one stands for all, and that should be the plain one.
    whole = partition.put(whole._replace(series=tuple(sorted(whole.series, key=lambda series: series.plain))))
    partition.decisions.append(together(whole, parts, reason, "independent"))
    return whole


def _may_join(unit: Unit, evidence: Evidence) -> bool:
    """Charts often have equal versions, and a change to all of them keeps them equal."""
    return is_free(unit, evidence.settings) and not any(p.traits.wraps_other_software for p in unit.packages)


def _without_independent(parts: Units) -> list[Unit]:
    """Where a tool's settings say that members are independent, two of them are equal only by chance."""
    members = Counter(unit.packages[0].project for unit in parts if unit.packages[0].project.independent)
    return [unit for unit in parts if members[unit.packages[0].project] < 2]


def _new_modules(group: Unit, units: Units, commit: str, evidence: Evidence) -> list[Unit]:
    """Only a tag can give such a module a version."""
    if sum(package.traits.fetches_by_tag for package in group.packages) < 2 or not group.at_root:
        return []
    untagged = (
        u for u in units if u.fetched_by_tag and u.published and not u.series and _may_join(u, evidence)
    )
    return [unit for unit in untagged if evidence.past.read(commit, unit.packages[0].manifest) is None]


def _record(unit: Unit, *, shallow: bool) -> Record:
    """The version and the commit of its latest releases, the latest first.

    A shallow clone may have tags without the commits that lead to them.
    """
    found: dict[str, str] = {}
    for tag in reversed(unit.read_tags(unit.series)):
        if len(found) == _COMPARED:
            break
        if tag.reachable or shallow:
            found.setdefault(tag.number.text, tag.commit)
    return tuple(found.items())
