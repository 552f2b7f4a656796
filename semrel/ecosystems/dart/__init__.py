"""pubspec.yaml of Dart and Flutter, with pub's workspaces and those of Melos."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial

from semrel.ecosystems import folders
from semrel.ecosystems.dart import lock
from semrel.ecosystems.dart.schemes import APP, LIBRARY
from semrel.ecosystems.files import Files
from semrel.ecosystems.found_locks import SearchingProject
from semrel.ecosystems.model import (
    Copy,
    NewRelease,
    Package,
    Place,
    Project,
    Requirement,
    list_at,
    place_at,
    table_at,
    text_at,
)
from semrel.ecosystems.traits import Traits
from semrel.formats import Document
from semrel.formats.pubspec import BUILD, NAME

TRAITS = Traits(
    "dart",
    scheme=LIBRARY,
    range_scheme=LIBRARY,
    reads_unclean=lambda text, version: False,
    installed_by=("pubspec.yaml",),
)
_APP_TRAITS = TRAITS._replace(scheme=APP, releases_builds=True, installed_by=())


class Library(Package):
    def __init__(self, project: Project, folder: str, document: Document) -> None:
        source = place_at(document, "version", scheme=LIBRARY)
        name = text_at(document, "name") or folders.base(folder)
        private = source is None or document.get("publish_to") == "none"
        super().__init__(project, name, folder, document.path, source, private=private)
        self._document = document

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        sections = ("dependencies", "dev_dependencies")
        return [
            one
            for section in sections
            for name in table_at(self._document, section)
            for one in self._requirement(section, name)
        ]

    def _requirement(self, section: str, name: str) -> Iterator[Requirement]:
        document, table = self._document, table_at(self._document, section, name)
        key = (section, name, "version") if table else (section, name)
        if not text_at(document, *key):
            return
        requirement = Requirement(name, name, Place(document, key), "pub", (section,))
        if section == "dev_dependencies":
            requirement = requirement._replace(kind="dev")
        if isinstance(path := table.get("path"), str):
            yield requirement._replace(reach="local", folder=folders.join(self.path, path))
        elif "git" in table or "sdk" in table:
            yield requirement._replace(reach="registry")
        else:
            yield requirement._replace(reach="local") if self._shares_resolution(name) else requirement

    def _shares_resolution(self, name: str) -> bool:
        """In a workspace of pub's a member is always taken, and must meet the range."""
        members = (one for one in self.project.packages if isinstance(one, Library) and one._is_in_workspace)
        return (
            self._is_in_workspace
            and name not in self.project.overridden
            and any(one.name == name for one in members)
        )

    @cached_property
    def _is_in_workspace(self) -> bool:
        return self._document.get("resolution") == "workspace" or bool(list_at(self._document, "workspace"))


class App(Library):
    """In `1.2.3+41`, the version is 1.2.3. The rest is a build number, which app stores need to rise."""

    def __init__(self, project: Project, folder: str, document: Document) -> None:
        super().__init__(project, folder, document)
        self.traits = _APP_TRAITS
        self.source = self._name = Place(document, ("version", NAME), APP)
        self._build = Place(document, ("version", BUILD))

    def other_values(self, release: NewRelease) -> Mapping[Place, tuple[str, str]]:
        from semrel.ecosystems import build_numbers

        if "+" in release.version or build_numbers.is_pinned(self._build, release):
            return {}
        value = build_numbers.next_code(self._build, self._name, release, called="build number")
        return dict.fromkeys([self._build, *lock.build_numbers(self)], value) if value else {}

    def notices(self, release: NewRelease) -> Sequence[str]:
        if "+" in release.version or self.other_values(release):
            return ()
        return [f"{self.manifest} keeps the build number {self._build.text}, as it did at the last releases."]

    def tag_suffix(self, last_tagged: str, release: NewRelease) -> str:
        if "+" not in last_tagged or "+" in release.version:
            return ""
        return "+" + self.other_values(release).get(self._build, (self._build.text,))[0]


def read(files: Files, folder: str) -> Project:
    project = SearchingProject(TRAITS, folder, partial(lock.search, files))
    homes = [folder]
    for home in homes:
        with project.reading(home):
            if document := files.table(folders.join(home, "pubspec.yaml"), "pubspec"):
                members = _members(files, home, document)
                homes += [member for member in members if member not in homes]
                project.declares_members |= bool(members)
                overrides = files.optional(folders.join(home, "pubspec_overrides.yaml"), "yaml")
                for one in (document, overrides):
                    project.overridden.update(table_at(one, "dependency_overrides"))
                _add_package(files, project, home, document)
    project.members_may_conflict = not list_at(
        files.optional(folders.join(folder, "pubspec.yaml"), "pubspec"), "workspace"
    )
    return project


def _members(files: Files, folder: str, document: Document) -> list[str]:
    melos = files.optional(folders.join(folder, "melos.yaml"), "yaml")
    globs = list_at(document, "workspace") or [
        *list_at(melos, "packages"),
        *(f"!{glob}" for glob in list_at(melos, "ignore")),
    ]
    return folders.matching(files.folders_with("pubspec.yaml"), folder, globs)


def _add_package(files: Files, project: Project, folder: str, document: Document) -> None:
    runs = document.get("publish_to") == "none" or folders.join(folder, "lib/main.dart") in files.paths
    build = text_at(document, "version", BUILD)
    counted = build.isdecimal() and len(build) < 16
    package = (App if runs and counted else Library)(project, folder, document)
    if (
        package.private
        and folder != project.path
        and folders.is_doubtful(folders.relative(folder, project.path))
    ):
        package.auxiliary = True
    # What the package build_version generates.
    generated = folders.join(folder, "lib/src/version.dart")
    if isinstance(package, App) or generated not in files.paths:
        return
    if (found := files.document(generated, "text", "packageVersion = '{version}'")) and len(found.data) == 1:
        package.copies.append(Copy(Place(found, (0,), LIBRARY)))
