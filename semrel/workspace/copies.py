"""Decides which further places hold a unit's version: those that agree with it now, or did until lately."""

from collections.abc import Iterator, Sequence
from typing import Literal

from semrel.ecosystems import folders, plain
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, Place
from semrel.ecosystems.schemes import PEP440, same
from semrel.errors import InputError
from semrel.workspace.config import Config, ExtraFile
from semrel.workspace.grouping import named
from semrel.workspace.past import Past
from semrel.workspace.unit import Unit, is_placeholder


def fold_version_files(unit: Unit) -> None:
    """A VERSION file that shares its version with a real package is one of that package's places."""
    for stand_in in [package for package in unit.packages if package.ecosystem == "plain" and package.source]:
        others = [package for package in unit.packages if package is not stand_in]
        written = [
            package.source for package in others if package.source and not is_placeholder(package.source)
        ]
        neighbours = [package for package in others if package.path == stand_in.path and not package.source]
        assert stand_in.source
        if written:
            unit.source = written[0] if unit.source == stand_in.source else unit.source
            unit.packages = others
            unit.copies.append(_in_spelling(stand_in.source, unit, "mirror"))
        elif neighbours:
            neighbours[0].source, neighbours[0].caveat = stand_in.source, ""
            unit.packages = others


def attach_copies(units: Sequence[Unit], files: Files, config: Config, past: Past) -> None:
    taken = {place[:2] for unit in units for place in [*unit.sources, *(copy.place for copy in unit.copies)]}
    doubtful: list[tuple[Unit, Copy]] = []
    for unit in units:
        for copy in _candidates(unit, files):
            if copy.place[:2] in taken:
                continue
            if copy.role in ("record", "ledger") and not (
                unit.source or unit.tags or is_placeholder(copy.place)
            ):
                unit.source = copy.place
            elif _belongs(copy, unit, past):
                unit.copies.append(copy._replace(role="record") if copy.role == "ledger" else copy)
            else:
                doubtful += [(unit, copy)] if copy.role == "ledger" else []
                continue
            taken.add(copy.place[:2])
    for unit, ledger in doubtful:
        if ledger.place[:2] not in taken and unit.published:
            checked = not unit.tags and not is_placeholder(ledger.place)
            unit.copies.append(Copy(ledger.place, "record" if checked else "companion"))
            taken.add(ledger.place[:2])
    for extra in config.extra_files:
        _attach_extra(extra, units, files, config, past)


def _candidates(unit: Unit, files: Files) -> Iterator[Copy]:
    for package in unit.packages:
        yield from package.copies
    for folder in dict.fromkeys(
        [*(package.path for package in unit.packages), *(["."] if unit.plain else [])]
    ):
        for copy in plain.records(files, folder):
            yield (
                copy if copy.role == "ledger" or not unit.source else _in_spelling(copy.place, unit, "record")
            )
        if unit.source and (place := plain.version_file(files, folder)):
            yield _in_spelling(place, unit, "mirror")


def _in_spelling(place: Place, unit: Unit, role: Literal["mirror", "record"]) -> Copy:
    """A file of no ecosystem spells the version as its package does."""
    return Copy(place._replace(scheme=unit.spelling), role)


def _belongs(copy: Copy, unit: Unit, past: Past) -> bool:
    place, source, release = copy.place, unit.source, unit.last_tag
    current = source.version if source else release.number.text if release else None
    if current is None or not place.version[:1].isdigit():
        return False
    agrees = same(place.version, current, place.scheme, unit.scheme)
    if copy.role == "companion":
        earlier = [tag.commit for tag in unit.tags if tag.reachable][-2:] if agrees else []
        present = [commit for commit in earlier if past.version(place, commit)]
        return agrees and source is not None and all(past.agreed(place, source, commit) for commit in present)
    if agrees or is_placeholder(place):
        return agrees
    if release and past.held(place, release.commit, release.number.text):
        return True
    return source is not None and past.agreed(place, source, past.head)


def _attach_extra(extra: ExtraFile, units: Sequence[Unit], files: Files, config: Config, past: Past) -> None:
    where = f"{config.path}: extra-files"
    globs = folders.Globs(".", [extra.path])
    exact = folders.join(".", extra.path)
    paths = [exact] if exact in files.paths else [path for path in files.paths if path in globs]
    if not paths:
        raise InputError(
            f"{where}: git tracks no file {extra.path}.", "Correct the path, or add the file to git."
        )
    documents = filter(None, (files.document(path, "text", extra.pattern) for path in paths))
    matches = [[Place(document, (n,)) for n in range(len(document.data))] for document in documents]
    if not any(matches):
        remedy = "The pattern is plain text around {version}. Correct it, or the file."
        raise InputError(f"{where}: {extra.path} has nothing that matches {extra.pattern!r}.", remedy)
    for places in filter(None, matches):
        unit = _owner(extra, places[0].path, units, where)
        scheme = PEP440 if places[0].path.endswith(".py") and unit.scheme is PEP440 else unit.spelling
        copies = [Copy(place._replace(scheme=scheme), "record") for place in places]
        # A pattern may match other projects' versions too, as `rev: v{version}` does in a list of hooks.
        own = [copy for copy in copies if _belongs(copy, unit, past)]
        if not own and len({place.version for place in places}) > 1:
            remedy = "Make the pattern longer, so that it matches this package's version alone."
            raise InputError(
                f"{where}: {extra.pattern!r} matches several other versions in {places[0].path}.", remedy
            )
        unit.copies += own or copies


def _owner(extra: ExtraFile, path: str, units: Sequence[Unit], where: str) -> Unit:
    if extra.package:
        package = named(extra.package, [package for unit in units for package in unit.packages], where)[0]
        return next(unit for unit in units if package in unit.packages)
    around = (
        u for up in folders.upwards(folders.parent(path)) for u in units if u.published and up in u.folders
    )
    unit = next(around, units[0] if units[0].plain or len(units) == 1 else None)
    if unit is None:
        raise InputError(
            f"{where}: {extra.path} is in no package's folder.", 'Add package = "NAME" to its entry.'
        )
    return unit
