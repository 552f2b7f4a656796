"""Finds owners for tags whose prefix names no package, such as `pool-3.3.1` for psycopg-pool."""

from collections import Counter
from collections.abc import Iterator

from semrel.ecosystems import folders
from semrel.ecosystems.schemes import PEP440, SEMVER
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups.partition import Partition, together
from semrel.workspace.groups.signs import is_free
from semrel.workspace.past import Past
from semrel.workspace.tags.index import Series, Tag, last_release, split_prefix
from semrel.workspace.unit import Unit

# Up to this many units without tags are held against every prefix. With more, only equal versions are.
_FEW = 8

Found = Iterator[tuple[Series, list[Unit], str]]


def assign_other_tags(evidence: Evidence, units: Units) -> Inferred:
    """Units that share a prefix become one."""
    # PEP 440 takes too much for a version to tell a release from any other tag with a number.
    own = (scheme for unit in units if (scheme := unit.tag_scheme) not in (SEMVER, PEP440))
    scheme = next(own, SEMVER)
    owned = {series for unit in units for series in unit.series}
    unclaimed = {
        series: top
        for series in evidence.tag_index.series.values()
        if not (series.plain or series.named_packages or series in owned)
        and (top := last_release(series.tags(scheme)))
    }
    if not unclaimed:
        return units, ()
    partition = Partition(units)
    for find_owners in (_by_folder, _by_version, _by_default):
        for series, (lead, *others), reason in find_owners(partition, dict(unclaimed), evidence):
            whole = partition.put((lead.joined(others) if others else lead).with_series(series))
            partition.decisions.append(
                whole.decided("tags", series.glob, "are its tags", reason, "ignore-tags")
            )
            if others:
                reason = f"they share the tags {series.glob}"
                partition.decisions.append(together(whole, [lead, *others], reason, "independent"))
            del unclaimed[series]
    return partition.result()


def _by_folder(partition: Partition, unclaimed: dict[Series, Tag], evidence: Evidence) -> Found:
    """`experimental/v0.5.0` is the tag of the packages under that folder that move in step with it."""
    under: dict[str, list[Unit]] = {}
    for unit in partition.units:
        if unit.written and not unit.series and is_free(unit, evidence.settings):
            for folder in folders.upwards(unit.packages[0].path):
                under.setdefault(folder, []).append(unit)
    for series, top in unclaimed.items():
        near = [u for u in under.get(split_prefix(series.prefix)[0], ()) if partition.latest(u) is u]
        if not near:
            continue
        usual = Counter(unit.written for unit in near).most_common(1)[0][0]
        group = [unit for unit in near if unit.written == usual]
        if any(_has_followed(unit, top, evidence.past) for unit in group[:_FEW]):
            yield series, group, f"they name a folder above it, and it had the version of {top.name}"


def _by_version(partition: Partition, unclaimed: dict[Series, Tag], evidence: Evidence) -> Found:
    """A prefix belongs to the one unit whose version has lately followed it."""
    units = partition.units
    by_version: dict[str, list[Unit]] = {}
    for unit in units:
        by_version.setdefault(unit.written, []).append(unit)
    untagged = [unit for unit in units if len(units) == 1 or (unit.published and not unit.series)]
    for series, top in unclaimed.items():
        equals = by_version.get(top.number.text, [])
        suspects = dict.fromkeys(
            partition.latest(u) for some in (equals, untagged) if len(some) <= _FEW for u in some
        )
        # One tag may match a private package's untended version by chance.
        lone = len(series.refs) == 1 and len(units) > 1
        takers = [u for u in suspects if (u.published or not lone) and _has_followed(u, top, evidence.past)]
        if len(takers) == 1:
            yield series, takers, f"it alone had the version of {top.name}"


def _has_followed(unit: Unit, top: Tag, past: Past) -> bool:
    own = unit.read_tags(unit.series)
    if not (unit.source and unit.written) or (own and own[-1].number.release >= top.number.release):
        return False
    return past.held(unit.source, top.commit, top.number.text)


def _by_default(partition: Partition, unclaimed: dict[Series, Tag], evidence: Evidence) -> Found:
    """A root whose version is in no file and no other tag takes the prefix that most of the tags have."""
    root = next((unit for unit in partition.units if unit.plain and unit.at_root), None)
    if root is None or root.written or root.read_tags(root.series):
        return
    sizes = {series: len(series.tags(SEMVER)) for series in unclaimed}
    for series, size in sizes.items():
        if size > sum(sizes.values()) / 2:
            yield series, [root], "it has no other tags, and most tags have this prefix"
