"""uv.lock, poetry.lock and pdm.lock."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from semrel import dialects
from semrel.ecosystems import folders
from semrel.ecosystems.listed_lock import ListedLock
from semrel.ecosystems.model import Package, Place, Requirement, list_at, place_at, table_at, text_at
from semrel.ecosystems.path_locks import PathLock
from semrel.ecosystems.python.manifests import normalized
from semrel.ecosystems.schemes import NORMAL_PEP440
from semrel.formats import Key


class PythonLock(ListedLock, PathLock):
    def holds(self, package: Package) -> bool:
        return self._own_entry(package) is not None

    def versions(self, package: Package) -> list[Place]:
        entry = self._own_entry(package)
        place = None if entry is None else self._version(entry)
        return [place] if place else []

    def _own_entry(self, package: Package) -> int | None:
        return next(
            (entry for entry in self.entries(package.name) if self._folder(entry) == package.path), None
        )

    def _folder(self, entry: int) -> str | None:
        """Where a local entry's package is."""
        source = table_at(self.document, "package", entry, "source")
        poetry = source.get("url") if source.get("type") == "directory" else None
        path = poetry or source.get("editable") or source.get("virtual") or source.get("directory")
        return folders.join(self.folder, str(path)) if path else None

    def _version(self, entry: int) -> Place | None:
        return place_at(self.document, "package", entry, "version", scheme=NORMAL_PEP440)

    def _normalized(self, name: str) -> str:
        return normalized(name)


class UvLock(PythonLock):
    def ranges(self, package: Package, requirement: Requirement) -> list[Place]:
        """uv leaves the range out for a workspace member, and keeps it for most other sources."""
        entry = self._own_entry(package)
        if entry is None:
            return []
        metadata: Key = ("package", entry, "metadata")
        lists = [(*metadata, "requires-dist")]
        lists += [
            (*metadata, "requires-dev", group) for group in table_at(self.document, *metadata, "requires-dev")
        ]
        copies = (
            place_at(self.document, *key, position, "specifier")
            for key in lists
            for position in range(len(list_at(self.document, *key)))
            if self.document.get(*key, position, "name") == requirement.name
        )
        return [copy for copy in copies if copy and _terms(copy.text) == _terms(requirement.place.text)]

    def spell_range(self, copy: Place, text: str, version: str) -> str:
        """uv writes a range in its own order and spacing."""
        return dialects.dialect("pep440").raised(copy.text, version) or text

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        entry = self._own_entry(package)
        if requirement.name in self._overridden:
            return []
        edges = [] if entry is None else list(self._edges(entry, requirement))
        if not (requirement.marker or self._has_edges(entry)):
            edges = [{}]  # With no record of who needs what, any entry of the name is the one.
        return [
            pin
            for other in self.entries(requirement.name)
            if self.document.get("package", other, "source", "registry") and (pin := self._version(other))
            if any(edge.get("version", pin.text) == pin.text for edge in edges)
        ]

    @cached_property
    def _overridden(self) -> set[str]:
        """The lock records overrides wherever they were set, uv.toml included."""
        count = len(list_at(self.document, "manifest", "overrides"))
        return {text_at(self.document, "manifest", "overrides", n, "name") for n in range(count)}

    def _has_edges(self, entry: int | None) -> bool:
        own = {} if entry is None else table_at(self.document, "package", entry)
        return any(key.endswith(("dependencies", "metadata")) for key in own)

    def _edges(self, entry: int, requirement: Requirement) -> Iterator[dict[str, Any]]:
        """The lock's own record of what a requirement resolved to. One whose marker never holds has none."""
        match requirement.section:
            case ("project", "optional-dependencies", extra):
                key: Key = ("optional-dependencies", normalized(extra))
            case ("dependency-groups", group):
                key = ("dev-dependencies", normalized(group))
            case _:
                key = ("dev-dependencies", "dev") if requirement.kind == "dev" else ("dependencies",)
        for edge in list_at(self.document, "package", entry, *key):
            if isinstance(edge, dict) and edge.get("name") == requirement.name:
                yield edge


class PoetryLock(PythonLock):
    """Its content-hash covers the ranges, so only Poetry can follow a change to one."""

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        # Without edges from the root, a conditional requirement cannot be matched to its entry.
        if requirement.marker or package.path != self.folder:
            return []
        entries = self.entries(requirement.name)
        if any(
            text_at(self.document, "package", entry, "source", "type") not in ("", "legacy")
            for entry in entries
        ):
            return []
        return [pin for entry in entries if (pin := self._version(entry))]


class PdmLock(PythonLock):
    """Its content_hash covers the ranges too."""

    def _folder(self, entry: int) -> str | None:
        path = text_at(self.document, "package", entry, "path")
        return folders.join(self.folder, path) if path else None


def _terms(specifier: str) -> set[str]:
    return set("".join(specifier.split()).strip("()").split(","))
