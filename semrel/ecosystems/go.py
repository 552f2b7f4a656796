"""Go modules. Their versions are tags alone, and their requirements are minimums that any release meets."""

import re

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Package, Project
from semrel.ecosystems.schemes import Number
from semrel.ecosystems.traits import Traits

TRAITS = Traits("go", "{path}/v", fetches_by_tag=True, nests_freely=True)


class Module(Package):
    def __init__(self, project: Project, name: str, folder: str, manifest: str) -> None:
        super().__init__(project, name, folder, manifest, None, private="internal" in folder.split("/"))
        self.from_tags = True

    @property
    def tag_folder(self) -> str:
        return re.sub(r"(^|/)v[0-9]+$", "", self.path)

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


def read(files: Files, folder: str) -> Project:
    project = Project(TRAITS, folder)
    listed = re.findall(
        r"""(?m)^\s*(?:use\s+)?["`]?(\.[^\s"`]*)""", _text(files, folders.join(folder, "go.work"))
    )
    project.declares_members = bool(listed)
    for member in dict.fromkeys([folder, *(folders.join(folder, path) for path in listed)]):
        manifest = folders.join(member, "go.mod")
        if module := re.search(r"""(?m)^\s*module[\s(]+["`]?([^\s"`]+)""", _text(files, manifest)):
            Module(project, module[1], member, manifest)
    return project


def _text(files: Files, path: str) -> str:
    document = files.optional(path, "text")
    return document.text if document else ""
