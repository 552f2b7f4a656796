"""Maven's pom.xml, with its modules, parents and properties."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.jvm.schemes import MAVEN
from semrel.ecosystems.maven import inherited, references, release_values, stand_ins
from semrel.ecosystems.maven.reactor import Pom, Reactor
from semrel.ecosystems.maven.versions import Source, source_of
from semrel.ecosystems.model import Copy, DeclaredGroup, NewRelease, Package, Place, Project, Requirement
from semrel.ecosystems.sharing import SharedRange
from semrel.ecosystems.traits import Traits

TRAITS = Traits(
    "maven",
    tag_prefix="{name}-",
    first_tag_prefix="{name}-",
    one_tag=True,
    next_snapshot="last",
    scheme=MAVEN,
    range_scheme=MAVEN,
)


class MavenProject(Project):
    def __init__(self, folder: str) -> None:
        super().__init__(TRAITS, folder)
        self.names_at: dict[str | None, set[str]] = {}  # The modules that have each version.


class Module(Package):
    def __init__(self, project: MavenProject, pom: Pom, source: Source) -> None:
        name = pom.expanded(pom.artifact) or folders.base(pom.folder)
        private = pom.folder != project.path and pom.root.text_of("properties", "maven.deploy.skip") == "true"
        super().__init__(project, name, pom.folder, pom.document.path, source.place, private=private)
        if not pom.artifact:  # A tag must not depend on what the checkout's folder is called.
            self.traits = TRAITS._replace(first_tag_prefix="v")
        self.caveat = source.caveat
        self.pom = pom
        self.stand_in = source.stand_in
        self.stand_ins: dict[Pom, Place] = {}  # The root has those of the whole build.
        self.examples: list[Pom] = []  # Modules that share its version, and are no packages.
        self._equals = project.names_at.setdefault(self.version, set())
        self._equals.add(pom.name)

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        return list(references.requirements(self.pom))

    def shared_ranges(self) -> Iterable[SharedRange]:
        return inherited.shared_ranges(self.pom)

    @property
    def required_as(self) -> str:
        return self.pom.name

    def other_values(self, release: NewRelease) -> Mapping[Place, tuple[str, str]]:
        if self.stand_ins:
            return dict(stand_ins.values(self.stand_ins, release))
        poms = [self.pom, *self.examples] if self.source else []
        return dict(value for pom in poms for value in release_values.values(pom, release))

    def notices(self, release: NewRelease) -> Sequence[str]:
        first = self is self.project.packages[0]
        return [
            *(release_values.about_timestamp(self.pom, release) if first else ()),
            *(() if self.private else release_values.about_snapshots(self.pom, self._equals)),
        ]


def read(files: Files, folder: str) -> Project:
    project = MavenProject(folder)
    reactor = Reactor(files, project)
    modules = [Module(project, pom, source_of(pom)) for pom in reactor.modules]
    if not modules:
        return project
    project.declares_members = len(modules) > 1
    root = modules[0]
    # A pom that only lists modules needs some version, and nobody raises it.
    root.private = len(modules) > 1 and not any(
        root.pom in module.pom.lineage or module.version == root.version for module in modules[1:]
    )
    if root.stand_in:
        _join_stand_ins(project, modules, root.stand_in.text)
    owners = _owners(modules)
    sources = {module.pom: module.source for module in modules if module.source}
    for source, copy in references.copies(reactor, sources):
        owners[source].copies.append(copy)
    return project


def _join_stand_ins(project: Project, modules: Sequence[Module], text: str) -> None:
    """The modules that have the root's stand-in get one version, which the tags hold."""
    alike = {module: place for module in modules if (place := module.stand_in) and place.text == text}
    for module in alike:
        module.from_tags = True
    modules[0].stand_ins = {module.pom: place for module, place in alike.items()}
    project.groups.append(DeclaredGroup(modules[0].manifest, list(alike)))


def _owners(modules: Sequence[Module]) -> dict[Place, Module]:
    """The module that answers for each version. An example at the version of a real module goes with that."""
    owners: dict[Place, Module] = {}
    by_version: dict[str, Module] = {}
    for module in sorted(modules, key=lambda module: module.auxiliary):
        if module.source is None:
            continue
        real = by_version.setdefault(module.source.version, module)
        if module.auxiliary and module.source not in owners and not real.auxiliary:
            owners[module.source] = real
            real.copies.append(Copy(module.source))
        owner = owners.setdefault(module.source, module)
        if module.auxiliary and owner is not module:
            owner.examples.append(module.pom)
    return owners
