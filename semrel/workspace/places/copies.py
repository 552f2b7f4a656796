"""Decides which further places hold a unit's version: those that agree with it now, or did until lately."""

from collections.abc import Iterator

from semrel.decisions import Decision
from semrel.ecosystems import plain
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, Place, Role
from semrel.ecosystems.schemes import same
from semrel.settings.tools.own_versions import current_versions
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.past import Past
from semrel.workspace.unit import Unit, is_placeholder

_LOOKED_BACK = 20
_KEPT_PACE = "it is a usual place for a copy of the version, and has followed it"


def fold_version_files(evidence: Evidence, units: Units) -> Inferred:
    """A VERSION file that shares its version with a real package is one of that package's places."""
    return [_folded(unit) for unit in units], ()


def _folded(unit: Unit) -> Unit:
    for stand_in in [package for package in unit.packages if not package.traits.has_manifests]:
        place = stand_in.source
        if place is None:
            continue
        others = tuple(package for package in unit.packages if package is not stand_in)
        written = [own for own in map(unit.source_of, others) if own and not is_placeholder(own)]
        neighbours = [other for other in others if other.path == stand_in.path and not unit.source_of(other)]
        if written:
            unit = unit._replace(packages=others, source=written[0] if unit.source == place else unit.source)
            unit = unit.with_copies(_in_spelling(place, unit, "always")._replace(reason=_KEPT_PACE))
        elif neighbours:
            unit = unit._replace(packages=others, file_reader=(neighbours[0], place))
    return unit


def attach_copies(evidence: Evidence, units: Units) -> Inferred:
    """A place goes to the first unit that it belongs to."""
    taken = {place[:2] for unit in units for place in [*unit.sources, *(copy.place for copy in unit.copies)]}
    found = list(units)
    refused: list[tuple[int, Copy]] = []
    for position, unit in enumerate(units):
        copies = []
        for copy in _candidates(unit, evidence.files):
            place, role = copy[:2]
            if place[:2] in taken:
                continue
            if role in ("last-release", "own-last-release") and stands_in(place, unit, evidence.past):
                unit = unit._replace(source=place)
            elif copy.reason:  # Its ecosystem is certain of it.
                copies.append(copy)
            elif (_has_moved_along if role == "while-equal" else has_kept_pace)(place, unit, evidence.past):
                copies.append(Copy(place, "last-release" if role == "own-last-release" else role, _KEPT_PACE))
            else:
                refused.append((position, copy))
                continue
            taken.add(place[:2])
        found[position] = unit.with_copies(*copies) if copies else unit
    decisions = []
    for position, (place, role, *_) in refused:
        unit = found[position]
        if place[:2] in taken:
            continue
        # release-please's entry for a folder that no unit agrees with must still get the next version.
        if role == "own-last-release" and unit.published:
            role = "while-equal" if unit.tags or is_placeholder(place) else "last-release"
            found[position] = unit.with_copies(
                Copy(place, role, "it is release-please's entry for the folder")
            )
            taken.add(place[:2])
        else:
            reason = f"it has {place.version}, and has not followed the version"
            decisions.append(
                Decision("file", place.path, "left alone", reason, "extra-files", unit.packages[0], place)
            )
    return found, decisions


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
            respell = unit.source and copy.role != "own-last-release"
            yield _in_spelling(copy.place, unit, "last-release") if respell else copy
        if unit.source and (place := plain.version_file(files, folder)):
            yield _in_spelling(place, unit, "always")
        yield from (_in_spelling(place, unit, "while-equal") for place in current_versions(files, folder))
    if unit.plain and unit.source and unit.last_tag:
        yield from (_in_spelling(place, unit, "while-equal") for place in plain.nearby_version_files(files))


def _in_spelling(place: Place, unit: Unit, role: Role) -> Copy:
    """A file of no ecosystem spells the version as its package does."""
    return Copy(place._replace(scheme=unit.spelling), role)
