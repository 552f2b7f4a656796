"""package.json, and the workspaces of npm, Yarn, pnpm, Bun and Lerna."""

import re

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Project, list_at, text_at
from semrel.ecosystems.npm import changesets, lerna, requirements
from semrel.ecosystems.npm.bun import BinaryBunLock, BunLock
from semrel.ecosystems.npm.locks import NpmLock
from semrel.ecosystems.npm.pnpm import PnpmLock
from semrel.ecosystems.npm.project import NpmPackage, NpmProject
from semrel.ecosystems.npm.yarn import YarnLock
from semrel.formats import Document

_PNPM = "pnpm install --lockfile-only"
# Of two with one command, the package manager reads only the first.
_LOCKS = (
    (NpmLock, "npm-shrinkwrap.json", "npm install --package-lock-only"),
    (NpmLock, "package-lock.json", "npm install --package-lock-only"),
    (PnpmLock, "pnpm-lock.yaml", _PNPM),
    (YarnLock, "yarn.lock", "yarn install --mode update-lockfile"),
    (BunLock, "bun.lock", "bun install --lockfile-only"),
    (BinaryBunLock, "bun.lockb", "bun install --lockfile-only"),
)


def read(files: Files, folder: str) -> Project:
    project = NpmProject(files, folder)
    root = None
    with project.reading(folder):
        root = files.table(folders.join(folder, "package.json"), "json")
        pnpm = _settings(files, folders.join(folder, "pnpm-workspace.yaml"), rb"\S")
        yarn = _settings(files, folders.join(folder, ".yarnrc.yml"), rb"catalog|packageExtensions")
        managed = files.document(folders.join(folder, "lerna.json"), "jsonc")
        project.catalogs.update(requirements.catalogs(root, pnpm, yarn))
        project.set_overrides(root, pnpm)
        project.extensions = list(requirements.of_extensions(yarn))
        if root:
            NpmPackage(project, folder, root)
        globs = (
            list_at(pnpm, "packages")
            or list_at(root, "workspaces")
            or list_at(root, "workspaces", "packages")
        )
        _read_members(files, project, globs, managed)
        lerna.read(files, project, managed)
        changesets.read(project, files.document(folders.join(folder, ".changeset/config.json"), "jsonc"))
        if pnpm and not _shares_lockfile(files, folder, pnpm):
            for member in (package.path for package in project.packages if package.path != folder):
                project.add_lock(PnpmLock, files, f"{folders.relative(member, folder)}/pnpm-lock.yaml", _PNPM)
    for part in project.detached:
        part.manager, part.independent, part.declares_members = project.manager, project.independent, True
    _add_locks(files, project, root)
    if files.folders_with("deno.lock"):
        from semrel.ecosystems.deno.lock import for_package_json

        project.locks += for_package_json(files, folder)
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
            package = NpmPackage(home, member, manifest)
            if home is not project:
                package.auxiliary = folders.is_side_folder(member, project.path, public=not package.private)
                project.detached.append(home)


def _own_project(files: Files, folder: str, manifest: Document) -> NpmProject | None:
    project = NpmProject(files, folder)
    project.set_overrides(manifest, None)
    _add_locks(files, project, manifest)
    return project if project.locks else None


def _add_locks(files: Files, project: Project, root: Document | None) -> None:
    """Where a project says which package manager it uses, the others' lockfiles are leftovers."""
    chosen = text_at(root, "packageManager").partition("@")[0]
    if not chosen and folders.join(project.path, "pnpm-workspace.yaml") in files.paths:
        chosen = "pnpm"
    for kind, name, command in _LOCKS:
        if not any(lock.command == command and lock.folder == project.path for lock in project.locks):
            project.add_lock(kind, files, name, command)
    project.locks = [lock for lock in project.locks if lock.command.split()[0] == chosen] or project.locks


def _shares_lockfile(files: Files, folder: str, pnpm: Document) -> bool:
    if (shared := pnpm.get("sharedWorkspaceLockfile")) is not None:
        return str(shared).lower() != "false"
    settings = folders.join(folder, ".npmrc")
    text = files.read(settings) if settings in files.paths else None
    return not re.search(rb"(?m)^[^\w#;\n]*shared-workspace-lockfile\s*=\s*false", text or b"")


def _settings(files: Files, path: str, wanted: bytes) -> Document | None:
    """A file without what is wanted has no settings that matter, so its faults do not either."""
    text = (files.read(path) or b"").replace(b"\0", b"") if path in files.paths else b""
    return files.document(path, "yaml") if re.search(wanted, text) else None
