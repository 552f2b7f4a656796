"""pnpm-lock.yaml. It repeats catalogs and overrides, and each range as it is after any override."""

import re
from collections.abc import Iterator
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package, Place, Requirement, place_at, table_at, text_at
from semrel.ecosystems.npm import overrides
from semrel.ecosystems.npm.locks import NodeLock
from semrel.ecosystems.npm.project import NpmPackage, NpmProject
from semrel.ecosystems.npm.requirements import of_override
from semrel.formats import Key

# A dependency that is listed twice is installed by one of its ranges alone, and tools differ on which.
_INSTALLED = ("dependencies", "devDependencies", "optionalDependencies")


class PnpmLock(NodeLock):
    kind = "yaml"

    def holds(self, package: Package) -> bool:
        return self._copied(package) in table_at(self.document, "packages")

    def published(self, name: str) -> list[str]:
        keys = (
            re.match(rf"/?{re.escape(name)}[@/]([0-9][^(_]*)", key)
            for key in table_at(self.document, "packages")
        )
        return [key[1] for key in keys if key]

    def versions(self, package: Package) -> list[Place]:
        """pnpm 10 records which version a catalog's entry was met by, even if that is a member."""
        entries = (
            ("catalogs", name, package.name, "version") for name in table_at(self.document, "catalogs")
        )
        copies = [copy for key in entries if (copy := place_at(self.document, *key))]
        linked = bool(copies) and self in package.project.locks
        linked = linked and package.version not in self.published(package.name)
        # Where the range stands in place of the version, it is raised as a range.
        return [
            copy
            for copy in copies
            if linked and copy.text == package.version != text_at(self.document, *copy.key[:-1], "specifier")
        ]

    def ranges(self, package: Package, requirement: Requirement) -> list[Place]:
        project, text = package.project, requirement.place.text
        assert isinstance(project, NpmProject)
        keys: list[Key] = []
        if requirement.section == overrides.SECTION:
            if requirement.place.before:
                return list(self._key_copies(project, requirement))
            keys += self._override_copies(project, requirement)
        elif self._installs(package) and not _overriding(project, package, requirement):
            keys += self._specifiers(package, requirement)
        if requirement.kind == "peer":
            keys.append(("packages", self._copied(package), "peerDependencies", requirement.alias))
        if self in project.locks:
            catalogs = (name for name, entry in project.catalogs.items() if entry.place == requirement.place)
            # For a member, the range stands in place of the version too.
            keys += [("catalogs", *name, field) for name in catalogs for field in ("specifier", "version")]
        copies = (place_at(self.document, *key) for key in keys)
        return [copy for copy in copies if copy and copy.text == text]

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        if requirement.section == overrides.SECTION or not self._installs(package):
            return []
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

    def _specifiers(self, package: Package, requirement: Requirement) -> list[Key]:
        importer, alias = self._importer(package), requirement.alias
        listed: list[Key] = [(*importer, section, alias, "specifier") for section in _INSTALLED]
        return [*listed, (*importer, "specifiers", alias)]

    def _override_copies(self, project: NpmProject, requirement: Requirement) -> Iterator[Key]:
        """The override itself, and each member's range that it stands in for."""
        for override in project.overrides:
            if (value := of_override(override, project.catalogs)) and value.place == requirement.place:
                yield ("overrides", override.value.key[-1])
                for member in filter(self._installs, project.packages):
                    for own in member.listed if isinstance(member, NpmPackage) else ():
                        if override in _overriding(project, member, own):
                            yield from self._specifiers(member, own)

    def _key_copies(self, project: NpmProject, requirement: Requirement) -> Iterator[Place]:
        for override in project.overrides:
            for selector in override.selectors:
                copy = selector._replace(key=("overrides", selector.key[-1]))
                original = selector.place(self.files, override.value.document)
                if original == requirement.place and self.document.get(*copy.key) is not None:
                    yield from filter(None, [copy.place(self.files, self.document)])

    def _installs(self, package: Package) -> bool:
        """A member's own lockfile is for that member alone."""
        return package.path == self.folder or self.folder == package.project.path

    def _copied(self, package: Package) -> str:
        """Its key where it is copied from its folder: for `file:`, or where members are injected."""
        return f"{package.name}@file:{folders.relative(package.path, self.folder)}"

    def _importer(self, package: Package) -> tuple[str, ...]:
        if package.path == self.folder and self.document.get("importers") is None:
            return ()
        return ("importers", folders.relative(package.path, self.folder))


def _overriding(project: NpmProject, package: Package, requirement: Requirement) -> list[overrides.Override]:
    """The overrides that may apply to a member's range. One with a parent comes before those without."""
    found = [
        override
        for override in project.overrides
        if override.target.name == requirement.alias
        and _overlaps(override.target.range, requirement.place.text)
        and (override.parent is None or _is_parent(override.parent, package))
    ]
    return [override for override in found if override.parent] or found


def _is_parent(selector: overrides.Selector, package: Package) -> bool:
    return selector.name == package.name and _overlaps(selector.range, package.version or "")


def _overlaps(selected: str, text: str) -> bool:
    from semrel import semver

    if not selected or selected == text:
        return True
    return bool(
        text
        and semver.valid_range(selected)
        and semver.valid_range(text)
        and semver.intersects(selected, text)
    )
