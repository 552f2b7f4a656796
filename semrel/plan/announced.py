"""What a unit's changelog says of a release that has no tag yet, now or at an earlier commit."""

import re
from typing import NamedTuple

from semrel import formats
from semrel.ecosystems.schemes import same
from semrel.notes.outline import read_outline
from semrel.notes.titles import DATE
from semrel.plan.changelog import changelog_path, name_in_changelog
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_TOP = 200_000  # Bytes. New entries stand at the top, and the whole file may be long.


class Announcement(NamedTuple):
    """`pending` if it is marked as not released yet."""

    path: str
    version: str
    dated: bool
    pending: bool


class Announcements:
    def __init__(self, workspace: Workspace, unit: Unit) -> None:
        self._workspace = workspace
        self._unit = unit
        self._path = changelog_path(workspace, unit)

    def entry(self, version: str, commit: str | None = None) -> Announcement | None:
        return next((e for e in self._entries(commit) if same(e.version, version, self._unit.scheme)), None)

    def newest(self) -> Announcement | None:
        """The top entry that is not marked as unreleased, if it is above the last release and has no tag."""
        unit, top = self._unit, next((entry for entry in self._entries(None) if not entry.pending), None)
        number = unit.tag_scheme.read(top.version) if top else None
        if not (top and number) or any(tag.number.key == number.key for tag in unit.tags):
            return None
        is_newer = unit.last_tag is None or unit.last_tag.number.key < number.key
        return top if is_newer and not self._has_other_tag(top) else None

    def _has_other_tag(self, entry: Announcement) -> bool:
        """The root's changelog may be that of a package whose tags have a prefix, as in lib/4.10.0."""
        pattern = re.compile(rf".*[-_/@]v?{re.escape(entry.version)}")
        namesakes = {ref.commit for ref in self._workspace.refs if pattern.fullmatch(ref.name)}
        return any(self.entry(entry.version, commit) for commit in namesakes)

    def _entries(self, commit: str | None) -> list[Announcement]:
        raw = self._read(commit) if self._path in self._workspace.files.paths else None
        if not raw:
            return []
        lines = formats.decode(self._path, raw).text[:_TOP].splitlines()
        name = name_in_changelog(self._unit, self._path)
        return [
            Announcement(
                self._path,
                release.title.version,
                any(
                    re.search(DATE, line)
                    for line in _heading_lines(lines, release.heading.start, release.heading.end)
                ),
                release.pending is not None,
            )
            for release in read_outline(lines, rst=self._path.lower().endswith(".rst")).releases
            if release.title.version and (not name or release.title.name == name)
        ]

    def _read(self, commit: str | None) -> bytes | None:
        workspace = self._workspace
        return workspace.past.read(commit, self._path) if commit else workspace.files.read(self._path)


def _heading_lines(lines: list[str], start: int, end: int) -> list[str]:
    """With the line below it, if that only gives the date."""
    below = next((line for line in lines[end : end + 3] if line.strip()), "")
    return [*lines[start:end], *([below] if re.match(r"(?i)\W*(?:released?|date|\d)", below) else [])]
