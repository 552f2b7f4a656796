"""pubspec.lock, which has the version of each package that is taken by its path."""

from semrel.ecosystems import folders
from semrel.ecosystems.dart.schemes import APP, LIBRARY
from semrel.ecosystems.files import Files
from semrel.ecosystems.found_locks import text_of
from semrel.ecosystems.model import Lock, Package, Place, Project, Requirement, place_at, text_at
from semrel.formats.pubspec import BUILD, NAME

_NAME = "pubspec.lock"


class PubLock(Lock):
    kind = "pubspec"

    def __init__(self, files: Files, folder: str, *, maintained: bool) -> None:
        """One that is not `maintained`, such as a demo's, is updated only if it is up to date now."""
        super().__init__(files, folders.join(folder, _NAME), "dart pub get")
        self._maintained = maintained

    def versions(self, package: Package) -> list[Place] | None:
        place = self._version(package.name, "path")
        path = text_at(self.document, "packages", package.name, "description", "path")
        if not (place and package.source) or folders.join(self.folder, path) != package.path:
            return []
        if not self._maintained and place.text != package.source.document.get("version"):
            return []
        if package.source.scheme is LIBRARY:
            return [place]
        same_build = self.document.get(*place.key, BUILD) == package.source.document.get("version", BUILD)
        return [Place(self.document, (*place.key, NAME), APP)] if same_build else None

    def update_command(self, name: str) -> str:
        return f"dart pub upgrade {name}"

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        """A workspace's members share the lockfile of its root, and have none of their own."""
        home = (
            package.project.path
            if requirement.place.document.get("resolution") == "workspace"
            else package.path
        )
        overridden = "overridden" in text_at(self.document, "packages", requirement.name, "dependency")
        place = self._version(requirement.name, "hosted")
        return [place] if place and home == self.folder and not overridden else []

    def _version(self, name: str, source: str) -> Place | None:
        if self.document.get("packages", name, "source") != source:
            return None
        return place_at(self.document, "packages", name, "version", scheme=LIBRARY)


def build_numbers(app: Package) -> list[Place]:
    """The lockfiles' copies of an app's build number."""
    names = (name for lock in app.project.locks if not lock.fault for name in lock.versions(app) or ())
    return [Place(name.document, (*name.key[:-1], BUILD)) for name in names]


def search(files: Files, project: Project) -> list[Lock]:
    homes = dict.fromkeys([project.path, *(package.path for package in project.packages)])
    paths = {home: folders.join(home, _NAME) for home in homes}
    locks: list[Lock] = [
        PubLock(files, home, maintained=True)
        for home, path in paths.items()
        if files.exists(path) or files.has_untracked(path)
    ]
    for folder in files.folders_with(_NAME):
        if folder not in homes and _may_have(text_of(files, folders.join(folder, _NAME)), project):
            example = folders.base(folder) == "example" and folders.parent(folder) in homes
            lock = PubLock(files, folder, maintained=example)
            locks += [lock] if example or not lock.fault else []
    return locks


def _may_have(text: str, project: Project) -> bool:
    return "source: path" in text and any(f"  {package.name}:" in text for package in project.packages)
