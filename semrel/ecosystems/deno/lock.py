"""deno.lock, which has no member's version, but copies each range under `workspace`."""

from semrel.dialects import jsr
from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.found_locks import text_of
from semrel.ecosystems.model import Lock, Package, Place, Requirement, list_at, table_at

COMMAND = "deno install"


class DenoLock(Lock):
    kind = "json"
    _registry = "jsr"
    _list: tuple[str, ...] = ("dependencies",)

    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        """None where the lockfile has other ranges on the dependency, and so was out of date already."""
        root = self._root(package)
        member = () if package.path == root else ("members", folders.relative(package.path, root))
        key, before = ("workspace", *member, *self._list), f"{self._registry}:{requirement.name}@"
        listed = enumerate(list_at(self.document, *key))
        places = [
            Place(self.document, (*key, n), before=before) for n, one in listed if str(one).startswith(before)
        ]
        wanted = jsr.as_locked(requirement.place.text)
        copies = [place for place in places if jsr.as_locked(place.text) == wanted]
        return None if places and not copies else copies

    def spell_range(self, copy: Place, text: str, version: str) -> str:
        return jsr.as_locked(text)

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        """Deno locks a version for each range, so a range that was changed has none."""
        key = ("specifiers", f"{self._registry}:{requirement.name}@{jsr.as_locked(requirement.place.text)}")
        locked = table_at(self.document, key[0]).get(key[1])
        if not isinstance(locked, str):
            return []
        _, mark, peers = locked.partition("_")
        return [Place(self.document, key, after=mark + peers)]

    def _root(self, package: Package) -> str:
        return package.project.path


class PackageJsonLock(DenoLock):
    """The same file, where it copies the ranges of a package.json."""

    _registry = "npm"
    _list = ("packageJson", "dependencies")

    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        copied = requirement.section in (("dependencies",), ("devDependencies",))
        return super().ranges(package, requirement) if copied and requirement.reach == "either" else []

    def _root(self, package: Package) -> str:
        return self.folder


def for_package_json(files: Files, folder: str) -> list[Lock]:
    """The nearest deno.lock, if Deno installs from a package.json there."""
    paths = (path for home in folders.upwards(folder) for path in files.named(home, "deno.lock"))
    path = next(paths, None)
    return [PackageJsonLock(files, path, COMMAND)] if path and '"packageJson"' in text_of(files, path) else []
