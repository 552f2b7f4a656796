"""The `extra-files` setting: further places for a version, found by the text around them."""

from collections.abc import Sequence

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, Place
from semrel.ecosystems.schemes import PEP440
from semrel.errors import InputError
from semrel.settings.reading import ExtraFile
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.packages.naming import named
from semrel.workspace.places.copies import has_kept_pace, stands_in
from semrel.workspace.unit import Unit


def attach_extra_files(evidence: Evidence, units: Units) -> Inferred:
    settings, files, past = evidence.settings, evidence.files, evidence.past
    where = f"{settings.path}: extra-files"
    units = list(units)
    for extra in settings.extra_files:
        for path, matches in _matches(extra, files, where).items():
            unit = _owner(extra, path, units, where)
            scheme = PEP440 if path.endswith(".py") and unit.scheme is PEP440 else unit.spelling
            places = [place._replace(scheme=scheme) for place in matches]
            # A pattern may match other projects' versions too, as `rev: v{version}` does in a list of hooks.
            own = [place for place in places if has_kept_pace(place, unit, past)]
            if not own and len({place.version for place in places}) > 1:
                raise InputError(
                    f"{where}: {extra.pattern!r} matches several other versions in {path}.",
                    "Make the pattern longer, so that it matches this package's version alone.",
                )
            position = units.index(unit)
            if stands_in(places[0], unit, past):
                unit = unit._replace(source=places[0])
            reason = f"{settings.path} lists it"
            copies = (
                Copy(place, "last-release", reason, "extra-files")
                for place in own or places
                if not _is_source(place, places, unit)
            )
            units[position] = unit.with_copies(*copies)
    return units, ()


def _is_source(match: Place, matches: Sequence[Place], unit: Unit) -> bool:
    """A manifest's own version is written as its ecosystem spells it, even if a pattern matches it too."""
    lines = (own.line for own in unit.sources if own.path == match.path and own.text in match.text)
    return match == unit.source or (match.line in lines and [m.line for m in matches].count(match.line) == 1)


def _matches(extra: ExtraFile, files: Files, where: str) -> dict[str, list[Place]]:
    globs, exact = folders.Globs(".", [extra.path]), folders.join(".", extra.path)
    paths = [exact] if exact in files.paths else [path for path in files.paths if path in globs]
    if not paths:
        raise InputError(
            f"{where}: git tracks no file {extra.path}.", "Correct the path, or add the file to git."
        )
    documents = (files.document(path, "text", extra.pattern) for path in paths)
    matches = {
        document.path: [Place(document, (n,)) for n in range(len(document.data))]
        for document in documents
        if document and document.data
    }
    if not matches:
        raise InputError(
            f"{where}: {extra.path} has nothing that matches {extra.pattern!r}.",
            "The pattern is plain text around {version}. Correct it, or the file.",
        )
    return matches


def _owner(extra: ExtraFile, path: str, units: Sequence[Unit], where: str) -> Unit:
    if extra.package:
        package = named(extra.package, [package for unit in units for package in unit.packages], where)[0]
        return next(unit for unit in units if package in unit.packages)
    for folder in folders.upwards(folders.parent(path)):
        for unit in units:
            if unit.published and folder in unit.folders:
                return unit
    if units[0].plain or len(units) == 1:
        return units[0]
    raise InputError(
        f"{where}: {extra.path} is in no package's folder.", 'Add package = "NAME" to its entry.'
    )
