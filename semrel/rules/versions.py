"""Rules on one manifest at a time."""

from collections.abc import Iterator

from semrel.ecosystems.model import Package, Place
from semrel.ecosystems.schemes import VersionError
from semrel.findings import Severity
from semrel.rules.lockfiles import own_entries
from semrel.rules.problem import Fix, Problem, at, is_template, unreadable
from semrel.workspace.workspace import Workspace


def invalid_manifests(workspace: Workspace) -> Iterator[Problem]:
    return map(unreadable, workspace.faults)


def faulty_versions(workspace: Workspace) -> Iterator[Problem]:
    for package in workspace.packages:
        place = workspace.source_of(package)
        if place is None or is_template(place.text):
            continue
        if reason := _why_invalid(place):
            message = f"{place.text[:80]!r} is not valid {place.scheme.title}: {reason}"
            yield at(
                place,
                "invalid-version",
                _weight(workspace, package, place),
                message,
                "write a version such as 1.2.3",
            )
        elif place.version != place.text:
            yield _unclean(package, place)


def _why_invalid(place: Place) -> str | None:
    if not isinstance(place.document.get(*place.key), str):
        return "it is not text in quotes"
    try:
        place.scheme.parse(place.version)
    except VersionError as error:
        return str(error)
    return None


def _weight(workspace: Workspace, package: Package, place: Place) -> Severity:
    """npm reads a version only to publish it. No tool rules over a VERSION file, so its habit does."""
    if not package.traits.has_manifests:
        then = workspace.past.version(place, workspace.commit) if workspace.refs else None
        return "warning" if then and not place.scheme.read(then) else "error"
    return "warning" if package.traits.ignores_private_versions and package.private else "error"


def _unclean(package: Package, place: Place) -> Problem:
    remedy = f"change it to {place.version}"
    # npm copies the version into its lockfile just as it is written.
    locks = [lock for lock in package.project.locks if not lock.fault]
    copies = [copy for lock in locks for copy in own_entries(package, lock) if copy.text == place.text]
    fixes = [Fix(unclean, place.version, place) for unclean in (place, *copies)]
    if package.traits.reads_unclean(place.text, place.version):
        message = f"{place.text!r} is not a clean version"
        return at(place, "unclean-version", "warning", message, remedy, fixes=fixes)
    message = f"{place.text!r} is not a valid version in {place.path.rpartition('/')[2]}: "
    message += f"only {place.version} may stand there"
    return at(place, "invalid-version", "error", message, remedy, fixes=fixes)
