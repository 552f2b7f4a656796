"""The versions of packages that a project takes from a file which it imports."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from semrel.ecosystems.model import Requirement
from semrel.ecosystems.sharing import SharedRange
from semrel.formats import Document
from semrel.formats.xml import XmlDocument


def shared_ranges(requirements: Iterable[Requirement]) -> Iterator[SharedRange]:
    return (SharedRange(one.alias, one.place.document, partial(_versions, one.name)) for one in requirements)


def _versions(name: str, document: Document) -> object:
    """By name, since items come and go. A GlobalPackageReference is a build tool, and is not shipped."""
    if not isinstance(document, XmlDocument):
        return None
    root = document.root
    versions = [
        item.attribute("Version") or item.text_of("Version")
        for kind in ("PackageVersion", "PackageReference")
        for item in root.all("ItemGroup", kind)
        if (item.attribute("Include") or "").lower() == name
    ]
    properties = re.findall(r"\$\((\w+)\)", " ".join(versions))
    return versions, [found.text for one in properties for found in root.all("PropertyGroup", one)]
