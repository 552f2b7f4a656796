"""Cargo.toml, with its workspace, inherited versions and path dependencies."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal

from semrel.ecosystems import folders
from semrel.ecosystems.cargo.lock import CargoLock
from semrel.ecosystems.cargo.patches import Patch, read_patches
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Package, Place, Project, Requirement, list_at, place_at, table_at, text_at
from semrel.ecosystems.traits import Traits
from semrel.formats import Document

TRAITS = Traits(
    "cargo",
    reads_unclean=lambda text, version: text.strip() == version,
    installed_by=("Cargo.toml", "Cargo.lock"),
)

_SECTIONS: dict[str, Literal["runtime", "dev"]] = {
    "dependencies": "runtime",
    "build-dependencies": "runtime",
    "build_dependencies": "runtime",
    "dev-dependencies": "dev",
    "dev_dependencies": "dev",
}
_RENEW = "cargo update --workspace"
_SHARED = ("workspace", "dependencies")


class CargoProject(Project):
    def __init__(self, path: str, root: Document, patches: Sequence[Patch]) -> None:
        super().__init__(TRAITS, path)
        self.root = root
        self._patches = patches
        self._patched = {patch.name: patch.folder for patch in reversed(patches)}
        self.overridden = {spec.partition(":")[0].partition("@")[0] for spec in table_at(root, "replace")}

    @cached_property
    def shared(self) -> dict[str, Requirement]:
        listed = (
            self.requirement(self.root, self.path, _SHARED, alias) for alias in table_at(self.root, *_SHARED)
        )
        return {requirement.alias: requirement for requirement in listed if requirement}

    @cached_property
    def shared_requirements(self) -> Sequence[Requirement]:
        patches = (self.requirement(*patch) for patch in self._patches if patch.folder)
        return [*self.shared.values(), *filter(None, patches)]

    def requirement(
        self, document: Document, folder: str, section: tuple[str, ...], alias: str
    ) -> Requirement | None:
        entry = (*section, alias)
        key = entry if isinstance(document.get(*entry), str) else (*entry, "version")
        if not isinstance(document.get(*key), str):
            return None
        name = text_at(document, *entry, "package") or alias
        found = Requirement(name, alias, Place(document, key), "cargo", section, reach="registry")
        if path := text_at(document, *entry, "path"):
            return found._replace(reach="local", folder=folders.join(folder, path))
        if patched := self._patched.get(name):
            return found._replace(reach="either", folder=patched)
        return found


class Crate(Package):
    def __init__(self, project: CargoProject, folder: str, document: Document) -> None:
        def field(name: str) -> Place | None:
            if document.get("package", name, "workspace") is True:
                return place_at(project.root, "workspace", "package", name)
            return place_at(document, "package", name)

        publish = field("publish")
        private = publish is not None and publish.document.get(*publish.key) in (False, [])
        name = text_at(document, "package", "name") or folders.base(folder)
        super().__init__(project, name, folder, document.path, field("version"), private=private)
        self._document = document
        self._workspace = project

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        found = []
        for section, alias in _dependencies(self._document):
            if self._document.get(*section, alias, "workspace") is True:
                requirement = self._workspace.shared.get(alias)
            else:
                requirement = self._workspace.requirement(self._document, self.path, section, alias)
            if requirement:
                marker = "?" if section[0] == "target" else ""
                found.append(
                    requirement._replace(section=section, kind=_SECTIONS[section[-1]], marker=marker)
                )
        return found


def read(files: Files, folder: str) -> Project:
    project = Project(TRAITS, folder)
    with project.reading(folder):
        if root := files.table(folders.join(folder, "Cargo.toml"), "toml"):
            project = CargoProject(folder, root, read_patches(files, folder, root))
            _read_members(files, project)
    project.add_lock(CargoLock, files, "Cargo.lock", _RENEW)
    return project


def _read_members(files: Files, project: CargoProject) -> None:
    """Members are listed by globs, or reached through path dependencies."""
    root = project.root
    project.declares_members = root.get("workspace") is not None
    queue = folders.matching(
        files.folders_with("Cargo.toml"), project.path, list_at(root, "workspace", "members")
    )
    excluded = folders.Globs(project.path, map(str, list_at(root, "workspace", "exclude")))
    listed = {folders.join(project.path, str(member)) for member in list_at(root, "workspace", "members")}
    queue = [
        project.path,
        *queue,
        *_paths(root, project.path, [(_SHARED, name) for name in table_at(root, *_SHARED)]),
    ]
    seen = set()
    for member in queue:
        if member in seen or (excluded.cover(member) and member not in listed):
            continue
        seen.add(member)
        with project.reading(member):
            document = files.table(folders.join(member, "Cargo.toml"), "toml")
            if (
                document
                and document.get("package") is not None
                and (document is root or "workspace" not in document.data)
            ):
                Crate(project, member, document)
                reached = _paths(document, member, list(_dependencies(document)))
                queue += [path for path in reached if project.path in folders.upwards(path)]


def _dependencies(document: Document) -> Iterator[tuple[tuple[str, ...], str]]:
    for above in [(), *(("target", target) for target in table_at(document, "target"))]:
        for section in _SECTIONS:
            yield from (((*above, section), alias) for alias in table_at(document, *above, section))


def _paths(document: Document, folder: str, entries: list[tuple[tuple[str, ...], str]]) -> list[str]:
    paths = (text_at(document, *section, alias, "path") for section, alias in entries)
    return [folders.join(folder, path) for path in paths if path and not path.startswith("/")]
