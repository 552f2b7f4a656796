"""package.json, and the workspaces of npm, Yarn, pnpm, Bun and Lerna."""

from collections.abc import Sequence
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.changed_only import ManagedProject
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, Package, Project, Requirement, list_at, place_at, text_at
from semrel.ecosystems.npm import changesets, lerna, locks, requirements
from semrel.ecosystems.npm.bun import BunLock
from semrel.ecosystems.npm.yarn import YarnLock
from semrel.ecosystems.traits import Traits
from semrel.formats import Document

TRAITS = Traits(
    "npm",
    "{name}@",
    ignores_private_versions=True,
    has_named_catalogs=True,
    installs_one_range=True,
    links_root=False,
)
# The same package, as other registries know it.
_TWINS = ("jsr.json", "deno.json", "bower.json")
_LOCKS = (
    (locks.NpmLock, "npm-shrinkwrap.json", "npm install --package-lock-only"),
    (locks.NpmLock, "package-lock.json", "npm install --package-lock-only"),
    (locks.PnpmLock, "pnpm-lock.yaml", "pnpm install --lockfile-only"),
    (YarnLock, "yarn.lock", "yarn install --mode update-lockfile"),
    (BunLock, "bun.lock", "bun install --lockfile-only"),
)


class NpmProject(ManagedProject):
    def __init__(self, path: str) -> None:
        super().__init__(TRAITS, path)
        self.catalogs: requirements.Catalogs = {}

    @cached_property
    def shared_requirements(self) -> Sequence[Requirement]:
        return list(self.catalogs.values())


class NpmPackage(Package):
    def __init__(self, project: NpmProject, folder: str, document: Document, files: Files) -> None:
        name = text_at(document, "name") or folders.base(folder)
        private = document.get("private") in (True, "true")
        source = place_at(document, "version") if document.get("version") != "" or not private else None
        super().__init__(project, name, folder, document.path, source, private=private)
        for twin in _TWINS:
            if place := place_at(files.optional(folders.join(folder, twin), "json"), "version"):
                self.copies.append(Copy(place, "while-equal"))
        self._document = document
        self._catalogs = project.catalogs

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        # A package that needs itself means an earlier release.
        return [
            one._replace(reach="registry") if one.name == self.name and one.reach == "either" else one
            for one in requirements.of_manifest(self._document, self._catalogs)
        ]


def read(files: Files, folder: str) -> Project:
    project = NpmProject(folder)
    with project.reading(folder):
        root = files.table(folders.join(folder, "package.json"), "json")
        pnpm = _settings(files, folders.join(folder, "pnpm-workspace.yaml"))
        yarn = files.optional(folders.join(folder, ".yarnrc.yml"), "yaml")
        managed = files.optional(folders.join(folder, "lerna.json"), "json")
        project.catalogs.update(requirements.catalogs(root, pnpm, yarn))
        project.overridden = requirements.overridden(root, pnpm)
        if root:
            NpmPackage(project, folder, root, files)
        globs = (
            list_at(pnpm, "packages")
            or list_at(root, "workspaces")
            or list_at(root, "workspaces", "packages")
        )
        _read_members(files, project, globs, managed)
        lerna.read(files, project, managed)
        changesets.read(project, files.optional(folders.join(folder, ".changeset/config.json"), "json"))
    for part in project.detached:
        part.manager, part.independent, part.declares_members = project.manager, project.independent, True
    _add_locks(files, project)
    return project


def _read_members(files: Files, project: NpmProject, installed: list[str], settings: Document | None) -> None:
    """Without the package manager's workspaces, each of Lerna's members may have a lockfile of its own."""
    managed = list_at(settings, "packages") or (["packages/*"] if settings and not installed else [])
    project.declares_members = bool(installed or managed)
    for member in folders.matching(files.folders_with("package.json"), project.path, installed + managed):
        with project.reading(member):
            if member == project.path or not (manifest := files.table(f"{member}/package.json", "json")):
                continue
            home = project if installed else _own_project(files, member, manifest) or project
            package = NpmPackage(home, member, manifest, files)
            if home is not project:
                package.auxiliary = folders.is_side_folder(member, project.path, public=not package.private)
                project.detached.append(home)


def _own_project(files: Files, folder: str, manifest: Document) -> NpmProject | None:
    project = NpmProject(folder)
    project.overridden = requirements.overridden(manifest, None)
    _add_locks(files, project)
    return project if project.locks else None


def _add_locks(files: Files, project: Project) -> None:
    """Where a project says which package manager it uses, the others' lockfiles are leftovers."""
    root = files.optional(folders.join(project.path, "package.json"), "json")
    chosen = text_at(root, "packageManager").partition("@")[0]
    if not chosen and folders.join(project.path, "pnpm-workspace.yaml") in files.paths:
        chosen = "pnpm"
    for kind, name, command in _LOCKS:
        # npm reads only the first of its two.
        if not any(type(lock) is kind for lock in project.locks):
            project.add_lock(kind, files, name, command)
    project.locks = [lock for lock in project.locks if lock.command.split()[0] == chosen] or project.locks


def _settings(files: Files, path: str) -> Document | None:
    """pnpm takes an empty workspace file as one with no settings."""
    return files.document(path, "yaml") if path in files.paths and (files.read(path) or b"").strip() else None
