"""bun.lock, which repeats each member's version and ranges, the catalogs and the overrides."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.model import Lock, Package, Place, Requirement
from semrel.ecosystems.npm import overrides, requirements
from semrel.ecosystems.npm.outline import OutlineLock, field


class BunLock(OutlineLock):
    def holds(self, package: Package) -> bool:
        return f'["{package.name}@file:{folders.relative(package.path, self.folder)}"' in self.document.text

    def published(self, name: str) -> list[str]:
        return re.findall(rf'\["{re.escape(name)}@([0-9][^"]*)"', self.document.text)

    def versions(self, package: Package) -> list[Place]:
        line = self._member(package).get("version")
        place = None if line is None else self.value(line, field(self.lines.data[line])[1])
        return [place] if place else []

    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        if requirement.section == overrides.SECTION:
            return []
        if self.holds(package):
            return None
        if requirement.place.key[0] not in requirement.section:
            return []  # It is in a catalog.
        line = self.fields(self._member(package).get(requirement.section[0])).get(requirement.alias)
        place = None if line is None else self.value(line, requirement.place.text)
        return [place] if place else None

    def checksums(self, edited: Mapping[str, bytes]) -> Mapping[Place, str] | None:
        """The copies of the root's catalogs and overrides, which it has whether a member uses them or not."""
        path = folders.join(self.folder, "package.json")
        before = self.files.document(path, "json") if path in edited else None
        if before is None or self.fault:
            return {}
        after = self.files.reread(before, edited[path])
        found = {}
        new = requirements.catalogs(after, None, None)
        for (catalog, alias), entry in requirements.catalogs(before, None, None).items():
            for line in self._catalog_lines(catalog, alias):
                found[line, entry.place.text] = new[catalog, alias].place.text
        for old, raised in zip(overrides.read(before, None), overrides.read(after, None), strict=True):
            if old.selectors != raised.selectors or (old.parent and old.value.text != raised.value.text):
                return None
            if (own := self.fields(self._top.get("overrides")).get(old.target.name)) and not old.parent:
                found[own, old.value.text] = raised.value.text
        changed = {self.value(*copy): text for copy, text in found.items() if text != copy[1]}
        return None if None in changed else {place: text for place, text in changed.items() if place}

    def _catalog_lines(self, catalog: str, alias: str) -> Iterator[int]:
        tables = [self.fields(self._top.get("catalogs")).get(catalog)]
        tables += [self._top.get("catalog")] if catalog == "default" else []
        return (line for table in tables if (line := self.fields(table).get(alias)))

    def _member(self, package: Package) -> dict[str, int]:
        key = "" if package.path == self.folder else folders.relative(package.path, self.folder)
        return self.fields(self._members.get(key))

    @cached_property
    def _top(self) -> dict[str, int]:
        return self.fields(0) if self.lines.data else {}

    @cached_property
    def _members(self) -> dict[str, int]:
        return self.fields(self._top.get("workspaces"))


class BinaryBunLock(Lock):
    """bun.lockb, which only Bun can write. It has the versions of members, and not the root's."""

    def _load(self) -> None:
        """It is not text."""

    def versions(self, package: Package) -> list[Place] | None:
        return None if self in package.project.locks and package.path != self.folder else []
