"""What the workspace's structure says about a line. It is stronger than history."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from itertools import product

from semrel.ecosystems import folders
from semrel.ecosystems.changed_only import ManagedProject
from semrel.ecosystems.model import Package, Place, Project, Requirement
from semrel.formats import Document
from semrel.workspace.groups.signs import is_free
from semrel.workspace.learning import signs
from semrel.workspace.learning.judging import Verdict, has_long_followed, judge, raising_commits
from semrel.workspace.learning.mentions import Mention
from semrel.workspace.learning.pages import FileHistory
from semrel.workspace.learning.releases import Releases
from semrel.workspace.learning.result import is_met_by
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Structure:
    def __init__(
        self, workspace: Workspace, units: Sequence[Releases], written: Callable[[str], Collection[int]]
    ) -> None:
        """`written` gives the lines of a file that the release writes anyway."""
        self._workspace = workspace
        self._written = written
        self._by_folder: dict[str, list[Releases]] = {}
        self._units = units
        # Positions in `units`, by version and by the words of a name. Asking each unit about each line
        # would take time as the square of the workspace's size.
        self._by_name: dict[str, dict[tuple[str, ...], set[int]]] = {}
        for position, one in enumerate(units):
            whole = one.unit.plain or len(workspace.units) == 1
            for folder in one.unit.folders | ({"."} if whole else set()):
                self._by_folder.setdefault(folder, []).append(one)
            for number, name in product(one.present, map(signs.words, one.names)):
                self._by_name.setdefault(number.text, {}).setdefault(name, set()).add(position)
        self._name_sizes = {len(name) for names in self._by_name.values() for name in names if name}
        self._borders = {folder for unit in workspace.units if unit.tags for folder in unit.folders}
        self._released = {one.unit for one in units}

    def owners(self, path: str) -> list[Releases]:
        """A file is that of the nearest package above it that has releases."""
        home = next((up for up in folders.upwards(path) if up in self._by_folder or up in self._borders), ".")
        return self._by_folder.get(home, [])

    def suspects(self, file: FileHistory, mention: Mention, owners: list[Releases]) -> list[Releases]:
        """In a file that is not a package's own, a line must name the package."""
        if signs.is_too_long(file.now, mention):
            return []
        if not (names := self._by_name.get(mention.text)):
            return owners
        words = signs.words_before(file.now, mention, 2)
        phrases = {words[start : start + size] for size in self._name_sizes for start in range(len(words))}
        named = sorted({position for phrase in phrases for position in names.get(phrase, ())})
        return [one for position in named if (one := self._units[position]) not in owners] or owners

    def judge(self, document: Document, file: FileHistory, mention: Mention, releases: Releases) -> Verdict:
        """History decides, unless the line is a manifest's version or range."""
        line = (
            document.line((mention.row,)) if file.path in self._versions or file.path in self._ranges else 0
        )
        for place, unit in self._versions.get(file.path, ()):
            free = is_free(unit, self._workspace.settings) and not (
                unit.tags or unit.last_tag or unit in self._released
            )
            if place.line == line and not (free and not unit.packages[0].project.declares_members):
                return Verdict("leave", f"it is the version of {unit.name}, which this release does not move")
        if (own := self._moved_when_changed.get(file.path)) and own.line == document.line((mention.row,)):
            return Verdict("leave", "it is the version of a member, and this release does not move them all")
        for project, user, requirement in self._ranges.get(file.path, ()):
            if requirement.place.line != line or mention.text not in requirement.place.text:
                continue
            if project.locks and not is_met_by(self._workspace, project, requirement, releases.unit):
                return Verdict("leave", f"it is a range on {requirement.name}, which a lockfile repeats")
            fits = bool(requirement.admits(releases.version.text))
            return self._judge_range(user, file, mention, releases, fits=fits)
        if signs.is_open_range(file.path, file.now, mention, releases.version):
            return self._judge_range(None, file, mention, releases, fits=True)
        return judge(file, mention, releases)

    def _judge_range(
        self, user: Package | None, file: FileHistory, mention: Mention, releases: Releases, *, fits: bool
    ) -> Verdict:
        """A range is no copy of the version, so nobody is warned of one that stays."""
        verdict = judge(file, mention, releases)
        if verdict.outcome != "write":
            return verdict._replace(outcome="leave")
        cause = fits and self._other_cause(user, file, mention, releases)
        return (
            Verdict("leave", f"the range allows {releases.version.text}, and {cause}", certain=False)
            if cause
            else verdict
        )

    def _other_cause(
        self, user: Package | None, file: FileHistory, mention: Mention, releases: Releases
    ) -> str:
        """A range's lowest version often rises for other reasons than a release of what it names."""
        unit, version = self._workspace.unit_of.get(user) if user else None, self._workspace.past.version
        commits = list(raising_commits(file, mention, releases))
        if unit and unit.source and unit.tags and unit not in self._released:
            alone = any(version(unit.source, old) == version(unit.source, new) for old, new in commits)
            return "" if alone else f"it rises with releases of {unit.name}, which is not released now"
        return (
            "" if commits or has_long_followed(file, mention, releases) else "no release commit has raised it"
        )

    @cached_property
    def _moved_when_changed(self) -> dict[str, Place]:
        """Where Lerna moves only changed members, a test package follows releases by chance."""
        found: dict[str, Place] = {}
        for project in self._workspace.projects:
            tool = project.changed_only if isinstance(project, ManagedProject) else None
            if tool and any(one.source and not self._written(one.source.path) for one in tool.members):
                found |= {one.source.path: one.source for one in project.packages if one.source}
        return found

    @cached_property
    def _versions(self) -> dict[str, list[tuple[Place, Unit]]]:
        found: dict[str, list[tuple[Place, Unit]]] = {}
        for unit in self._workspace.units:
            own = (*(package.source for package in unit.packages), *(copy.place for copy in unit.copies))
            for place in filter(None, own):
                found.setdefault(place.path, []).append((place, unit))
        return found

    @cached_property
    def _ranges(self) -> dict[str, list[tuple[Project, Package | None, Requirement]]]:
        found: dict[str, list[tuple[Project, Package | None, Requirement]]] = {}
        for project, user, requirement in self._workspace.requirements(auxiliary=True):
            found.setdefault(requirement.place.path, []).append((project, user, requirement))
        return found
