"""packages.lock.json, of which each project has its own."""

from collections.abc import Iterator

from semrel.ecosystems.dotnet.scheme import NUGET
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Lock, Package, Place, Requirement, place_at, table_at, text_at

NAME = "packages.lock.json"
COMMAND = "dotnet restore --force-evaluate"


class PackagesLock(Lock):
    """A locked restore ignores siblings' versions, so a stale one is no fault, and `versions` has none."""

    kind = "json"

    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        return []

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        if package.path != self.folder or requirement.reach != "registry" or requirement.marker:
            return []
        return [
            place
            for framework in table_at(self.document, "dependencies")
            for name in table_at(self.document, "dependencies", framework)
            if name.lower() == requirement.name
            and text_at(self.document, "dependencies", framework, name, "type") == "Direct"
            and (place := place_at(self.document, "dependencies", framework, name, "resolved"))
        ]


def sibling_floors(files: Files, path: str) -> Iterator[tuple[str, Place]]:
    """Where one project needs another as `[1.2.3, )`, with that one's name in lower case."""
    document = files.optional(path, "json")
    for framework in table_at(document, "dependencies"):
        entries = ("dependencies", framework)
        projects = [
            name
            for name in table_at(document, *entries)
            if text_at(document, *entries, name, "type") == "Project"
        ]
        siblings = {name.lower() for name in projects}
        for project in projects:
            for name, floor in table_at(document, *entries, project, "dependencies").items():
                if (
                    document
                    and name.lower() in siblings
                    and str(floor).startswith("[")
                    and str(floor).endswith(", )")
                ):
                    yield (
                        name.lower(),
                        Place(document, (*entries, project, "dependencies", name), NUGET, "[", ", )"),
                    )
