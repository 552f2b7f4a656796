"""mix.exs and mix.lock, and umbrella projects."""

import re
from collections.abc import Sequence
from functools import cached_property

from semrel.ecosystems import folders, linked_versions
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Lock, Package, Place, Project, Requirement, list_at, text_at
from semrel.ecosystems.traits import Traits
from semrel.formats import Document
from semrel.formats.static_values import Link

TRAITS = Traits("elixir", reads_unclean=lambda text, version: False, installed_by=("mix.exs",))


class Application(Package):
    def __init__(self, project: Project, files: Files, folder: str, document: Document) -> None:
        version = document.get("version")
        source = Place(document, ("version",)) if isinstance(version, str) else None
        if isinstance(version, Link) and not version.prefix:
            source = linked_versions.in_file(files, version)
        name = text_at(document, "app") or folders.base(folder)
        # Hex takes only a project that has `package`, and an umbrella's apps are released by their root.
        super().__init__(project, name, folder, document.path, source, private=not document.get("published"))
        if version is not None and source is None:
            linked_versions.take_from_tags(self)
        self._document = document
        self._listed = list_at(document, "dependencies")
        project.overridden.update(one["name"] for one in self._listed if one["override"])

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        found, names = [], [one["name"] for one in self._listed]
        for position, one in enumerate(self._listed):
            name, place = one["name"], Place(self._document, ("dependencies", position, "range"))
            requirement = Requirement(name, name, place, "hex", ("deps",), "dev" if one["dev"] else "runtime")
            folder = folders.join(self.path, "..", name) if one["in_umbrella"] else one["path"]
            if folder or one["elsewhere"]:
                requirement = requirement._replace(reach="local" if folder else "registry", folder=folder)
            if isinstance(one["range"], str):
                found.append(requirement._replace(marker="?" if names.count(name) > 1 else ""))
        return found


class MixLock(Lock):
    """It has no local package, only the versions from Hex."""

    def update_command(self, name: str) -> str:
        return f"mix deps.update {name}"

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        pin = self._pins.get(requirement.name) if requirement.reach == "either" else None
        return [pin] if pin else []

    @cached_property
    def _pins(self) -> dict[str, Place]:
        document, pins = self.files.any_document(self.path, "lines"), {}
        for number, line in enumerate(document.data if document else ()):
            if document and (found := re.match(r'[%{\s]*"(\w+)": \{:hex, :\w+, "([^"]+)"', line)):
                pins[found[1]] = Place(
                    document, (number,), before=line[: found.start(2)], after=line[found.end(2) :]
                )
        return pins


def read(files: Files, folder: str) -> Project:
    project = Project(TRAITS, folder)
    with project.reading(folder):
        root = files.document(folders.join(folder, "mix.exs"), "elixir")
        apps = text_at(root, "apps_path")
        project.declares_members = bool(apps)
        for home in [
            folder,
            *sorted(files.subfolders_with("mix.exs", [folders.join(folder, apps)] if apps else [])),
        ]:
            with project.reading(home):
                if (document := files.document(folders.join(home, "mix.exs"), "elixir")) and document.data:
                    Application(project, files, home, document)
    project.add_lock(MixLock, files, "mix.lock", "mix deps.get")
    return project
