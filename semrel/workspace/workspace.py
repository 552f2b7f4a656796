"""The Workspace: all that the rules and the planner know about a repository."""

from collections.abc import Collection, Iterator
from functools import cached_property

from semrel import progress
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Package, Place, Project, Requirement
from semrel.errors import FileError
from semrel.git.repository import Repository
from semrel.settings.reading import Settings, load_settings
from semrel.workspace.evidence import Evidence
from semrel.workspace.inference import infer
from semrel.workspace.packages.discovery import discover
from semrel.workspace.packages.naming import named
from semrel.workspace.past import Past
from semrel.workspace.tags.index import TagIndex, TagNames


class Workspace:
    """`files` as they stand on `commit`, by default HEAD.

    `without_tags` are left out of the evidence, so that they can be judged. With `apart`, packages that have
    never been released are not grouped for their equal versions alone. Unless `strict`, what a partial clone
    lacks is passed over, and listed in `not_fetched`.
    """

    def __init__(
        self,
        repository: Repository,
        files: Files,
        *,
        commit: str | None = None,
        without_tags: Collection[str] = (),
        apart: bool = False,
        strict: bool = True,
        settings: Settings | None = None,
    ) -> None:
        self.repository = repository
        self.files = files
        self.commit = commit or repository.head
        progress.step("Reading manifests")
        self.settings = settings or load_settings(files)
        own_name = repository.root.name
        self.refs = [ref for ref in repository.tags(self.commit) if ref.name not in without_tags]
        self.projects, passed_over = discover(
            files, self.settings, own_name, TagNames(self.refs, self.settings)
        )
        self.faults: list[FileError] = [fault for project in self.projects for fault in project.faults]
        self.past = Past(repository, files, self.commit, strict=strict)

        progress.step("Reading tags")
        found = [
            package for project in self.projects for package in project.packages if not package.auxiliary
        ]
        listed = self.settings.independent if isinstance(self.settings.independent, tuple) else ()
        for name in () if self.faults else (*self.settings.package, *listed):
            named(name, found, self.settings.path)
        self.tag_index = TagIndex(self.refs, found, self.settings, own_name)
        settings = self.settings._replace(groups=(), extra_files=()) if self.faults else self.settings
        evidence = Evidence(files, settings, self.projects, self.tag_index, self.past, own_name, apart)
        self.units, decisions = infer(evidence)
        if strict and files.not_fetched:
            raise next(iter(files.not_fetched.values()))
        self.decisions = [*passed_over, *decisions]
        self.unit_of = {package: unit for unit in self.units for package in unit.packages}
        self.packages = sorted(self.unit_of, key=lambda package: (package.path != ".", package.path))

    @property
    def not_fetched(self) -> list[str]:
        return [*self.files.not_fetched, *(f"the past of {path}" for path in self.past.not_fetched)]

    def source_of(self, package: Package) -> Place | None:
        unit = self.unit_of.get(package)
        return unit.source_of(package) if unit else package.source

    def requirements(
        self, *, auxiliary: bool = False
    ) -> Iterator[tuple[Project, Package | None, Requirement]]:
        """Every requirement with its package. A range that members share comes once more, with none."""
        for project in self.projects:
            packages = [package for package in project.packages if auxiliary or not package.auxiliary]
            for package in packages:
                yield from ((project, package, requirement) for requirement in package.requirements)
            if packages or project.path == ".":
                yield from ((project, None, requirement) for requirement in project.shared_requirements)

    def sibling(self, project: Project, requirement: Requirement) -> Package | None:
        """The package of this repository that a requirement names, if it may be met by one."""
        if requirement.reach == "registry":
            return None
        if requirement.folder is not None:
            return self._by_folder.get((project.traits.name, requirement.folder))
        namesakes = self._by_name.get((project.traits.name, requirement.name), ())
        near = [package for package in namesakes if package.project is project]
        far = [package for package in namesakes if not package.private and not package.auxiliary]
        return near[0] if near else far[0] if len(far) == 1 else None

    def installs_published(self, project: Project, requirement: Requirement) -> bool:
        """Whether a lockfile shows that the registry's copy is installed in a sibling's place."""
        locks = [lock for lock in project.locks if not lock.fault]
        return any(lock.pins(*user) for lock in locks for user in self.users(requirement.place))

    def users(self, place: Place) -> list[tuple[Package, Requirement]]:
        """The packages that a range applies to: one, unless members share it."""
        return self._users.get(place, [])

    @cached_property
    def _users(self) -> dict[Place, list[tuple[Package, Requirement]]]:
        found: dict[Place, list[tuple[Package, Requirement]]] = {}
        for _, package, requirement in self.requirements(auxiliary=True):
            if package:
                found.setdefault(requirement.place, []).append((package, requirement))
        return found

    @cached_property
    def _by_folder(self) -> dict[tuple[str, str], Package]:
        return {(package.traits.name, package.path): package for p in self.projects for package in p.packages}

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], list[Package]]:
        found: dict[tuple[str, str], list[Package]] = {}
        # A folder may have several packages, such as two gems, and two projects may list one package.
        distinct = {(p.traits.name, p.path, p.name): p for one in self.projects for p in one.packages}
        for package in distinct.values():
            found.setdefault((package.traits.name, package.required_as), []).append(package)
        return found
