"""Rules on the versions that manifests and their copies hold."""

from collections.abc import Iterator

from semrel.ecosystems.model import Copy, Package, Place
from semrel.ecosystems.schemes import VersionError, same
from semrel.findings import Severity
from semrel.rules.problem import Fix, Problem, at, unreadable
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def invalid_manifests(workspace: Workspace) -> Iterator[Problem]:
    return map(unreadable, workspace.faults)


def invalid_versions(workspace: Workspace) -> Iterator[Problem]:
    for package in workspace.packages:
        place = package.source
        if place is None or _is_template(place.text):
            continue
        try:
            if not isinstance(place.document.get(*place.key), str):
                raise VersionError("it is not text in quotes")
            place.scheme.parse(place.version)
        except VersionError as error:
            # npm reads a version only to publish, so a private package may have any.
            severity: Severity = "warning" if package.private and package.ecosystem == "npm" else "error"
            message = f"{place.text!r} is not valid {place.scheme.title}: {error}"
            yield at(place, "invalid-version", severity, message, "write a version such as 1.2.3")
            continue
        if place.version != place.text:
            remedy, fix = f"change it to {place.version}", Fix(place, place.version)
            if _tolerates(package, place):
                yield at(
                    place,
                    "unclean-version",
                    "warning",
                    f"{place.text!r} is not a clean version",
                    remedy,
                    fix=fix,
                )
            else:
                message = (
                    f"{place.text!r} is refused by {package.ecosystem}, for what stands around the version"
                )
                yield at(place, "invalid-version", "error", message, remedy, fix=fix)


def mismatches(workspace: Workspace) -> Iterator[Problem]:
    for unit in workspace.units:
        source = unit.source
        if source is None or unit.number is None:
            continue
        says = f"{source.path} has {source.version}"
        trailing = {package.source for package in unit.trailing}
        for place in unit.sources:
            if (
                place.number
                and place not in trailing
                and not same(place.version, source.version, unit.scheme)
            ):
                remedy = (
                    "make them equal; or, if they are to part, list one under `independent` in semrel.toml"
                )
                yield at(
                    place,
                    "version-mismatch",
                    "error",
                    f"has {place.version}, but shares its version, and {says}",
                    remedy,
                )
        for copy in unit.copies:
            if _is_stale(copy, unit, source):
                try:
                    wanted = copy.place.scheme.spell(source.version)
                except VersionError:
                    wanted = source.version
                fix = Fix(copy.place, wanted) if is_settled(unit) else None
                yield at(
                    copy.place,
                    "version-mismatch",
                    "error",
                    f"has {copy.place.version}, but {says}",
                    f"change it to {wanted}",
                    fix=fix,
                )


def is_settled(unit: Unit) -> bool:
    """Whether its manifests agree, so that there is no guessing which of them a copy should follow."""
    trailing = {package.source for package in unit.trailing}
    versions = [place.version for place in unit.sources if place not in trailing]
    return all(same(version, versions[0], unit.scheme) for version in versions)


def _is_stale(copy: Copy, unit: Unit, source: Place) -> bool:
    accepted = [source.version]
    if copy.role == "record" and unit.number and unit.number.prerelease:
        accepted += [tag.number.text for tag in (unit.last_tag, unit.last_stable) if tag]
    agrees = any(same(copy.place.version, version, copy.place.scheme, unit.scheme) for version in accepted)
    return copy.role != "companion" and not agrees


def _is_template(text: str) -> bool:
    """Whether a build step fills the version in, as with `${VERSION}`, `{{ version }}` or `@VERSION@`."""
    return any(mark in text for mark in ("${", "{{", "$(")) or (
        len(text) > 2 and text[0] == text[-1] and text[0] in "@%_"
    )


def _tolerates(package: Package, place: Place) -> bool:
    if package.ecosystem == "cargo":
        return place.text.strip() == place.version
    return package.ecosystem != "python" or place.scheme.read(place.text) is not None
