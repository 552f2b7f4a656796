"""What the workspace's structure says about a line. It is stronger than history."""

from collections.abc import Sequence
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.model import Place, Project, Requirement
from semrel.formats import Document
from semrel.workspace.groups.signs import is_free
from semrel.workspace.learning import signs
from semrel.workspace.learning.judging import Verdict
from semrel.workspace.learning.mentions import Mention
from semrel.workspace.learning.pages import FileHistory
from semrel.workspace.learning.releases import Releases
from semrel.workspace.learning.result import is_met_by
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Structure:
    def __init__(self, workspace: Workspace, units: Sequence[Releases]) -> None:
        self._workspace = workspace
        self._by_folder: dict[str, list[Releases]] = {}
        self._by_version: dict[str, list[Releases]] = {}
        for one in units:
            whole = one.unit.plain or len(workspace.units) == 1
            for folder in one.unit.folders | ({"."} if whole else set()):
                self._by_folder.setdefault(folder, []).append(one)
            for text in {number.text for number in one.present}:
                self._by_version.setdefault(text, []).append(one)
        self._borders = {folder for unit in workspace.units if unit.tags for folder in unit.folders}
        self._released = {one.unit for one in units}

    def owners(self, path: str) -> list[Releases]:
        """A file is that of the nearest package above it that has releases."""
        home = next((up for up in folders.upwards(path) if up in self._by_folder or up in self._borders), ".")
        return self._by_folder.get(home, [])

    def suspects(self, file: FileHistory, mention: Mention) -> list[Releases]:
        """In a file that is not a package's own, a line must name the package."""
        if signs.is_too_long(file.now, mention):
            return []
        owners = self.owners(file.path)
        others = (one for one in self._by_version.get(mention.text, ()) if one not in owners)
        return [one for one in others if signs.names_package(file.now, mention, one.names, 2)] or owners

    def veto(self, document: Document, mention: Mention, releases: Releases) -> Verdict | None:
        if document.path not in self._versions and document.path not in self._ranges:
            return None
        line = document.line((mention.row,))
        for place, unit in self._versions.get(document.path, ()):
            free = is_free(unit, self._workspace.settings) and not (
                unit.tags or unit.last_tag or unit in self._released
            )
            if place.line == line and not (free and not unit.packages[0].project.declares_members):
                return Verdict("leave", f"it is the version of {unit.name}, which this release does not move")
        for project, requirement in self._ranges.get(document.path, ()):
            repeated = (
                project.locks and requirement.place.line == line and mention.text in requirement.place.text
            )
            if repeated and not is_met_by(self._workspace, project, requirement, releases.unit):
                return Verdict("leave", f"it is a range on {requirement.name}, which a lockfile repeats")
        return None

    @cached_property
    def _versions(self) -> dict[str, list[tuple[Place, Unit]]]:
        found: dict[str, list[tuple[Place, Unit]]] = {}
        for unit in self._workspace.units:
            own = (*(package.source for package in unit.packages), *(copy.place for copy in unit.copies))
            for place in filter(None, own):
                found.setdefault(place.path, []).append((place, unit))
        return found

    @cached_property
    def _ranges(self) -> dict[str, list[tuple[Project, Requirement]]]:
        found: dict[str, list[tuple[Project, Requirement]]] = {}
        for project, _, requirement in self._workspace.requirements(auxiliary=True):
            found.setdefault(requirement.place.path, []).append((project, requirement))
        return found
