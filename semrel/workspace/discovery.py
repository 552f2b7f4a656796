"""Finds the projects of a repository: those at its root, and sub-projects a few folders down."""

from collections.abc import Collection, Iterator

from semrel.ecosystems import MARKERS, ecosystem, folders, plain
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Package, Project
from semrel.errors import InputError
from semrel.workspace.config import Config
from semrel.workspace.tags import TagNames

_DEEPEST = 3


def discover(files: Files, config: Config, repository_name: str, tagged: TagNames) -> list[Project]:
    listed = folders.Globs(".", config.packages)
    declared = {*plain.release_please_folders(files), *_tagged_folders(files, tagged)}
    projects = [project for name in MARKERS for project in _projects(files, name, listed, declared, tagged)]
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


def _tagged_folders(files: Files, tagged: TagNames) -> list[str]:
    """A tag such as `tools/lint/v1.2.0` declares its folder as a package."""
    return [
        folder
        for folder in tagged.folders
        if files.has_folder(folder) and not folders.is_side_folder(folder, ".", public=True)
    ]


def _projects(
    files: Files, name: str, listed: folders.Globs, declared: set[str], tagged: TagNames
) -> Iterator[Project]:
    members: set[str] = set()
    settled: dict[str, Project] = {}
    for folder in sorted(files.folders_with(*MARKERS[name]), key=folders.depth):
        certain = folder in listed or folder in declared
        if folder in members or not (certain or _is_plausible(name, folder)):
            continue
        project = ecosystem(name).read(files, folder)
        outer = next((settled[above] for above in folders.upwards(folder) if above in settled), None)
        if outer and not certain and not _is_released_too(project, outer, tagged):
            continue
        for part in (project, *project.detached):
            members.update(package.path for package in part.packages)
            members.update(folders.parent(fault.path) for fault in part.faults)
            yield part
        if _settles(project):
            settled[folder] = project


def _is_plausible(name: str, folder: str) -> bool:
    if folder == ".":
        return True
    above = folders.parent(folder)
    if name == "helm" and folders.base(above) == "charts":  # charts/* is as good as a declaration.
        doubtful = above != "charts" and folders.is_doubtful(above)
    else:
        doubtful = folders.is_doubtful(folder)
    return not doubtful and (folders.depth(folder) <= _DEEPEST or _is_platform_package(name, folder))


def _is_platform_package(name: str, folder: str) -> bool:
    """A program with native code has an npm package for each platform, by habit in `npm/*`."""
    return name == "npm" and folders.base(folders.parent(folder)) == "npm"


def _settles(project: Project) -> bool:
    """Whether manifests below it are presumed to be no packages.

    One that only lists tools says nothing about them, and Go modules nest freely.
    """
    real = any(package.from_tags or (package.source and not package.private) for package in project.packages)
    return project.ecosystem != "go" and bool(real or project.declares_members or project.faults)


def _is_released_too(inner: Project, outer: Project, tagged: TagNames) -> bool:
    """Whether a project within another has tags of its own, or is a part of it at the same version."""
    if inner.faults or not inner.packages or inner.packages[0].private:
        return False
    package = inner.packages[0]
    if tagged.name(package) and all(package.name != other.name for other in outer.packages):
        return True
    above = set(folders.upwards(package.path))
    return any(
        _is_platform_package(package.ecosystem, package.path)
        or any(requirement.name == package.required_as for requirement in whole.requirements)
        for whole in outer.packages
        if whole.path in above and package.version and whole.version == package.version
    )


def _plain_projects(files: Files, projects: list[Project], candidates: Collection[str]) -> Iterator[Project]:
    """A VERSION file that no manifest points to counts as a package, until it is seen to share a version.

    A declared folder with neither has its version in tags, unless it is part of a package or holds one.
    """
    packages = [package for project in projects for package in project.packages]
    taken = {package.source.path for package in packages if package.source}
    homes = {package.path for package in packages if package.source or package.from_tags}
    holders = {".", *(above for package in packages for above in folders.upwards(package.path))}
    holders.update(project.path for project in projects if project.faults)
    for folder in candidates:
        place = plain.version_file(files, folder)
        if place and place.path not in taken:
            project = Project("plain", folder)
            Package(project, folders.base(folder), folder, place.path, place)
            yield project
        elif folder not in holders and homes.isdisjoint(folders.upwards(folder)) and files.has_folder(folder):
            yield plain.tag_only(folders.base(folder), folder)
