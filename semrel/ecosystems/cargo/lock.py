"""Cargo.lock. A local crate is an entry without a `source`."""

from collections.abc import Iterator
from functools import cached_property

from semrel.ecosystems.listed_lock import ListedLock
from semrel.ecosystems.model import Package, Place, Requirement, list_at, place_at, text_at


class CargoLock(ListedLock):
    def versions(self, package: Package) -> list[Place]:
        entry = self._own_entry(package)
        own = None if entry is None else place_at(self.document, "package", entry, "version")
        used = [own, *self._references.get(f"{package.name} {own.text}", ())] if own else []
        return [*used, *self._unused_patches(package)]

    def ranges(self, package: Package, requirement: Requirement) -> list[Place]:
        return []

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        entry = self._own_entry(package)
        edges = [] if entry is None else list_at(self.document, "package", entry, "dependencies")
        used = [edge.split(" ") for edge in edges if str(edge).partition(" ")[0] == requirement.name]
        entries = [
            other
            for other in self.entries(requirement.name)
            if not edges
            or any(edge[1:2] in ([], [text_at(self.document, "package", other, "version")]) for edge in used)
        ]
        if any(self._is_local(other) for other in entries):
            return []
        return [pin for other in entries if (pin := place_at(self.document, "package", other, "version"))]

    def _unused_patches(self, package: Package) -> Iterator[Place]:
        for position, patch in enumerate(list_at(self.document, "patch", "unused")):
            if patch == {"name": package.name, "version": package.version}:
                yield Place(self.document, ("patch", "unused", position, "version"))

    def _own_entry(self, package: Package) -> int | None:
        local = [entry for entry in self.entries(package.name) if self._is_local(entry)]
        if len(local) > 1:  # Two paths may hold crates of one name.
            local = [
                entry for entry in local if self.document.get("package", entry, "version") == package.version
            ]
        return local[0] if local else None

    def _is_local(self, entry: int) -> bool:
        return self.document.get("package", entry, "source") is None

    @cached_property
    def _references(self) -> dict[str, list[Place]]:
        """Where several crates share a name, dependents write `name version`, and add any source."""
        found: dict[str, list[Place]] = {}
        for entry in range(len(list_at(self.document, "package"))):
            for position, edge in enumerate(list_at(self.document, "package", entry, "dependencies")):
                if isinstance(edge, str) and edge.count(" ") == 1:
                    key = ("package", entry, "dependencies", position)
                    found.setdefault(edge, []).append(
                        Place(self.document, key, before=edge[: edge.index(" ") + 1])
                    )
        return found
