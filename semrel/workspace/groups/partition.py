"""Which unit each package is in, while one step joins units."""

from collections.abc import Callable, Iterable

from semrel.decisions import Decision
from semrel.ecosystems.model import Package, Place
from semrel.words import listed
from semrel.workspace.evidence import Inferred, Units
from semrel.workspace.unit import Unit


class Partition:
    def __init__(self, units: Units) -> None:
        self.unit_of = {package: unit for unit in units for package in unit.packages}
        self.decisions: list[Decision] = []

    def join(
        self, members: Iterable[Package], reason: str, setting: str | None = None, source: Place | None = None
    ) -> Unit:
        parts = list(dict.fromkeys(self.unit_of[member] for member in members))
        if len(parts) == 1 and source is None:
            return parts[0]
        whole = parts[0].joined(parts[1:])
        whole = self.put(whole._replace(source=source or self.unit_of[whole.packages[0]].source))
        if len(parts) > 1:
            self.decisions.append(together(whole, parts, reason, setting))
        return whole

    def put(self, unit: Unit) -> Unit:
        self.unit_of.update(dict.fromkeys(unit.packages, unit))
        return unit

    def latest(self, unit: Unit) -> Unit:
        """What has become of a unit."""
        return self.unit_of[unit.packages[0]]

    @property
    def units(self) -> list[Unit]:
        return list(dict.fromkeys(self.unit_of.values()))

    def result(self) -> Inferred:
        return self.units, self.decisions


def together(whole: Unit, parts: Units, reason: str, setting: str | None) -> Decision:
    """Manifests that lie side by side may have one name, so their files are named instead."""
    names = {unit.name for unit in parts}
    if len(names) == 1:
        names = {unit.packages[0].manifest or unit.name for unit in parts}
    return whole.decided("group", whole.name, listed(names), reason, setting)


def grouped(packages: Iterable[Package], key: Callable[[Package], object]) -> list[list[Package]]:
    """The groups of two or more that have one key."""
    groups: dict[object, list[Package]] = {}
    for package in packages:
        groups.setdefault(key(package), []).append(package)
    return [group for group in groups.values() if len(group) > 1]
