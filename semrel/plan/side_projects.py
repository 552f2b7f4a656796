"""Examples, fuzzers and the like: installed on their own, they reach a released package by its path."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from semrel import dialects
from semrel.ecosystems import ecosystem, folders
from semrel.ecosystems.model import Package, Project, Requirement
from semrel.ecosystems.schemes import VersionError
from semrel.workspace.workspace import Workspace

_OTHERS = frozenset({"node_modules", "site-packages", "vendor"})


class SideRaise(NamedTuple):
    users: list[tuple[Package, Requirement]]
    requirement: Requirement
    text: str
    version: str
    sibling: Package


def find(workspace: Workspace, released: Collection[Package]) -> Iterator[Project]:
    """They are no packages, so nothing has read them yet. Their faults are not semrel's to report."""
    files, kept = workspace.files, folders.Globs(".", workspace.settings.keep_files)
    for traits in dict.fromkeys(package.traits for package in released):
        own = (project for project in workspace.projects if project.traits is traits)
        known = {path for project in own for path in _folders(project)}
        names = {name_in_locks(package) for package in released if package.traits is traits}
        for folder in sorted(files.folders_with(*traits.installed_by), key=folders.depth):
            if folder in known or not _OTHERS.isdisjoint(folder.split("/")):
                continue
            paths = [path for name in traits.installed_by for path in files.named(folder, name)]
            texts = ((files.read(path) or b"").lower() for path in paths if not kept.cover(path))
            if any(name in text for text in texts for name in names):
                project = ecosystem(traits.name).read(files, folder)
                project.locks = [lock for lock in project.locks if not lock.fault]
                known.update(_folders(project))
                yield project


def raises(project: Project, versions: Mapping[Package, str]) -> Iterator[SideRaise]:
    """A range is raised only if it admitted the version, and would not admit the new one."""
    by_folder = {package.path: package for package in versions if package.traits is project.traits}
    users = [(package, requirement) for package in project.packages for requirement in package.requirements]
    for requirement in (*(requirement for _, requirement in users), *project.shared_requirements):
        sibling = by_folder.get(requirement.folder or "")
        if sibling is None or not requirement.admits(sibling.version or ""):
            continue
        try:
            version = sibling.traits.range_scheme.spell(versions[sibling])
        except VersionError:
            continue
        text = dialects.dialect(requirement.dialect).raised(requirement.place.text, version)
        if text and requirement.admits(version) is False:
            sharing = [user for user in users if user[1].place == requirement.place]
            yield SideRaise(sharing, requirement, text, version, sibling)


def name_in_locks(package: Package) -> bytes:
    """A file without this, in lower case, cannot be about the package, and needs no parsing."""
    return package.required_as.lower().encode(errors="replace")


def _folders(project: Project) -> list[str]:
    return [
        project.path,
        *(package.path for package in project.packages),
        *(lock.folder for lock in project.locks),
    ]
