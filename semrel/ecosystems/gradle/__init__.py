"""Gradle builds in Groovy and Kotlin, with gradle.properties and Android apps."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from semrel.ecosystems import build_numbers, folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.gradle import catalog_uses, dependencies
from semrel.ecosystems.gradle.build import Build, Module
from semrel.ecosystems.gradle.roles import assigned_sources, is_part_of_other_app
from semrel.ecosystems.gradle.versions import Source, in_flavors
from semrel.ecosystems.jvm.schemes import GRADLE
from semrel.ecosystems.model import Copy, NewRelease, Package, Place, Project, Requirement, place_at
from semrel.ecosystems.sharing import SharedRange
from semrel.ecosystems.traits import Traits

TRAITS = Traits("gradle", one_tag=True, next_snapshot="minor", scheme=GRADLE, range_scheme=GRADLE)


class GradleProject(Project):
    def __init__(self, build: Build) -> None:
        super().__init__(TRAITS, build.folder)
        self.build = build
        self.declares_members = bool(build.settings_path)

    @cached_property
    def shared_requirements(self) -> Sequence[Requirement]:
        """Those of the catalog, and of the projects that have no version and so are no packages."""
        homes = {package.path for package in self.packages}
        others = (module for folder, module in self.build.modules.items() if folder not in homes)
        return [
            *dependencies.catalog_ranges(self.build),
            *(r for one in others for r in dependencies.ranges(one)),
        ]


class GradlePackage(Package):
    def __init__(self, project: Project, module: Module, source: Source, *, private: bool) -> None:
        build = module.build
        name = build.name if module is build.root else folders.base(module.folder)
        manifest = (
            module.script_path or build.settings_path or folders.join(module.folder, "gradle.properties")
        )
        super().__init__(project, name, module.folder, manifest, source.place, private=private)
        # A root without a version of its own has the caveat of a module, and once is enough.
        self.caveat = (
            source.caveat
            if self is project.packages[0] or source.caveat != project.packages[0].caveat
            else ""
        )
        self.from_tags = not source.place and module is build.root
        self.module = module
        self.codes: set[Place] = set()

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        return list(dependencies.ranges(self.module))

    def shared_ranges(self) -> Iterable[SharedRange]:
        return catalog_uses.shared_ranges(self.module)

    @cached_property
    def required_as(self) -> str:
        return f"{dependencies.group_of(self.module)}:{self.name}"

    def other_values(self, release: NewRelease) -> Mapping[Place, tuple[str, str]]:
        codes = (code for code in self.codes if not build_numbers.is_pinned(code, release))
        values = (
            (code, build_numbers.next_code(code, self.source, release)) for code in codes if self.source
        )
        return {code: value for code, value in values if value}

    def notices(self, release: NewRelease) -> Sequence[str]:
        return [
            f"The versionCode in {code.path}:{code.line} was {code.version} at past releases, so it stays."
            for code in self.codes
            if build_numbers.is_pinned(code, release)
        ]


def read(files: Files, folder: str) -> Project:
    build = Build(files, folder)
    project = GradleProject(build)
    sources = assigned_sources(build, project)
    private = is_part_of_other_app(build)
    owners: dict[Place, GradlePackage] = {}
    with project.reading(folder):
        for module, source in sources.items():
            package = GradlePackage(project, module, source, private=private)
            if source.place:
                owner = owners.setdefault(source.place, package)
                if source.code and build_numbers.is_code(source.code):
                    owner.codes.update([source.code, *in_flavors(module, "versionCode", source.code)])
                owner.copies += _copies(module, source.place)
        _follow_siblings(build, project.packages, owners)
    return project


def _copies(module: Module, source: Place) -> list[Copy]:
    """What a script overrules may still be kept equal, and so may the versionName of a flavor."""
    places = [place_at(module.properties, name, scheme=GRADLE) for name in ("version", "VERSION_NAME")]
    places += [
        place._replace(scheme=GRADLE).keeping_v() for place in in_flavors(module, "versionName", source)
    ]
    return [Copy(place, "while-equal") for place in places if place and place[:2] != source[:2]]


def _follow_siblings(build: Build, packages: Sequence[Package], owners: Mapping[Place, Package]) -> None:
    """A dependency on a project of the same build, written out with the version that it has now."""
    for source, owner in owners.items():
        hint = re.escape(f":{source.version}").encode()
        written = [one for module in build.modules.values() for one in dependencies.written_out(module, hint)]
        names = {package.required_as for package in packages if written and package.source == source}
        owner.copies += [
            Copy(place)
            for name, section, place in written
            if name in names and place.text == source.version and dependencies.is_usual(section)
        ]
