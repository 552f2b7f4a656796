"""Helm's Chart.yaml."""

from collections.abc import Sequence
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import (
    Copy,
    Lock,
    Package,
    Place,
    Project,
    Requirement,
    list_at,
    place_at,
    text_at,
)
from semrel.ecosystems.schemes import LENIENT
from semrel.ecosystems.traits import Traits
from semrel.errors import FileError
from semrel.formats import Document

TRAITS = Traits(
    "helm",
    "{name}-",
    reads_unclean=lambda text, version: False,
    wraps_other_software=True,
    installed_by=("Chart.yaml", "requirements.lock"),
)


class Chart(Package):
    """`listing` is requirements.yaml, where a chart with `apiVersion: v1` has its dependencies."""

    def __init__(self, project: Project, folder: str, document: Document, listing: Document | None) -> None:
        source = place_at(document, "version", scheme=LENIENT)
        if source is None or not source.text.strip():
            cause = "has no version, and Helm does not load a chart without one"
            raise FileError(
                document.path, cause, "Add a line such as `version: 0.1.0`.", document.line(("version",))
            )
        name = text_at(document, "name") or folders.base(folder)
        super().__init__(project, name, folder, document.path, source.keeping_v())
        if application := place_at(document, "appVersion", scheme=LENIENT):
            self.copies.append(Copy(application.keeping_v(), "while-equal"))
        self._document = listing or document

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        found = []
        for position in range(len(list_at(self._document, "dependencies"))):
            name, alias, version, repository = (
                text_at(self._document, "dependencies", position, field)
                for field in ("name", "alias", "version", "repository")
            )
            if not (name and version):
                continue
            place = Place(self._document, ("dependencies", position, "version"))
            requirement = Requirement(name, alias or name, place, "helm", ("dependencies",), reach="registry")
            if repository.startswith("file://") or not repository:
                folder = folders.join(self.path, repository.removeprefix("file://") or f"charts/{name}")
                requirement = requirement._replace(reach="local", folder=folder)
            found.append(requirement)
        return found


class ChartLock(Lock):
    """It holds a digest of the ranges and the versions, which only Helm can renew."""

    kind = "yaml"

    def versions(self, package: Package) -> list[Place] | None:
        return None if self._entries(package.name, local=True) else []

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        return self._entries(requirement.name, local=False)

    def _entries(self, name: str, *, local: bool) -> list[Place]:
        keys = [("dependencies", position) for position in range(len(list_at(self.document, "dependencies")))]
        return [
            place
            for key in keys
            if self.document.get(*key, "name") == name
            and (text_at(self.document, *key, "repository")[:7] in ("", "file://")) == local
            and (place := place_at(self.document, *key, "version"))
        ]


def read(files: Files, folder: str) -> Project:
    project = Project(TRAITS, folder)
    with project.reading(folder):
        if document := files.table(folders.join(folder, "Chart.yaml"), "yaml"):
            Chart(
                project, folder, document, files.document(folders.join(folder, "requirements.yaml"), "yaml")
            )
    for name in ("Chart.lock", "requirements.lock"):
        project.add_lock(ChartLock, files, name, "helm dependency update")
    return project
