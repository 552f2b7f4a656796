"""Chooses the units that a command is about."""

from collections.abc import Sequence

from semrel.ecosystems import folders
from semrel.errors import InputError
from semrel.workspace.packages.naming import named
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_LISTED = 40
_YOUNG = 2


def select(workspace: Workspace, names: Sequence[str] = (), *, everything: bool = False) -> list[Unit]:
    if names and everything:
        raise InputError("--package and --all exclude each other.", "Use one of the two.")
    if names:
        return list(dict.fromkeys(unit for name in names for unit in _named_units(workspace, name)))
    published = [unit for unit in workspace.units if unit.published]
    return published if everything and published else [_default(workspace, published)]


def _named_units(workspace: Workspace, name: str) -> list[Unit]:
    from_here = name.split("/")[0] in (".", "..")
    packages = named(
        folders.join(workspace.repository.here, name) if from_here else name, workspace.packages, "--package"
    )
    units = list(dict.fromkeys(workspace.unit_of[package] for package in packages))
    if len(units) == 1 or any(mark in name for mark in "*?[{"):
        return units
    released = [unit for unit in units if unit.tags] or [unit for unit in units if unit.published]
    if len(released) == 1 and len({package.path for package in packages}) == 1:
        return released
    manifests = ", ".join(package.manifest for package in packages)
    raise InputError(
        f"--package: several packages are named {name}.", f"Name one by its manifest: {manifests}"
    )


def _default(workspace: Workspace, published: list[Unit]) -> Unit:
    units = workspace.units
    if len(units) == 1:
        return units[0]
    for folder in folders.upwards(workspace.repository.here):
        here = [unit for unit in units if any(package.path == folder for package in unit.packages)]
        if folder != "." and (
            releasable := [unit for unit in here if unit.published or unit.source or unit.plain]
        ):
            return min(releasable, key=lambda unit: (not unit.tags, not unit.published))
    if units[0].plain:
        return units[0]
    rooted = [unit for unit in published if unit.at_root]
    tagged = [unit for unit in units if unit.tags]
    # A young repository's other packages may simply not have had their turn.
    proven = tagged if not published or (tagged and len(tagged[0].tags) > _YOUNG) else []
    for candidates in (published, rooted, proven):
        if len(candidates) == 1:
            return candidates[0]
    choices = [
        f"  {unit.name}  {unit.number.text if unit.number else '-'}  {unit.packages[0].path}"
        for unit in published or units
    ]
    more = [f"  and {len(choices) - _LISTED} more"] if len(choices) > _LISTED else []
    raise InputError(
        "\n".join(["This repository has several packages:", *choices[:_LISTED], *more]),
        "Choose with --package NAME or --all, or run semrel in a package's folder.\n"
        "To see why these are packages: semrel explain",
    )
