"""Finds the projects of a repository: those at its root, and sub-projects a few folders down."""

from collections.abc import Iterator

from semrel.ecosystems import MARKERS, ecosystem, folders, plain
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Package, Project
from semrel.errors import InputError
from semrel.workspace.config import Config

_DEEPEST = 3


def discover(files: Files, config: Config, repository_name: str) -> list[Project]:
    listed = folders.Globs(".", config.packages)
    declared = set(plain.release_please_folders(files))
    projects = [project for name in MARKERS for project in _projects(files, name, listed, declared)]
    projects += _plain_projects(files, projects, sorted({".", *declared, *config.packages}))
    excluded = folders.Globs(".", config.exclude)

    def wanted(folder: str) -> bool:
        return not excluded.cover(folder) and (not config.packages or folder in listed)

    for project in projects:
        project.faults = [fault for fault in project.faults if wanted(folders.parent(fault.path))]
        for package in project.packages:
            if package.name == ".":
                package.name = repository_name
            if not wanted(package.path) or package.manifest in excluded:
                package.auxiliary = True
            elif package.path in listed or package.path in declared:
                package.auxiliary = False
    if config.packages and not any(p.faults or any(not m.auxiliary for m in p.packages) for p in projects):
        raise InputError(
            f"{config.path}: packages matches no folder with a manifest.", "Correct it, or remove it."
        )
    return projects


def _projects(files: Files, name: str, listed: folders.Globs, declared: set[str]) -> Iterator[Project]:
    members: set[str] = set()
    settled: set[str] = set()
    for folder in sorted(files.folders_with(*MARKERS[name]), key=folders.depth):
        if folder in members:
            continue
        if folder not in listed and folder not in declared and not _plausible(name, folder, settled):
            continue
        project = ecosystem(name).read(files, folder)
        members.update(package.path for package in project.packages)
        members.update(folders.parent(fault.path) for fault in project.faults)
        # A manifest that only lists tools says nothing about the folders below it. Go modules nest freely.
        real = any(
            package.from_tags or (package.source and not package.private) for package in project.packages
        )
        if (real or project.declares_members or project.faults) and name != "go":
            settled.add(folder)
        yield project


def _plausible(name: str, folder: str, settled: set[str]) -> bool:
    if folder == ".":
        return True
    above = folders.parent(folder)
    if name == "helm" and folders.base(above) == "charts":  # charts/* is as good as a declaration.
        doubtful = above != "charts" and folders.is_doubtful(above)
    else:
        doubtful = folders.is_doubtful(folder)
    return not doubtful and folders.depth(folder) <= _DEEPEST and settled.isdisjoint(folders.upwards(folder))


def _plain_projects(files: Files, projects: list[Project], candidates: list[str]) -> Iterator[Project]:
    """A VERSION file that no manifest points to counts as a package, until it is seen to share a version."""
    taken = {package.source.path for project in projects for package in project.packages if package.source}
    for folder in candidates:
        place = plain.version_file(files, folder)
        if place and place.path not in taken:
            project = Project("plain", folder)
            Package(project, folders.base(folder), folder, place.path, place)
            yield project
