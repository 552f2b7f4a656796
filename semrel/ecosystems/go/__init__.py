"""Go modules. Their versions are tags alone, and their requirements are minimums that any release meets."""

import re
from collections.abc import Mapping, Sequence

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.go import requires
from semrel.ecosystems.model import NewRelease, Package, Place, Project, table_at
from semrel.ecosystems.schemes import SEMVER, Number
from semrel.ecosystems.traits import Traits

TRAITS = Traits("go", "{path}/v", fetches_by_tag=True, nests_freely=True)


class Module(Package):
    def __init__(self, project: Project, files: Files, name: str, folder: str) -> None:
        manifest = folders.join(folder, "go.mod")
        super().__init__(project, name, folder, manifest, None, private="internal" in folder.split("/"))
        self.from_tags = True
        self._files = files

    @property
    def tag_folder(self) -> str:
        return re.sub(r"(^|/)v[0-9]+$", "", self.path)

    @property
    def tag_major(self) -> int | None:
        folder = re.fullmatch(r"v([2-9]|[1-9][0-9]+)", folders.base(self.path))
        return int(folder[1]) if folder and self.name.endswith(f"/{folder[0]}") else None

    def version_fault(self, number: Number) -> str | None:
        major = number.release[0]
        suffix = re.search(r"/v([0-9]+)$|^gopkg\.in/.*\.v([0-9]+)$", self.name)
        if major in ((int(suffix[1] or suffix[2]),) if suffix else (0, 1)):
            return None
        stem = re.sub(r"/v[0-9]+$", "", self.name)
        wanted = f"{stem}/v{major}" if major > 1 else stem
        return (
            f"Go will not take a v{major} tag for module {self.name}. In {self.manifest}, name it {wanted}."
        )

    def other_values(self, release: NewRelease) -> Mapping[Place, tuple[str, str]]:
        return {
            place: (release.version, reason)
            for line, reason in self._following(release).items()
            for place in line.places
        }

    def notices(self, release: NewRelease) -> Sequence[str]:
        return [notice for line in self._following(release) for notice in line.notices(self._files)]

    def _following(self, release: NewRelease) -> dict[requires.Line, str]:
        """A go.mod that required a version which Go will not take would not load."""
        number = SEMVER.read(release.version)
        if number is None or "+" in release.version or self.version_fault(number):
            return {}
        return requires.following(self._files, self.name, release)


def read(files: Files, folder: str) -> Project:
    project = Project(TRAITS, folder)
    used: dict[str, object] = {}
    with project.reading(folder):
        used = table_at(files.document(folders.join(folder, "go.work"), "gomod"), "use")
    project.declares_members = bool(used)
    for member in dict.fromkeys([folder, *(folders.join(folder, path) for path in used)]):
        with project.reading(member):
            if name := requires.module_name(files.document(folders.join(member, "go.mod"), "gomod")):
                Module(project, files, name, member)
    return project
