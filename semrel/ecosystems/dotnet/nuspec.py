"""A .nuspec file, which describes a package by itself or for a project."""

from typing import NamedTuple, cast

from semrel.ecosystems.dotnet.scheme import NUGET
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Place, Requirement
from semrel.formats.xml import XmlDocument


class Nuspec(NamedTuple):
    """`version` is None for a token such as `$version$`, which packing fills in."""

    path: str
    name: str
    version: Place | None
    requirements: list[Requirement]


def read_nuspec(files: Files, path: str) -> Nuspec | None:
    """Raises FileError."""
    document = cast("XmlDocument | None", files.document(path, "xml"))
    metadata = document and document.root.first("metadata")
    if not (document and metadata):
        return None
    name, version = metadata.text_of("id"), metadata.first("version")
    if not name or "$" in name:
        name = path.rpartition("/")[2].removesuffix(".nuspec")
    place = Place(document, version.text_key, NUGET) if version and version.text[:1].isdigit() else None
    requirements = [
        Requirement(
            alias.lower(),
            alias,
            Place(document, element.attribute_key("version")),
            "nuget",
            steps,
            marker=marker,
        )
        for steps, marker in ((("dependencies",), ""), (("dependencies", "group"), "?"))
        for element in metadata.all(*steps, "dependency")
        if (alias := element.attribute("id")) and element.attribute("version")
    ]
    return Nuspec(path, name, place if place and "$" not in place.text else None, requirements)
