"""Go modules. Their versions are tags alone, and their requirements are minimums that any release meets."""

import re

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Package, Project

TAG_PREFIX = "{path}/v"


def read(files: Files, folder: str) -> Project:
    project = Project("go", folder)
    listed = re.findall(
        r"""(?m)^\s*(?:use\s+)?["`]?(\.[^\s"`]*)""", _text(files, folders.join(folder, "go.work"))
    )
    project.declares_members = bool(listed)
    for member in dict.fromkeys([folder, *(folders.join(folder, path) for path in listed)]):
        manifest = folders.join(member, "go.mod")
        if module := re.search(r"""(?m)^\s*module[\s(]+["`]?([^\s"`]+)""", _text(files, manifest)):
            private = "internal" in member.split("/")
            Package(project, module[1], member, manifest, None, private=private).from_tags = True
    return project


def major_fault(package: Package, major: int) -> str | None:
    """Why Go would ignore a tag of this major version, if it would."""
    suffix = re.search(r"/v([0-9]+)$|^gopkg\.in/.*\.v([0-9]+)$", package.name)
    allowed = (int(suffix[1] or suffix[2]),) if suffix else (0, 1)
    if major in allowed:
        return None
    stem = re.sub(r"/v[0-9]+$", "", package.name)
    wanted = f"{stem}/v{major}" if major > 1 else stem
    return (
        f"Go will not take a v{major} tag for module {package.name}. In {package.manifest}, name it {wanted}."
    )


def _text(files: Files, path: str) -> str:
    document = files.optional(path, "text")
    return document.text if document else ""
