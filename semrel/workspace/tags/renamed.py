"""Gives a renamed package the tags of its earlier names, and its next tag the present one."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.schemes import SEMVER, Number
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups.partition import Partition
from semrel.workspace.past import Past
from semrel.workspace.tags.index import Series, Tag, last_release, normal, split_prefix
from semrel.workspace.unit import Unit

_SUSPECTS = 8  # Of the series that a package's versions could continue, the highest are looked into.


class _Former(NamedTuple):
    """What a package was called, and where it was, when it got the last tag of a series."""

    series: Series
    name: str
    path: str


def assign_former_tags(evidence: Evidence, units: Units) -> Inferred:
    index, past = evidence.tag_index, evidence.past
    unowned = {
        series: top
        for series in index.series.values()
        if not (series.plain or series.named_packages) and (top := last_release(series.tags(SEMVER)))
    }
    # Go takes a module with another path for another module.
    single = [unit for unit in units if len(unit.packages) == 1 and not unit.fetched_by_tag]
    partition, moved = Partition(units), {}
    for unit in (unit for unit in single if unit.packages[0].manifest):
        if former := _named_by_folder(unit, past):
            unit = _under_present_name(partition, unit, former, evidence)
        while former := next(_in_place(unit, _suspects(unit, unowned), evidence), None):
            unit = _inherit(partition, unit, former, evidence)
            del unowned[former.series]
        if absent := {s: top for s, top in _suspects(unit, unowned).items() if _is_younger(unit, top, past)}:
            moved[unit] = absent
    for unit, former in _in_other_folders(moved, past) if moved else ():
        if unowned.pop(former.series, None):
            _inherit(partition, partition.latest(unit), former, evidence)
    return partition.result()


def _named_by_folder(unit: Unit, past: Past) -> _Former | None:
    """`core@1.4.0` still names the package in packages/core, which may be called `engine` by now."""
    package = unit.packages[0]
    by_folder = [s for s in unit.series if _stem(s) not in _stems(package.name, ".")]
    last = last_release(unit.read_tags(unit.series)) if by_folder else None
    series = next((series for series in by_folder if last and series.prefix == last.prefix), None)
    # The old prefix still fits, so a clone that lacks the manifest is not refused.
    raw = past.read(last.commit, package.manifest, needed=False) if last and series else None
    return _former(series, raw, package.path) if series else None


def _suspects(unit: Unit, unowned: Mapping[Series, Tag]) -> dict[Series, Tag]:
    """The series whose last version is one step, or none, below the package's first."""
    own = unit.read_tags(unit.series) if unowned else []
    first = own[0].number if own else unit.number if unit.written else None
    if not (first or unit.published):
        return {}
    found = [series for series, top in unowned.items() if not first or _leads_to(top.number, first)]
    found.sort(key=lambda series: unowned[series].number.release, reverse=True)
    return {series: unowned[series] for series in found[:_SUSPECTS]}


def _leads_to(last: Number, first: Number) -> bool:
    (major, minor, patch), reached = last.release, (*first.release, 0, 0)[:3]
    return reached in (last.release, (major, minor, patch + 1), (major, minor + 1, 0), (major + 1, 0, 0))


def _in_place(unit: Unit, suspects: Mapping[Series, Tag], evidence: Evidence) -> Iterator[_Former]:
    """A partial clone is refused only where the package has no other tags to count from."""
    package = unit.packages[0]
    for series, top in suspects.items():
        raw = evidence.past.read(
            top.commit, package.manifest, needed=not (unit.series or evidence.tag_index.plain)
        )
        if former := _former(series, raw, package.path):
            yield former


def _is_younger(unit: Unit, top: Tag, past: Past) -> bool:
    manifest = unit.packages[0].manifest
    return not (past.read(top.commit, manifest, needed=False) or past.repository.lacks(top.commit, manifest))


def _in_other_folders(
    suspects: Mapping[Unit, Mapping[Series, Tag]], past: Past
) -> Iterator[tuple[Unit, _Former]]:
    """A package that has a tag under its new name is spared the search of history: its versions must join."""
    from semrel.workspace.commits.moves import moves_since

    untagged = {unit.packages[0]: unit for unit in suspects if not unit.series}
    bases = {top.commit for unit in untagged.values() for top in suspects[unit].values()}
    for package, folder, _ in moves_since(past, list(untagged), bases) if untagged else ():
        manifest = folders.join(folder, folders.base(package.manifest))
        for series, top in suspects[untagged[package]].items():
            if former := _former(series, past.read(top.commit, manifest), folder):
                yield untagged[package], former
    for unit in (unit for unit in suspects if unit.series):
        own = unit.read_tags(unit.series)
        if not (own and unit.source and past.read(f"{own[0].commit}^", unit.source.path, needed=False)):
            continue  # In a partial clone, only the notes of its earlier releases are then out of reach.
        before = past.version(unit.source, f"{own[0].commit}^")
        joining = [series for series, top in suspects[unit].items() if top.number.text == before]
        if len(joining) == 1 and before != own[0].number.text:
            yield unit, _Former(joining[0], _stem(joining[0]), ".")


def _former(series: Series, manifest: bytes | None, path: str) -> _Former | None:
    """None unless the series names the package that this manifest was."""
    if not manifest:
        return None
    from semrel.workspace.commits.moves import name_in

    name = name_in(manifest)
    return _Former(series, name, path) if name and _stem(series) in _stems(name, path) else None


def _inherit(partition: Partition, unit: Unit, former: _Former, evidence: Evidence) -> Unit:
    is_first = not unit.series
    unit = partition.put(unit.with_series(former.series))
    reason = f"it was called {former.name} then" if former.name != unit.name else f"it was in {former.path}"
    decision = unit.decided("tags", former.series.glob, "are its old tags", reason, "ignore-tags")
    partition.decisions.append(decision)
    return _under_present_name(partition, unit, former, evidence) if is_first else unit


def _under_present_name(partition: Partition, unit: Unit, former: _Former, evidence: Evidence) -> Unit:
    """With a series that has no tag yet, and names the package in the way that the old one did."""
    package = unit.packages[0]
    kind = _stems(former.name, former.path).index(_stem(former.series))
    separator = split_prefix(former.series.prefix)[1]
    for stem in (_forms(package.name, package.path)[kind], package.name):
        series = evidence.tag_index.series_of(f"{stem}{separator}0.0.0")
        if series and (series.plain or package in series.named_packages):
            return unit if series in unit.series else partition.put(unit.with_series(series))
    return unit


def _forms(name: str, path: str) -> list[str]:
    return [name, folders.base(name), name.removeprefix("@").replace("/", "-"), path, folders.base(path)]


def _stems(name: str, path: str) -> list[str]:
    return list(map(normal, _forms(name, path)))


def _stem(series: Series) -> str:
    return normal(split_prefix(series.prefix)[0])
