"""The packages of a .NET repository: projects, and .nuspec files that belong to none."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from semrel.dialects import nuget_order
from semrel.ecosystems import folders
from semrel.ecosystems.dotnet import assemblies, central, lock, references
from semrel.ecosystems.dotnet.evaluation import Evaluation
from semrel.ecosystems.dotnet.nuspec import Nuspec
from semrel.ecosystems.dotnet.scheme import NUGET
from semrel.ecosystems.dotnet.tag_tools import tool_of
from semrel.ecosystems.dotnet.versions import Found, project_version
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, NewRelease, Package, Place, Project, Requirement
from semrel.ecosystems.schemes import Number, same
from semrel.ecosystems.sharing import SharedRange
from semrel.ecosystems.traits import Traits

TRAITS = Traits(
    "dotnet",
    one_tag=True,
    scheme=NUGET,
    range_scheme=NUGET,
    reads_unclean=lambda text, version: False,
    has_aliases=False,
)
_TEST_FRAMEWORKS = frozenset(
    {"microsoft.net.test.sdk", "xunit", "xunit.v3", "nunit3testadapter", "mstest", "tunit"}
)
_SIGNS_OF_PACKING = (
    "PackageId",
    "PackageLicenseExpression",
    "PackageLicenseFile",
    "PackageTags",
    "Description",
)


class Solution(Project):
    """Every project below one folder."""

    def __init__(self, files: Files, folder: str) -> None:
        super().__init__(TRAITS, folder)
        self.files = files

    @cached_property
    def locked_floors(self) -> dict[tuple[object, ...], list[Place]]:
        """What the repository's lockfiles say of its projects, by the place of each one's version."""
        sources = {package.required_as: package.source[:2] for package in self.packages if package.source}
        found: dict[tuple[object, ...], list[Place]] = {}
        for folder in self.files.folders_with(lock.NAME):
            for name, place in lock.sibling_floors(self.files, folders.join(folder, lock.NAME)):
                if name in sources:
                    found.setdefault(sources[name], []).append(place)
        return found


class DotnetPackage(Package):
    nuspecs: Sequence[Nuspec] = ()

    @property
    def required_as(self) -> str:
        return self.name.lower()

    @property
    def requirements(self) -> Sequence[Requirement]:
        return [requirement for nuspec in self.nuspecs for requirement in nuspec.requirements]

    def add_nuspec(self, nuspec: Nuspec) -> None:
        self.nuspecs = [*self.nuspecs, nuspec]
        if (
            nuspec.version
            and self.source is None
            and not self.from_tags
            and not _is_placeholder(nuspec.version)
        ):
            self.source = nuspec.version
        elif nuspec.version:
            self.copies.append(Copy(nuspec.version))


class BuiltPackage(DotnetPackage):
    """A .csproj, .fsproj or .vbproj."""

    def __init__(self, solution: Solution, project: Evaluation) -> None:
        referenced = references.referenced(project)
        self.tool = tool_of(project, referenced)
        found = self.tool.version if self.tool else project_version(project)
        is_stamped = bool(found.place and _is_placeholder(found.place))
        self._solution, self._evaluation, self._found = solution, project, Found() if is_stamped else found
        stem = folders.base(project.manifest).rpartition(".")[0]
        names = (project.text("PackageId"), project.text("AssemblyName"))
        name = next((name for name in names if re.fullmatch(r"\w+([.-]\w+)*", name)), stem)
        packable = project.text("IsPackable").lower()
        super().__init__(
            solution, name, project.folder, project.manifest, self._found.place, private=packable == "false"
        )
        self.caveat = found.caveat
        self.from_tags = self.source is None and bool(self.tool or is_stamped)
        self.copies = assemblies.copies(project, self._found)
        self.may_be_packed = packable == "true" or any(map(project.text, _SIGNS_OF_PACKING))
        is_test = project.text("IsTestProject").lower() == "true" or not _TEST_FRAMEWORKS.isdisjoint(
            referenced
        )
        only_builds_others = "Microsoft.Build.Traversal" in project.sdk
        within = folders.relative(self.path, solution.path)
        is_doubtful = within != "." and looks_like_a_test(f"{within}/{stem}")
        self.auxiliary = (
            self.auxiliary
            or only_builds_others
            or ((is_test or is_doubtful) and not self._is_declared_package())
        )
        if self.tool and self.tool.tag_prefix is not None:
            self.traits = TRAITS._replace(first_tag_prefix=self.tool.tag_prefix)
            self.own_tag_prefix = self.tool.tag_prefix if self.tool.tag_prefix not in ("", "v") else None

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        return [*references.requirements(self._evaluation), *super().requirements]

    def shared_ranges(self) -> Iterable[SharedRange]:
        return central.shared_ranges(self.requirements)

    def other_values(self, release: NewRelease) -> Mapping[Place, tuple[str, str]]:
        if not self._is_written(release):
            return {}
        assemblies.refuse_prerelease_in_numbers(self._evaluation, self._found, release)
        moved = assemblies.moved(self._evaluation, self._found, release)
        values = {place: (text, reason) for place, text, reason in moved}
        for place in self._solution.locked_floors.get(self.source[:2], ()) if self.source else ():
            if any(same(place.text, version, NUGET) for version in (release.previous, release.last_version)):
                values[place] = (
                    nuget_order.parse(NUGET.spell(release.version)).normal,
                    "it is a sibling's version",
                )
        return values

    def notices(self, release: NewRelease) -> Sequence[str]:
        if not self._is_written(release):
            return []
        added = (
            f"{self.manifest}: the build puts {self._found.added} after the version, and semrel leaves that."
        )
        return [*assemblies.left(self._evaluation, self._found, release), *[added] * bool(self._found.added)]

    def version_fault(self, number: Number) -> str | None:
        if self.tool and self.tool.name == "MinVer" and len(number.release) != 3:
            return f"MinVer reads only tags with three numbers, so it will pass over {number.text}."
        return None

    def _is_written(self, release: NewRelease) -> bool:
        """False where the tags hold the version, and the project's own is left as it is."""
        return self.source is not None and same(self.source.version, release.previous, NUGET)

    def _is_declared_package(self) -> bool:
        """Whether a project that looks like a test, such as Acme.Testing, itself says that it is packed."""
        steps = (self._evaluation.definition(name) for name in ("PackageId", "IsPackable", "PackAsTool"))
        says_so = any(
            step and step.document.path == self.manifest and step.element.text.lower() != "false"
            for step in steps
        )
        return says_so and not self.private


def looks_like_a_test(path: str) -> bool:
    """Or like a sample or a tool. Names in .NET often run their words together, as UnitTests does."""
    return folders.is_doubtful(re.sub(r"(?<=[a-z])(?=(Test|Benchmark|Sample|Example|Demo)s?\b)", ".", path))


def _is_placeholder(place: Place) -> bool:
    """`0.0.0-dev` and `0.0.0.0` wait for the version that CI gives. Plain `0.0.0` may be a first one."""
    return bool(place.number and place.number.placeholder and place.version != "0.0.0")
