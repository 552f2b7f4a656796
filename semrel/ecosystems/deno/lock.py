"""deno.lock, which has no member's version, but copies each range under `workspace`."""

from semrel.dialects import jsr
from semrel.ecosystems import folders
from semrel.ecosystems.model import Lock, Package, Place, Requirement, list_at, table_at


class DenoLock(Lock):
    kind = "json"

    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        root = package.project.path
        member = () if package.path == root else ("members", folders.relative(package.path, root))
        key, before = ("workspace", *member, "dependencies"), f"jsr:{requirement.name}@"
        listed = enumerate(list_at(self.document, *key))
        places = [
            Place(self.document, (*key, n), before=before) for n, one in listed if str(one).startswith(before)
        ]
        wanted = jsr.as_locked(requirement.place.text)
        return [place for place in places if jsr.as_locked(place.text) == wanted]

    def spell_range(self, copy: Place, text: str, version: str) -> str:
        return jsr.as_locked(text)

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        """Deno locks a version for each range, so a range that was changed has none."""
        specifier = f"jsr:{requirement.name}@{jsr.as_locked(requirement.place.text)}"
        locked = isinstance(table_at(self.document, "specifiers").get(specifier), str)
        return [Place(self.document, ("specifiers", specifier))] if locked else []
