"""Decides which further places hold a unit's version: those that agree with it now, or did until lately."""

from collections.abc import Iterator, Sequence

from semrel.ecosystems import plain, tools
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, Place, Role
from semrel.ecosystems.schemes import same
from semrel.workspace.past import Past
from semrel.workspace.unit import Unit, is_placeholder

_LOOKED_BACK = 20


def fold_version_files(unit: Unit) -> None:
    """A VERSION file that shares its version with a real package is one of that package's places."""
    for stand_in in [package for package in unit.packages if package.ecosystem == "plain"]:
        place = stand_in.source
        if place is None:
            continue
        others = [package for package in unit.packages if package is not stand_in]
        written = [other.source for other in others if other.source and not is_placeholder(other.source)]
        neighbours = [other for other in others if other.path == stand_in.path and not other.source]
        if written:
            unit.source = written[0] if unit.source == place else unit.source
            unit.packages = others
            unit.copies.append(_in_spelling(place, unit, "mirror"))
        elif neighbours:
            neighbours[0].source, neighbours[0].caveat = place, ""
            unit.packages = others


def attach_copies(units: Sequence[Unit], files: Files, past: Past) -> None:
    """A place goes to the first unit that it belongs to."""
    taken = {place[:2] for unit in units for place in [*unit.sources, *(copy.place for copy in unit.copies)]}
    ledgers: list[tuple[Unit, Place]] = []
    for unit in units:
        for copy in _candidates(unit, files):
            if copy.place[:2] not in taken and _attach(copy, unit, past):
                taken.add(copy.place[:2])
            elif copy.role == "ledger" and unit.published:
                ledgers.append((unit, copy.place))
    # release-please's entry for a folder that no unit agrees with must still get the next version.
    for unit, place in ledgers:
        if place[:2] not in taken:
            unit.copies.append(Copy(place, "companion" if unit.tags or is_placeholder(place) else "record"))
            taken.add(place[:2])


def has_kept_pace(place: Place, unit: Unit, past: Past) -> bool:
    """Whether the place has the unit's version, or had it at the last release or the last commit."""
    if _agrees(place, unit):
        return True
    if not place.version[:1].isdigit() or is_placeholder(place):
        return False
    if unit.last_tag and past.held(place, unit.last_tag.commit, unit.last_tag.number.text):
        return True
    # Before the first release, the latest commits are all the evidence there is.
    commits = [f"{past.head}~{back}" for back in range(1 if unit.last_tag else _LOOKED_BACK) if past.head]
    return unit.source is not None and any(past.agreed(place, unit.source, commit) for commit in commits)


def stands_in(place: Place, unit: Unit, past: Past) -> bool:
    """Whether the place must serve as the source, since neither a manifest nor a tag has the version."""
    return not (unit.source or unit.tags or past.shallow or is_placeholder(place))


def _attach(copy: Copy, unit: Unit, past: Past) -> bool:
    place = copy.place
    if copy.role in ("record", "ledger") and stands_in(place, unit, past):
        unit.source = place
        return True
    belongs = _has_moved_along if copy.role == "companion" else has_kept_pace
    if not belongs(place, unit, past):
        return False
    unit.copies.append(Copy(place, "record") if copy.role == "ledger" else copy)
    return True


def _has_moved_along(place: Place, unit: Unit, past: Past) -> bool:
    """Whether the place has the unit's version, and had it at the last two releases."""
    if unit.source is None or not _agrees(place, unit):
        return False
    commits = [tag.commit for tag in unit.tags if tag.reachable][-2:]
    return all(past.agreed(place, unit.source, commit) for commit in commits if past.version(place, commit))


def _agrees(place: Place, unit: Unit) -> bool:
    current = unit.version or (unit.last_tag.number.text if unit.last_tag else "")
    return place.version[:1].isdigit() and same(place.version, current, place.scheme, unit.scheme)


def _candidates(unit: Unit, files: Files) -> Iterator[Copy]:
    for package in unit.packages:
        yield from package.copies
    homes = [package.path for package in unit.packages] + (["."] if unit.plain else [])
    for folder in dict.fromkeys(homes):
        for copy in plain.records(files, folder):
            respell = unit.source and copy.role != "ledger"
            yield _in_spelling(copy.place, unit, "record") if respell else copy
        if unit.source and (place := plain.version_file(files, folder)):
            yield _in_spelling(place, unit, "mirror")
        yield from (_in_spelling(place, unit, "companion") for place in tools.current_versions(files, folder))
    if unit.plain and unit.source and unit.last_tag:
        yield from (_in_spelling(place, unit, "companion") for place in plain.nearby_version_files(files))


def _in_spelling(place: Place, unit: Unit, role: Role) -> Copy:
    """A file of no ecosystem spells the version as its package does."""
    return Copy(place._replace(scheme=unit.spelling), role)
