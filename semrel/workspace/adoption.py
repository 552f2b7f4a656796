"""Finds owners for tags whose prefix names no package, such as `pool-3.3.1` for psycopg-pool."""

from collections import Counter
from collections.abc import Sequence

from semrel.ecosystems import folders
from semrel.ecosystems.schemes import SEMVER
from semrel.workspace.config import Config
from semrel.workspace.grouping import is_free
from semrel.workspace.past import Past
from semrel.workspace.tags import Series, Tag, TagIndex, last_release, split_prefix
from semrel.workspace.unit import Unit

# Up to this many units without tags are held against every prefix. With more, only equal versions are.
_FEW = 8


def adopt_unclaimed(units: list[Unit], index: TagIndex, config: Config, past: Past) -> list[Unit]:
    """The units, with those that share a prefix made one."""
    unclaimed = {
        series: top
        for series in index.series.values()
        if not (series.plain or series.claimants) and (top := last_release(series.tags(SEMVER)))
    }
    if not unclaimed:
        return units
    units = _by_folder(units, unclaimed, config, past)
    _by_version(units, _without_taken(unclaimed, units), past)
    _by_default(units, _without_taken(unclaimed, units))
    return units


def _without_taken(unclaimed: dict[Series, Tag], units: Sequence[Unit]) -> dict[Series, Tag]:
    taken = {series for unit in units for series in unit.series}
    return {series: top for series, top in unclaimed.items() if series not in taken}


def _by_folder(units: list[Unit], unclaimed: dict[Series, Tag], config: Config, past: Past) -> list[Unit]:
    """`experimental/v0.5.0` is the tag of the packages under that folder that move in step with it."""
    under: dict[str, list[Unit]] = {}
    for unit in units:
        if unit.written and not unit.series and is_free(unit, config):
            for folder in folders.upwards(unit.packages[0].path):
                under.setdefault(folder, []).append(unit)
    absorbed: set[Unit] = set()
    for series, top in unclaimed.items():
        near = [u for u in under.get(split_prefix(series.prefix)[0], ()) if not (u.series or u in absorbed)]
        if not near:
            continue
        usual = Counter(unit.written for unit in near).most_common(1)[0][0]
        lead, *others = group = [unit for unit in near if unit.written == usual]
        if any(_has_followed(unit, top, past) for unit in group[:_FEW]):
            lead.absorb(others)
            lead.series.append(series)
            absorbed.update(others)
    return [unit for unit in units if unit not in absorbed]


def _by_version(units: Sequence[Unit], unclaimed: dict[Series, Tag], past: Past) -> None:
    """A prefix belongs to the one unit whose version has lately followed it."""
    by_version: dict[str, list[Unit]] = {}
    for unit in units:
        by_version.setdefault(unit.written, []).append(unit)
    untagged = [unit for unit in units if len(units) == 1 or (unit.published and not unit.series)]
    for series, top in unclaimed.items():
        equals = by_version.get(top.number.text, [])
        suspects = dict.fromkeys(unit for some in (equals, untagged) if len(some) <= _FEW for unit in some)
        # One tag may match a private package's untended version by chance.
        lone = len(series.refs) == 1 and len(units) > 1
        takers = [u for u in suspects if (u.published or not lone) and _has_followed(u, top, past)]
        if len(takers) == 1:
            takers[0].series.append(series)


def _has_followed(unit: Unit, top: Tag, past: Past) -> bool:
    own = unit.read_tags(unit.series)
    if not (unit.source and unit.written) or (own and own[-1].number.release >= top.number.release):
        return False
    return past.held(unit.source, top.commit, top.number.text)


def _by_default(units: Sequence[Unit], unclaimed: dict[Series, Tag]) -> None:
    """A root whose version is in no file and no other tag takes the prefix that most of the tags have."""
    root = next((unit for unit in units if unit.plain and unit.at_root), None)
    if root is None or root.written or root.read_tags(root.series):
        return
    sizes = {series: len(series.tags(SEMVER)) for series in unclaimed}
    total = sum(sizes.values())
    root.series += [series for series, size in sizes.items() if size > total / 2]
