"""Names a unit's next tags in the style of the repository's recent ones."""

from collections import Counter
from contextlib import suppress
from functools import cached_property

from semrel.ecosystems import ecosystem
from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import PEP440, SEMVER, VersionError
from semrel.workspace.tags import configured_prefix, fill_prefix, split_prefix, stems
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class TagStyle:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def prefixes(self, unit: Unit) -> dict[Package, str]:
        """The prefix of each tag to make, by its package. A plain tag stands for the first package."""
        lead, config = unit.packages[0], self._workspace.config
        public = [package for package in unit.packages if not package.private] or [lead]
        configured = {package: configured_prefix(package, config) for package in public}
        common = config.tag_format.removesuffix("{version}")
        # A format without a name in it can only be the plain tags'.
        own = {
            p: prefix
            for p, prefix in configured.items()
            if prefix is not None and (unit.plain or prefix != common)
        }
        if own:
            return _distinct(own)
        recent = self._recent(unit)
        modules = {p: fill_prefix("{path}/v", p) for p in public if p.ecosystem == "go"}
        if unit.plain and (not recent or None in recent):
            named = {package: prefix for package, prefix in recent.items() if package}
            return _distinct(named | {lead: recent.get(None, "v")} | modules)
        if len(self._workspace.units) == 1 and not recent:
            return {lead: modules.get(lead, "v")}
        followed = {package: prefix for package, prefix in recent.items() if package}
        # Members that were tagged one by one go on so, newcomers too. Manifests of one folder share a tag.
        covered = {package.path for package in followed}
        fresh = {p.path: p for p in reversed(public) if p.path not in covered} if len(covered) != 1 else {}
        return _distinct(followed | {package: self._habit(package) for package in fresh.values()} | modules)

    def _recent(self, unit: Unit) -> dict[Package | None, str]:
        """The prefixes of the unit's latest tags. None stands for a plain one."""
        tags = [tag for tag in unit.tags if tag.reachable] or unit.tags
        latest = unit.last_tag if unit.last_tag in tags[-50:] else tags[-1] if tags else None
        recent: dict[Package | None, str] = {}
        for tag in sorted(
            (tag for tag in tags if latest and tag.number.key == latest.number.key), key=lambda tag: tag.name
        ):
            series = self._workspace.tag_index.series[tag.prefix]
            claimants = [
                package for package in series.claimants if self._workspace.unit_of.get(package) is unit
            ]
            recent[None if series.plain else (claimants or unit.packages)[0]] = tag.prefix
        return recent

    def _habit(self, package: Package) -> str:
        for (kind, rank, separator), _ in self._habits.most_common():
            if kind == package.ecosystem:
                ranks = {rank: stem for stem, rank in stems(package).items()}
                return ranks.get(rank, package.name) + separator
        return fill_prefix(ecosystem(package.ecosystem).TAG_PREFIX, package)

    @cached_property
    def _habits(self) -> Counter[tuple[str, int, str]]:
        """How the other packages' tags name them: by which of their names, and with what separator."""
        habits: Counter[tuple[str, int, str]] = Counter()
        for unit in self._workspace.units:
            for package, prefix in self._recent(unit).items():
                stem, separator = split_prefix(prefix)
                if package and stem in (ranks := stems(package)):
                    habits[package.ecosystem, ranks[stem], separator] += 1
        return habits


def spelled_for_tag(unit: Unit, version: str) -> str:
    """A Python project may write `1.3.0rc1` or `1.3.0-rc.1` in its tags."""
    model = next((tag.number.text for tag in reversed(unit.tags) if tag.number.prerelease), None)
    if model and unit.scheme is PEP440 and all(package.ecosystem != "go" for package in unit.packages):
        with suppress(VersionError):
            return (SEMVER if SEMVER.read(model) else PEP440).spell(version)
    return version


def _distinct(prefixes: dict[Package, str]) -> dict[Package, str]:
    first = {prefix: package for package, prefix in reversed(prefixes.items())}
    return {package: prefix for package, prefix in prefixes.items() if first[prefix] is package}
