"""An npm project, and its packages."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.changed_only import ManagedProject
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, NewRelease, Package, Requirement, place_at, text_at
from semrel.ecosystems.npm import overrides, requirements
from semrel.ecosystems.npm.locks import NodeLock
from semrel.ecosystems.traits import Traits
from semrel.formats import Document

TRAITS = Traits(
    "npm",
    "{name}@",
    ignores_private_versions=True,
    has_named_catalogs=True,
    installs_one_range=True,
    root_has_own_tools=True,
    links_root=False,
    installed_by=("package-lock.json", "npm-shrinkwrap.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"),
)
# The same package, as other registries know it.
_TWINS = ("jsr.json", "deno.json", "bower.json")
_VERSION_SCRIPTS = ("preversion", "version", "postversion")


class NpmProject(ManagedProject):
    def __init__(self, files: Files, path: str) -> None:
        super().__init__(TRAITS, path)
        self.files = files
        self.catalogs: requirements.Catalogs = {}
        self.overrides: Sequence[overrides.Override] = ()
        self.extensions: Sequence[Requirement] = ()

    def set_overrides(self, root: Document | None, pnpm: Document | None) -> None:
        self.overrides = overrides.read(root, pnpm)
        self.overridden = {selector.name for override in self.overrides for selector in override.selectors}

    @cached_property
    def shared_requirements(self) -> Sequence[Requirement]:
        return list(self.catalogs.values())

    def overrides_on_members(self) -> Iterator[Requirement]:
        """The ranges on members, in the values of overrides, in their keys, and in Yarn's extensions."""
        names = {package.name for package in self.packages}
        yield from (one for one in self.extensions if one.name in names and not self._is_published(one))
        for override in self.overrides:
            value = requirements.of_override(override, self.catalogs)
            found = [value] if value else []
            for selector in override.selectors:
                if selector.range and selector.name in names and self._selects(override, selector):
                    place = selector.place(self.files, override.value.document)
                    found += [requirements.in_key(selector.name, place)] if place else []
            yield from (one for one in found if one.name in names and not self._is_published(one))

    def _selects(self, override: overrides.Override, selector: overrides.Selector) -> bool:
        """A key that only others' ranges on the member match must go on matching those."""
        members = (package for package in self.packages if isinstance(package, NpmPackage))
        ranges = (one.place.text for member in members for one in member.listed if one.alias == selector.name)
        local = selector.range.startswith("workspace:")
        return selector is not override.target or any(
            text.startswith("workspace:") == local for text in ranges
        )

    def _is_published(self, requirement: Requirement) -> bool:
        """Whether a lockfile shows that the range is met by the registry's copy, not by the member."""
        locks = (lock for lock in self.locks if isinstance(lock, NodeLock) and not lock.fault)
        versions = (version for lock in locks for version in lock.published(requirement.name))
        return requirement.reach != "local" and any(map(requirement.admits, versions))


class NpmPackage(Package):
    def __init__(self, project: NpmProject, folder: str, document: Document) -> None:
        name = text_at(document, "name") or folders.base(folder)
        private = document.get("private") in (True, "true")
        source = place_at(document, "version") if document.get("version") != "" or not private else None
        super().__init__(project, name, folder, document.path, source, private=private)
        for twin in _TWINS:
            if place := place_at(project.files.optional(folders.join(folder, twin), "jsonc"), "version"):
                self.copies.append(Copy(place, "while-equal"))
        self._document = document
        self._workspace = project

    def notices(self, release: NewRelease) -> Sequence[str]:
        scripts = [name for name in _VERSION_SCRIPTS if text_at(self._document, "scripts", name)]
        if not scripts or release.has_commands:
            return ()
        return [
            f"semrel does not run the scripts that `npm version` would, and {self.manifest} has: "
            f"{', '.join(scripts)}. To run one in a release, list it under [commands] in semrel.toml: "
            "preversion as `before`, version as `after-write`, "
            'for example after-write = [["npm", "run", "build"]].'
        ]

    @cached_property
    def listed(self) -> Sequence[Requirement]:
        # A package that needs itself means an earlier release.
        return [
            one._replace(reach="registry") if one.name == self.name and one.reach == "either" else one
            for one in requirements.of_manifest(self._document, self._workspace.catalogs)
        ]

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        """The first package, which is the root if there is one, also has the project's overrides."""
        first = self is self.project.packages[0]
        return [*self.listed, *(self._workspace.overrides_on_members() if first else ())]
