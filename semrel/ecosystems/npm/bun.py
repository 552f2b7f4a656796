"""bun.lock, which repeats each member's version and ranges."""

from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package, Place, Requirement
from semrel.ecosystems.npm.outline import OutlineLock, field


class BunLock(OutlineLock):
    def versions(self, package: Package) -> list[Place]:
        line = self._member(package).get("version")
        place = None if line is None else self.value(line, field(self.lines.data[line])[1])
        return [place] if place else []

    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        line = self.fields(self._member(package).get(requirement.section[0])).get(requirement.alias)
        place = None if line is None else self.value(line, requirement.place.text)
        return [place] if place else None

    def _member(self, package: Package) -> dict[str, int]:
        key = "" if package.path == self.folder else folders.relative(package.path, self.folder)
        return self.fields(self._members.get(key))

    @cached_property
    def _members(self) -> dict[str, int]:
        return self.fields(self.fields(0).get("workspaces")) if self.lines.data else {}
