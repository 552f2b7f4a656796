"""The files of one Gradle build: each project's script and properties, and the scripts that they share."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Place
from semrel.formats import Document, Key
from semrel.formats.gradle import GradleDocument
from semrel.formats.properties import PropertiesDocument

_SCRIPTS = ("build.gradle", "build.gradle.kts")
_SETTINGS = ("settings.gradle", "settings.gradle.kts")
_BUILD_LOGIC = re.compile(r"(?i)(^|/)(buildSrc|build[-_]?(logic|support|conventions|plugins))(/|$)")


class Expression(NamedTuple):
    script: GradleDocument
    key: Key

    @property
    def shape(self) -> str:
        return str(self.script.get(*self.key, "shape"))

    @property
    def literals(self) -> list[Place]:
        count = len(self.script.get(*self.key, "literals"))
        return [Place(self.script, (*self.key, "literals", n)) for n in range(count)]

    @property
    def where(self) -> str:
        return f"{self.script.path}:{self.script.line(self.key)}"


def expressions(script: GradleDocument, table: str, pattern: str) -> list[Expression]:
    """What the script gives to the names that match."""
    names, matches = script.data[table], re.compile(pattern).fullmatch
    return [
        Expression(script, (table, name, n))
        for name in filter(matches, names)
        for n in range(len(names[name]))
    ]


class Module:
    """One of a build's projects."""

    def __init__(self, build: "Build", folder: str) -> None:
        self.build = build
        self.folder = folder
        self.script_path = build.first_of(folder, _SCRIPTS)

    @cached_property
    def properties(self) -> PropertiesDocument | None:
        document = self.build.files.document(folders.join(self.folder, "gradle.properties"), "properties")
        return document if isinstance(document, PropertiesDocument) else None

    @cached_property
    def scripts(self) -> list[GradleDocument]:
        """Its own, then those that it takes in with `apply from`."""
        found = list(self.build.script(self.script_path))
        for script in found:
            applied = expressions(script, "settings", r"((all|sub)projects\.|buildscript\.)?apply")
            names = (place.text for one in applied if "from" in one.shape for place in one.literals)
            paths = (path for name in names for path in self.paths_of(name)[:1])
            found += [other for path in paths for other in self.build.script(path) if other not in found]
        return found

    @cached_property
    def lineage(self) -> list["Module"]:
        """Itself, then the projects above it."""
        modules = self.build.modules
        return [modules[folder] for folder in folders.upwards(self.folder) if folder in modules]

    def paths_of(self, name: str) -> list[str]:
        """The tracked files that a path in a script may mean, as in `$rootDir/gradle/publish.gradle`."""
        homes = [self.build.folder] if "root" in name.partition("/")[0] else [self.folder, self.build.folder]
        paths = (folders.join(home, re.sub(r"^\$[^/]*/|^/", "", name)) for home in homes)
        return [path for path in paths if path in self.build.files.paths]


class Build:
    """Its projects are the folders with a script, since settings may compute the list."""

    def __init__(self, files: Files, folder: str) -> None:
        self.files = files
        self.folder = folder
        self.settings_path = self.first_of(folder, _SETTINGS)
        self.root = Module(self, folder)
        self.modules = {folder: self.root}
        if self.settings_path:
            other_builds = set(files.folders_with(*_SETTINGS))
            for below in files.folders_with(*_SCRIPTS):
                home = next((above for above in folders.upwards(below) if above in other_builds), None)
                if home == folder and below != folder and not _BUILD_LOGIC.search(below):
                    self.modules[below] = Module(self, below)

    @cached_property
    def name(self) -> str:
        settings = self.script(self.settings_path)
        named = (one for script in settings for one in expressions(script, "settings", r"rootProject\.name"))
        names = [one.literals[0].text for one in named if one.shape == "§0"]
        return names[-1] if names and "$" not in names[-1] else folders.base(self.folder)

    @cached_property
    def logic_paths(self) -> list[str]:
        """The sources of the build's own plugins."""
        start = "" if self.folder == "." else f"{self.folder}/"
        sources = (path for path in self.files.paths if path.endswith((".gradle", ".gradle.kts", ".kt")))
        return sorted(
            path
            for path in sources
            if path.startswith(start) and "/src/main/" in path and _BUILD_LOGIC.search(path)
        )

    def logic_with(self, pattern: bytes) -> Iterator[GradleDocument]:
        """These are no manifests, so a fault in one is not semrel's to report."""
        for path in self.logic_paths:
            if self.mentions(path, pattern) and isinstance(
                script := self.files.optional(path, "gradle"), GradleDocument
            ):
                yield script

    @cached_property
    def catalog(self) -> Document | None:
        return self.files.optional(folders.join(self.folder, "gradle/libs.versions.toml"), "toml")

    def mentions(self, path: str, pattern: bytes) -> bool:
        """Whether a file is worth parsing. Without its NULs, UTF-16 reads as ASCII."""
        raw = self.files.read(self.files.resolve(path)) if path else None
        return bool(raw and re.search(pattern, raw.replace(b"\0", b"")))

    def script(self, path: str) -> Iterator[GradleDocument]:
        if path.endswith((".gradle", ".kts")) and isinstance(
            document := self.files.document(path, "gradle"), GradleDocument
        ):
            yield document

    def first_of(self, folder: str, names: tuple[str, ...]) -> str:
        return next((path for name in names if self.files.exists(path := folders.join(folder, name))), "")
