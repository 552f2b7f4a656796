"""The modules that one Maven build takes in, with their parents and properties."""

from collections.abc import Iterator
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Project
from semrel.errors import FileError
from semrel.formats.pom import PomDocument
from semrel.formats.templates import VARIABLE, TemplateDocument

_LISTS = (("modules", "module"), ("subprojects", "subproject"))
_MOST_STEPS = 20
_LONGEST = 1024


class Pom:
    """`always_built` is false for a module that only a profile lists."""

    def __init__(self, reactor: "Reactor", path: str, document: PomDocument) -> None:
        self.reactor = reactor
        self.folder = folders.parent(path)
        self.document = document
        self.root = document.root
        self.always_built = False
        self.artifact = self.root.text_of("artifactId")
        self.group = self.root.text_of("groupId") or self.root.text_of("parent", "groupId")

    @cached_property
    def parent(self) -> "Pom | None":
        """None also for a parent from outside the repository."""
        named = self.root.first("parent")
        if named is None:
            return None
        wanted = (named.text_of("groupId"), named.text_of("artifactId"))
        path = named.first("relativePath")
        nearby = self.reactor.nearby(self.folder, path.text if path else "..")
        # Maven 4 lets a module leave out the name of a parent that is at its relative path.
        if nearby and wanted in ((nearby.group, nearby.artifact), ("", "")):
            return nearby
        return self.reactor.by_name.get(wanted)

    @cached_property
    def lineage(self) -> list["Pom"]:
        """Itself, then its parents."""
        found = [self]
        while (parent := found[-1].parent) and parent not in found:
            found.append(parent)
        return found

    @cached_property
    def name(self) -> str:
        """As dependencies name it: `group:artifact`."""
        group = next((pom.group for pom in self.lineage if pom.group), "")
        return self.expanded(f"{group}:{self.artifact}")

    def defining(self, name: str) -> TemplateDocument | None:
        """The file that gives a property its value. The command line wins, and then the nearest module."""
        documents = [*self.reactor.options, *(pom.document for pom in self.lineage)]
        return next((document for document in documents if document.variable(name)), None)

    def expanded(self, text: str) -> str:
        """With the properties that are known filled in."""
        for _ in range(_MOST_STEPS):
            if "${" not in text or len(text) > _LONGEST:
                break
            text = VARIABLE.sub(lambda variable: self._value(variable[1])[:_LONGEST], text)
        return text

    def _value(self, name: str) -> str:
        own = name.removeprefix("project.").removeprefix("pom.")
        if own in ("groupId", "artifactId"):
            return self.group if own == "groupId" else self.artifact
        if own in ("parent.groupId", "parent.artifactId"):
            return self.root.text_of(*own.split("."))
        document = self.defining(name)
        key = document.variable(name) if document else None
        return str(document.get(*key)) if document and key else f"${{{name}}}"


class Reactor:
    """`modules` start with the one in the project's own folder."""

    def __init__(self, files: Files, project: Project) -> None:
        self.files = files
        self.modules: list[Pom] = []
        self.options: list[TemplateDocument] = []
        self._poms: dict[str, Pom] = {}
        with project.reading(project.path):
            self.options = list(_options(files, project.path))[:1]
        self._read_modules(project)
        self.by_name = {(pom.group, pom.artifact): pom for pom in reversed(self.modules)}

    def pom(self, path: str) -> Pom | None:
        if path not in self._poms:
            document = self.files.document(path, "pom")
            if not isinstance(document, PomDocument):
                return None
            if document.root.name != "project":
                cause = f"has <{document.root.name}> where Maven expects <project>"
                raise FileError(document.path, cause, "Restore it, or correct it.")
            self._poms[path] = Pom(self, path, document)
        return self._poms[path]

    def nearby(self, folder: str, path: str) -> Pom | None:
        """A pom that may be no module, so that a fault in it is not this project's."""
        try:
            return self.pom(self._path(folder, path)) if path else None
        except FileError as error:
            self.files.skipped[error.path] = error
            return None

    def _read_modules(self, project: Project) -> None:
        always, optional = [self._path(project.path, ".")], list[str]()
        seen = set()
        for queue in (always, optional):
            for path in queue:
                if path in seen:
                    continue
                seen.add(path)
                with project.reading(folders.parent(path)):
                    if pom := self.pom(path):
                        pom.always_built = queue is always
                        self.modules.append(pom)
                        queue += self._listed(pom)
                        optional += self._listed(pom, "profiles", "profile")

    def _listed(self, pom: Pom, *within: str) -> list[str]:
        names = (element.text for path in _LISTS for element in pom.root.all(*within, *path))
        return [self._path(pom.folder, name) for name in names]

    def _path(self, folder: str, name: str) -> str:
        """A module or a parent is named by its folder or by its file."""
        path = folders.join(folder, name)
        return path if path in self.files.paths else folders.join(path, "pom.xml")


def _options(files: Files, folder: str) -> Iterator[TemplateDocument]:
    for above in folders.upwards(folder):
        document = files.document(folders.join(above, ".mvn/maven.config"), "options")
        if isinstance(document, TemplateDocument):
            yield document
