"""Names a unit's next tags in the style of the repository's recent ones."""

import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import PEP440, SEMVER, VersionError
from semrel.workspace.tags.index import configured_prefix, fill_prefix, split_prefix, stems
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

# Tags or their prefixes, each by the package that it stands for. A plain one stands for none in particular.
ByPackage = Mapping[Package | None, str]


class TagStyle:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def prefixes(self, unit: Unit) -> ByPackage:
        return self.choose(unit)[0]

    def choose(self, unit: Unit) -> tuple[ByPackage, str]:
        """The prefix of each tag to make, and why."""
        public = [package for package in unit.packages if not package.private] or [unit.packages[0]]
        tagged = public[:1] if public[0].traits.one_tag else public
        if configured := self._configured(unit, tagged):
            source = public[0].manifest if public[0].own_tag_prefix else self._workspace.settings.path
            return _distinct(configured), f"{source} says so"
        if recent := self._recent(unit):
            prefixes = {**self._inferred(unit, public, recent), **self._of_newcomers(unit, public, recent)}
            return _distinct(prefixes), "the last release was tagged in this way"
        if listed := None if unit.fetched_by_tag else self._of_other_tool(unit, tagged):
            return listed
        like_siblings = not unit.plain and self._habits
        reason = "its siblings are tagged in this way" if like_siblings else "the usual form for a first tag"
        return _distinct(self._inferred(unit, public, {})), reason

    def _of_other_tool(self, unit: Unit, public: list[Package]) -> tuple[ByPackage, str] | None:
        from semrel.workspace.other_tools import tools_in_use

        plain = unit.plain or len(self._workspace.units) == 1
        for tool, _ in tools_in_use(self._workspace, unit):
            template = tool.tag_format
            if not template or not (template.explicit or (plain and tool.version)):
                continue
            prefix, reason = (
                template.text.removesuffix("{version}"),
                f"{tool.tool} tags in this way, as {tool.path} sets it up",
            )
            if "{" in prefix:
                return _distinct({package: fill_prefix(prefix, package) for package in public}), reason
            if plain or unit.packages[0].path in tool.path:
                return {None if plain else unit.packages[0]: prefix}, reason
        return None

    def _configured(self, unit: Unit, public: list[Package]) -> ByPackage:
        settings = self._workspace.settings
        # A format without a name in it can only be the plain tags'.
        nameless = None if unit.plain else settings.tag_format.removesuffix("{version}")
        prefixes = ((package, configured_prefix(package, settings)) for package in public)
        return {package: prefix for package, prefix in prefixes if prefix is not None and prefix != nameless}

    def _inferred(self, unit: Unit, public: list[Package], recent: ByPackage) -> ByPackage:
        named: ByPackage = {package: prefix for package, prefix in recent.items() if package}
        # Go reads only one style. A root module that has been tagged otherwise is a program, and goes on so.
        modules: ByPackage = {
            package: fill_prefix("{path}/v", package)
            for package in public
            if package.traits.fetches_by_tag and not (recent and package.path == ".")
        }
        alone = len(self._workspace.units) == 1
        if (None in recent and unit.plain) or (not recent and (unit.plain or alone)):
            lead = unit.packages[0]
            plain: ByPackage = {} if lead in modules else {None: recent.get(None, self._first(lead))}
            return {**plain, **named, **modules}
        # Members that were tagged one by one go on so, newcomers too. Manifests of one folder share a tag.
        covered = {package.path for package in named if package}
        fresh = {p.path: p for p in reversed(public) if p.path not in covered} if len(covered) != 1 else {}
        if unit.packages[0].traits.one_tag:
            fresh = {} if named else {"": unit.packages[0]}
        return {**named, **{package: self._habit(package) for package in fresh.values()}, **modules}

    def _of_newcomers(self, unit: Unit, public: list[Package], recent: ByPackage) -> ByPackage:
        """A member that has tags of its own keeps them, if it had no part in the last release."""
        last = unit.last_tag
        found: dict[Package | None, str] = {}
        covered = {package.path for package in recent if package}
        for package in public:
            if package.path in covered or (None in recent and package in unit.trailing):
                continue
            own = (one for one in unit.series if not one.plain and package in one.named_packages)
            tags = [tag for tag in unit.read_tags(list(own)) if tag.reachable]
            if not (last and tags and package.source):
                continue
            if not self._workspace.past.held(package.source, last.commit, last.number.text):
                found[package] = tags[-1].prefix
        return found

    def _first(self, package: Package) -> str:
        """A project that has its manifest under extra-files was set up for plain tags."""
        listed = folders.Globs(".", [extra.path for extra in self._workspace.settings.extra_files])
        prefix = package.traits.first_tag_prefix
        return "v" if "{" in prefix and package.manifest in listed else fill_prefix(prefix, package)

    def _recent(self, unit: Unit) -> dict[Package | None, str]:
        """The prefixes of the unit's latest tags. None stands for a plain one."""
        tags = [tag for tag in unit.tags if tag.reachable or tag == unit.last_tag] or unit.tags
        if not tags:
            return {}
        latest = (unit.last_tag if unit.last_tag and unit.last_tag in reversed(tags) else tags[-1]).number.key
        recent: dict[Package | None, str] = {}
        for tag in sorted((tag for tag in tags if tag.number.key == latest), key=lambda tag: tag.name):
            series = self._workspace.tag_index.series[tag.prefix]
            if not series.plain:  # A renamed package has a series that is still to get its first tag.
                series = next((new for new in unit.series if not new.refs), series)
            named_packages = [
                package for package in series.named_packages if self._workspace.unit_of.get(package) is unit
            ]
            recent[None if series.plain else (named_packages or unit.packages)[0]] = series.prefix
        return recent

    def _habit(self, package: Package) -> str:
        for (kind, rank, separator), _ in self._habits.most_common():
            if kind == package.traits.name:
                ranks = {rank: stem for stem, rank in stems(package).items()}
                return ranks.get(rank, package.name) + separator
        return fill_prefix(package.traits.tag_prefix, package)

    @cached_property
    def _habits(self) -> Counter[tuple[str, int, str]]:
        """How the other packages' tags name them: by which of their names, and with what separator."""
        habits: Counter[tuple[str, int, str]] = Counter()
        for unit in self._workspace.units:
            for package, prefix in self._recent(unit).items():
                stem, separator = split_prefix(prefix)
                if package and stem in (ranks := stems(package)):
                    habits[package.traits.name, ranks[stem], separator] += 1
        return habits


def spelled_for_tag(unit: Unit, version: str) -> str:
    """A Python project may write `1.3.0rc1` or `1.3.0-rc.1` in its tags."""
    model = next((tag.number.text for tag in reversed(unit.tags) if tag.number.prerelease), None)
    if model and unit.scheme is PEP440 and not unit.fetched_by_tag:
        with suppress(VersionError):
            return (SEMVER if SEMVER.read(model) else PEP440).spell(version)
    # A fourth number that is always zero is in the tag only if it was in the last one.
    last, new = unit.last_tag.number.release if unit.last_tag else (), unit.scheme.parse(version).release
    if {len(last), len(new)} == {3, 4} and not any(last[3:] + new[3:]):
        return re.sub(r"^((?:[0-9]+\.){2}[0-9]+)(?:\.0+\b)?", r"\1.0" if len(last) == 4 else r"\1", version)
    return version


def _distinct(prefixes: ByPackage) -> ByPackage:
    first = {prefix: package for package, prefix in reversed(list(prefixes.items()))}
    return {package: prefix for package, prefix in prefixes.items() if first[prefix] is package}
