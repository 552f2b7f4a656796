"""Finds owners for tags whose prefix names no package, such as `pool-3.3.1` for psycopg-pool."""

from collections.abc import Sequence

from semrel.ecosystems.schemes import SEMVER
from semrel.workspace.past import Past
from semrel.workspace.tags import Series, Tag, TagIndex, last_release
from semrel.workspace.unit import Unit

# Up to this many units without tags are held against every prefix. Past it, versions must be equal today.
_FEW = 8


def adopt_unclaimed(units: Sequence[Unit], index: TagIndex, past: Past) -> None:
    unclaimed = {
        series: top
        for series in index.series.values()
        if not (series.plain or series.claimants) and (top := last_release(series.tags(SEMVER)))
    }
    if unclaimed:
        _by_version(units, unclaimed, past)
        _by_default(units, list(unclaimed))


def _by_version(units: Sequence[Unit], unclaimed: dict[Series, Tag], past: Past) -> None:
    """A prefix belongs to the one unit whose version has lately followed it."""
    by_version: dict[str, list[Unit]] = {}
    for unit in units:
        by_version.setdefault(unit.version, []).append(unit)
    untagged = [unit for unit in units if len(units) == 1 or (unit.published and not unit.series)]
    for series, top in unclaimed.items():
        suspects = dict.fromkeys(by_version.get(top.number.text, []) + untagged * (len(untagged) <= _FEW))
        takers = [unit for unit in suspects if _has_followed(unit, top, past)]
        if len(takers) == 1:
            takers[0].series.append(series)


def _has_followed(unit: Unit, top: Tag, past: Past) -> bool:
    own = unit.read_tags(unit.series)
    if not (unit.source and unit.written) or (own and own[-1].number.release >= top.number.release):
        return False
    return past.held(unit.source, top.commit, top.number.text)


def _by_default(units: Sequence[Unit], unclaimed: list[Series]) -> None:
    """A root whose version is in no file and no other tag takes the prefix that most of the tags have."""
    root = next((unit for unit in units if unit.plain and unit.at_root), None)
    if root is None or root.written or root.read_tags(root.series):
        return
    taken = {series for unit in units for series in unit.series}
    sizes = {series: len(series.tags(SEMVER)) for series in unclaimed if series not in taken}
    total = sum(sizes.values())
    root.series += [series for series, size in sizes.items() if size > total / 2]
