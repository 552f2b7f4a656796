"""The lockfiles of npm and pnpm."""

from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.model import Lock, Package, Place, Requirement, place_at, table_at, text_at

# A dependency that is listed twice is installed by one of its ranges alone, and tools differ on which.
_INSTALLED = ("dependencies", "devDependencies", "optionalDependencies")


class NpmLock(Lock):
    kind = "json"

    def versions(self, package: Package) -> list[Place]:
        keys: list[tuple[str, ...]] = [("packages", self._entry(package), "version")]
        if package.path == self.folder:
            keys.insert(0, ("version",))
        return [place for key in keys if (place := place_at(self.document, *key))]

    def ranges(self, package: Package, requirement: Requirement) -> list[Place]:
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


class PnpmLock(Lock):
    kind = "yaml"

    def ranges(self, package: Package, requirement: Requirement) -> list[Place]:
        importer, alias = self._importer(package), requirement.alias
        keys = [(*importer, section, alias, "specifier") for section in _INSTALLED]
        keys.append((*importer, "specifiers", alias))
        if requirement.place.path != package.manifest:
            keys += [("catalogs", name, alias, "specifier") for name in table_at(self.document, "catalogs")]
        copies = (place_at(self.document, *key) for key in keys)
        return [copy for copy in copies if copy and copy.text == requirement.place.text]

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        # A pnpmfile may rewrite any range, and cannot be read without running it.
        if self.document.get("pnpmfileChecksum") or self._has_pnpmfile:
            return []
        for section in _INSTALLED:
            entry = (*self._importer(package), section, requirement.alias)
            for key in ((*entry, "version"), entry):
                if text := text_at(self.document, *key):
                    # The version is followed by its peers and patch, and an alias is preceded by its name.
                    version = text.partition("(")[0].removeprefix(f"{requirement.name}@").partition("_")[0]
                    before, _, after = text.partition(version)
                    return (
                        [Place(self.document, key, before=before, after=after)]
                        if version[:1].isdigit()
                        else []
                    )
        return []

    @cached_property
    def _has_pnpmfile(self) -> bool:
        names = (".pnpmfile.cjs", ".pnpmfile.mjs", "pnpmfile.js")
        return any(folders.join(self.folder, name) in self.files.paths for name in names)

    def _importer(self, package: Package) -> tuple[str, ...]:
        if package.path == self.folder and self.document.get("importers") is None:
            return ()
        return ("importers", folders.relative(package.path, self.folder))
