""".NET: projects, what they import, and .nuspec files."""

from collections.abc import Iterator

from semrel.ecosystems import MARKERS, folders
from semrel.ecosystems.dotnet import lock
from semrel.ecosystems.dotnet.evaluation import Evaluation
from semrel.ecosystems.dotnet.nuspec import Nuspec, read_nuspec
from semrel.ecosystems.dotnet.packages import BuiltPackage, DotnetPackage, Solution, looks_like_a_test
from semrel.ecosystems.dotnet.paths import Paths
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import DeclaredGroup, Project
from semrel.errors import FileError

_PROJECTS = ("*.csproj", "*.fsproj", "*.vbproj")


def read(files: Files, folder: str) -> Project:
    """Nothing in .NET has to list the members, so the topmost folder with a marker takes all below it."""
    solution = Solution(files, folder)
    if _is_within_another(files, folder):
        return solution
    paths = Paths(files)
    for manifest in _below(files, folder, *_PROJECTS):
        try:
            BuiltPackage(solution, Evaluation(paths, manifest))
        except FileError as error:
            _note_fault(solution, manifest, error)
    for path in _below(files, folder, "*.nuspec"):
        try:
            _add_nuspec(solution, read_nuspec(files, path))
        except FileError as error:
            _note_fault(solution, path, error)
    _settle_unversioned(solution)
    _group_by_tag_prefix(solution)
    for home in dict.fromkeys(package.path for package in solution.packages if not package.auxiliary):
        solution.add_lock(
            lock.PackagesLock, files, folders.relative(folders.join(home, lock.NAME), folder), lock.COMMAND
        )
    solution.declares_members = len(solution.packages) > 1
    return solution


def _is_within_another(files: Files, folder: str) -> bool:
    """A folder with only settings, or a .nuspec, that was read along with one above it."""
    _, *above = folders.upwards(folder)
    markers = MARKERS["dotnet"]
    is_nested = any(
        files.named(home, marker)
        for home in above
        if home == "." or not folders.is_doubtful(home)
        for marker in markers
    )
    return is_nested and not any(files.named(folder, marker) for marker in _PROJECTS)


def _below(files: Files, folder: str, *names: str) -> Iterator[str]:
    for home in files.folders_with(*names):
        if folder in folders.upwards(home) and "node_modules" not in home.split("/"):
            yield from (path for name in names for path in files.named(home, name) if files.exists(path))


def _note_fault(solution: Solution, manifest: str, error: FileError) -> None:
    """A broken fixture is no fault, and a file that many import is only one."""
    is_real = not looks_like_a_test(folders.relative(manifest, solution.path).rpartition(".")[0])
    if is_real and error not in solution.faults:
        solution.faults.append(error)


def _add_nuspec(solution: Solution, nuspec: Nuspec | None) -> None:
    if nuspec is None:
        return
    namesakes = (package for package in solution.packages if package.required_as == nuspec.name.lower())
    package = next(namesakes, None)
    if package is None:
        package = DotnetPackage(solution, nuspec.name, folders.parent(nuspec.path), nuspec.path, None)
    assert isinstance(package, DotnetPackage)
    package.add_nuspec(nuspec)


def _settle_unversioned(solution: Solution) -> None:
    """A project with no version is a helper beside one that has one. Else CI gives it the tag's."""
    real = [package for package in solution.packages if not package.auxiliary]
    unversioned = [package for package in real if not (package.source or package.from_tags)]
    for package in unversioned:
        is_packed = isinstance(package, BuiltPackage) and package.may_be_packed
        package.from_tags = bool(package.caveat) or (is_packed and len(unversioned) == len(real))
        package.auxiliary = not package.from_tags
    for package in real:
        package.auxiliary = package.auxiliary or (package.private and package.source is None)


def _group_by_tag_prefix(solution: Solution) -> None:
    """MinVer gives all projects with one prefix the same version."""
    groups: dict[str, list[BuiltPackage]] = {}
    for package in solution.packages:
        if isinstance(package, BuiltPackage) and package.tool and package.tool.tag_prefix is not None:
            groups.setdefault(package.tool.tag_prefix, []).append(package)
    solution.groups += [
        DeclaredGroup("MinVer's tag prefix", group) for group in groups.values() if len(group) > 1
    ]
