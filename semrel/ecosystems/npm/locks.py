"""What the lockfiles of all four package managers can tell, and the lockfile of npm itself."""

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package, Place, Requirement, place_at, table_at, text_at
from semrel.ecosystems.npm import overrides
from semrel.ecosystems.path_locks import PathLock


class NodeLock(PathLock):
    def published(self, name: str) -> list[str]:
        """The versions of a package that it takes from a registry."""
        raise NotImplementedError


class NpmLock(NodeLock):
    kind = "json"

    def versions(self, package: Package) -> list[Place]:
        keys: list[tuple[str, ...]] = [("packages", self._entry(package), "version")]
        if package.path == self.folder:
            keys.insert(0, ("version",))
        return [place for key in keys if (place := place_at(self.document, *key))]

    def holds(self, package: Package) -> bool:
        return self._entry(package) in table_at(self.document, "packages")

    def published(self, name: str) -> list[str]:
        paths = (
            path for path in table_at(self.document, "packages") if path.endswith(f"node_modules/{name}")
        )
        return [version for path in paths if (version := text_at(self.document, "packages", path, "version"))]

    def ranges(self, package: Package, requirement: Requirement) -> list[Place]:
        if requirement.section == overrides.SECTION:
            return []
        copies = [
            place_at(self.document, "packages", self._entry(package), *requirement.section, requirement.alias)
        ]
        # Lockfile version 2 repeats each member's ranges in its version 1 half, a peer's excepted.
        if (
            requirement.kind != "peer"
            and text_at(self.document, "dependencies", package.name, "version")[:5] == "file:"
        ):
            copies.append(
                place_at(self.document, "dependencies", package.name, "requires", requirement.alias)
            )
        return [copy for copy in copies if copy and copy.text == requirement.place.text]

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        if requirement.section == overrides.SECTION:
            return []
        entries = table_at(self.document, "packages")
        if not entries:
            old = place_at(self.document, "dependencies", requirement.alias, "version")
            return [old] if old and package.path == self.folder and ":" not in old.text else []
        member = self._entry(package)
        if member and member not in entries:
            return []
        for folder in folders.upwards(member or "."):
            key = f"{folder}/node_modules/{requirement.alias}".removeprefix("./")
            if key in entries:
                pin = place_at(self.document, "packages", key, "version")
                return [pin] if pin else []
        return []

    def _entry(self, package: Package) -> str:
        return "" if package.path == self.folder else folders.relative(package.path, self.folder)
