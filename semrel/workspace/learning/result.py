"""What was learned: new text for spots in lines, and what the user should be told."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.ecosystems import folders
from semrel.ecosystems.model import Place, Project, Requirement
from semrel.formats import Document
from semrel.workspace.learning.mentions import Spot
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

UNSURE = "left alone, though it may be the version"


class Line(NamedTuple):
    """`place` is the whole line, or a manifest's version or range. `old` is what the line has now."""

    place: Place
    text: str
    old: str
    unit: Unit
    reason: str
    is_range: bool = False


class _Change(NamedTuple):
    text: str
    unit: Unit
    reason: str


class Learned:
    """`written` gives the numbers of a file's lines that a release writes anyway."""

    def __init__(self, workspace: Workspace, written: Callable[[str], Collection[int]]) -> None:
        self.decisions: list[Decision] = []
        self.unsure: list[tuple[Decision, str]] = []  # Each with a pattern for `extra-files`, if one fits.
        self.built: list[str] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._workspace = workspace
        self._kept = folders.Globs(".", workspace.settings.keep_files)
        self._changes: dict[Document, dict[Spot, _Change]] = {}
        self._settled: set[tuple[Document, Spot]] = set()
        self._written = cache(written)

    def keeps(self, path: str) -> bool:
        return self._kept.cover(path)

    def is_open(self, document: Document, spot: Spot) -> bool:
        """Whether nothing stronger has decided about this spot."""
        known = self._written(document.path)
        return (document, spot) not in self._settled and not (known and document.line((spot.row,)) in known)

    def write(
        self, document: Document, spots: Sequence[Spot], texts: Sequence[str], unit: Unit, reason: str
    ) -> None:
        for spot, text in zip(spots, texts, strict=True):
            self._settled.add((document, spot))
            if document.data[spot.row][spot.start : spot.end] != text:
                self._changes.setdefault(document, {})[spot] = _Change(text, unit, reason)

    def leave(self, document: Document, spot: Spot, unit: Unit, reason: str, *, unsure: bool) -> None:
        self._settled.add((document, spot))
        place = Place(document, (spot.row,))
        decision = Decision(
            "file",
            document.path,
            UNSURE if unsure else "left alone",
            reason,
            "extra-files",
            unit.packages[0],
            place,
        )
        self.decisions.append(decision)
        if unsure:
            self.unsure.append((decision, _pattern(document.data[spot.row], spot)))

    def leave_built(self, path: str, unit: Unit) -> None:
        self.built.append(path)
        reason = "it had the version at past releases, but a build makes it"
        self.decisions.append(unit.decided("file", path, "left alone", reason, "commands.after-write"))

    def lines(self) -> Iterator[Line]:
        for document, changes in self._changes.items():
            rows: dict[int, Line] = {}
            for spot, (text, unit, reason) in sorted(changes.items(), reverse=True):
                place, written = Place(document, (spot.row,)), document.data[spot.row]
                old, line = (
                    written[spot.start : spot.end],
                    rows[spot.row].text if spot.row in rows else written,
                )
                rows[spot.row] = Line(place, line[: spot.start] + text + line[spot.end :], old, unit, reason)
                rows[spot.row] = self._as_value(rows[spot.row], text)
            yield from reversed(rows.values())

    def _as_value(self, line: Line, version: str) -> Line:
        """As a manifest's version or range, it takes its lockfile along."""
        for place, project, requirement in self._values.get(line.place.path, ()):
            own = is_met_by(self._workspace, project, requirement, line.unit) if requirement else True
            if own and place.line == line.place.line and place.text.count(line.old) == 1:
                return line._replace(
                    place=place, text=place.text.replace(line.old, version), is_range=bool(requirement)
                )
        return line

    @cached_property
    def _values(self) -> dict[str, list[tuple[Place, Project, Requirement | None]]]:
        found: dict[str, list[tuple[Place, Project, Requirement | None]]] = {}
        for project in self._workspace.projects:
            for source in filter(None, (package.source for package in project.packages)):
                found.setdefault(source.path, []).append((source, project, None))
        for project, _, requirement in self._workspace.requirements(auxiliary=True):
            found.setdefault(requirement.place.path, []).append((requirement.place, project, requirement))
        return found


def _pattern(line: str, spot: Spot) -> str:
    """None fits a version in parts, or one with no text before it."""
    words = re.split(r"[0-9]+\.[0-9.]+|\{version\}", line[: spot.start])[-1].lstrip()
    return f"{words}{{version}}" if words and line[spot.start : spot.end].count(".") > 1 else ""


def is_met_by(workspace: Workspace, project: Project, requirement: Requirement, unit: Unit) -> bool:
    """Whether the range is on one of the unit's packages as it is here, and not on a published copy."""
    sibling = workspace.sibling(project, requirement)
    return sibling in unit.packages and not workspace.installs_published(project, requirement)
