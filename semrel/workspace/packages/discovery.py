"""Finds the projects of a repository: those at its root, and sub-projects a few folders down."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.ecosystems import FOLDER_HABITS, MARKERS, FolderHabits, ecosystem, folders, plain
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Package, Project
from semrel.errors import InputError
from semrel.settings.reading import Settings
from semrel.workspace.tags.index import TagNames

_DEEPEST = 3
NO_PACKAGE = "is not a package"


class Discovery(NamedTuple):
    """`passed_over` has the reason for each manifest that is not a package."""

    projects: list[Project]
    passed_over: list[Decision]


def discover(files: Files, settings: Settings, repository_name: str, tagged: TagNames) -> Discovery:
    listed = folders.Globs(".", settings.packages)
    declared = {*plain.release_please_folders(files), *_tagged_folders(files, tagged)}
    found = [one for name in MARKERS for one in _projects(files, name, listed, declared, tagged)]
    projects = [one for one in found if isinstance(one, Project)]
    passed_over = [one for one in found if isinstance(one, Decision)]
    projects += _plain_projects(files, projects, sorted({".", *declared, *settings.packages}))
    excluded = folders.Globs(".", settings.exclude)

    def wanted(folder: str) -> bool:
        return not excluded.cover(folder) and (not settings.packages or folder in listed)

    for project in projects:
        project.faults = [fault for fault in project.faults if wanted(folders.parent(fault.path))]
        for package in project.packages:
            if package.name == ".":
                package.name = repository_name
            if excluded.cover(package.path) or package.manifest in excluded:
                package.auxiliary = True
                passed_over.append(_no_package(package.manifest, f"{settings.path} excludes it", "exclude"))
            elif not wanted(package.path):
                package.auxiliary = True
                passed_over.append(_no_package(package.manifest, f"{settings.path} does not list it"))
            elif package.path in listed or package.path in declared:
                package.auxiliary = False
            elif package.auxiliary:
                reason = "it is a test, example or tool of the workspace; only its ranges follow a release"
                passed_over.append(_no_package(package.manifest, reason))
    if settings.packages and not any(p.faults or any(not m.auxiliary for m in p.packages) for p in projects):
        raise InputError(
            f"{settings.path}: packages matches no folder with a manifest.", "Correct it, or remove it."
        )
    return Discovery(projects, passed_over)


def _no_package(manifest: str, reason: str, setting: str = "packages") -> Decision:
    return Decision("package", manifest, NO_PACKAGE, reason, setting)


def _tagged_folders(files: Files, tagged: TagNames) -> list[str]:
    """A tag such as `tools/lint/v1.2.0` declares its folder as a package."""
    return [
        folder
        for folder in tagged.folders
        if files.has_folder(folder) and not folders.is_side_folder(folder, ".", public=True)
    ]


def _projects(
    files: Files, name: str, listed: folders.Globs, declared: set[str], tagged: TagNames
) -> Iterator[Project | Decision]:
    members: set[str] = set()
    settled: dict[str, Project] = {}
    for folder in sorted(files.folders_with(*MARKERS[name]), key=folders.depth):
        if folder in members:
            continue
        certain = folder in listed or folder in declared
        manifest = next(path for marker in MARKERS[name] for path in files.named(folder, marker))
        if not certain and (doubt := _doubt(name, folder)):
            yield _no_package(manifest, doubt)
            continue
        project = ecosystem(name).read(files, folder)
        outer = next((settled[above] for above in folders.upwards(folder) if above in settled), None)
        if outer and not certain and not _is_released_too(project, outer, tagged):
            where = "the root" if outer.path == "." else outer.path
            yield _no_package(manifest, f"the project in {where} does not list it, and no tag names it")
            continue
        if not (project.packages or project.faults):
            yield _no_package(manifest, "it declares no package of its own")
        for part in (project, *project.detached):
            members.update(package.path for package in part.packages)
            members.update(folders.parent(fault.path) for fault in part.faults)
            yield part
        if _settles(project):
            settled[folder] = project


def _doubt(name: str, folder: str) -> str | None:
    """Why a manifest that nothing declares is passed over."""
    if folder == ".":
        return None
    above, habits = folders.parent(folder), FOLDER_HABITS.get(name, FolderHabits())
    # A folder such as charts/* is as good as a declaration.
    judged = folders.parent(above) if folders.base(above) == habits.packages else folder
    if judged != "." and folders.is_doubtful(judged):
        return "its folder is named like one for tests, examples, docs or tools"
    if folders.depth(folder) > _DEEPEST and not _is_platform_package(name, folder):
        return f"no workspace lists it, and it is more than {_DEEPEST} folders down"
    return None


def _is_platform_package(name: str, folder: str) -> bool:
    return name in FOLDER_HABITS and folders.base(folders.parent(folder)) == FOLDER_HABITS[name].platforms


def _settles(project: Project) -> bool:
    """Whether manifests below it are presumed to be no packages.

    One that only lists tools says nothing about them, and Go modules nest freely.
    """
    real = any(package.from_tags or (package.source and not package.private) for package in project.packages)
    return not project.traits.nests_freely and bool(real or project.declares_members or project.faults)


def _is_released_too(inner: Project, outer: Project, tagged: TagNames) -> bool:
    """Whether a project within another has tags of its own, or is a part of it at the same version."""
    if inner.faults or not inner.packages or inner.packages[0].private:
        return False
    package = inner.packages[0]
    if tagged.name(package) and all(package.name != other.name for other in outer.packages):
        return True
    above = set(folders.upwards(package.path))
    return any(
        _is_platform_package(package.traits.name, package.path)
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
        unread = [
            files.skipped[path]
            for name in plain.VERSION_FILES
            if (path := folders.join(folder, name)) in files.skipped
        ]
        if unread and not place and folder not in homes:
            project = Project(plain.TRAITS, folder)
            project.faults += unread
            yield project
        elif place and place.path not in taken:
            project = Project(plain.TRAITS, folder)
            Package(project, folders.base(folder), folder, place.path, place)
            yield project
        elif folder not in holders and homes.isdisjoint(folders.upwards(folder)) and files.has_folder(folder):
            yield plain.tag_only(folders.base(folder), folder)
