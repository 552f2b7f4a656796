"""yarn.lock. Yarn 1 leaves members out. Later releases repeat their ranges, and key each entry by them."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package, Place, Requirement
from semrel.ecosystems.npm.outline import OutlineLock, field


class YarnLock(OutlineLock):
    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        if "__metadata:" not in self.document.text:
            return []
        entry = self._members.get(folders.relative(package.path, self.folder))
        section = "peerDependencies" if requirement.kind == "peer" else "dependencies"
        line = self.fields(self.fields(entry).get(section)).get(requirement.alias)
        place = None if line is None else self.value(line, requirement.place.text)
        if line is None or place is None:
            return None
        # Only Yarn can switch from the registry's copy to a member.
        linked = requirement.kind == "peer" or _descriptor(self.lines.data[line]) in self._linked
        return [place] if linked else None

    def checksums(self, edited: Mapping[str, bytes]) -> Mapping[Place, str] | None:
        """A member's key lists, in order, each descriptor (`name@range`) that leads to it."""
        if self.path not in edited:
            return {}
        before, after = self.lines.data, self.files.reread(self.lines, edited[self.path]).data
        edges = [(entry, _descriptor(before[n]), _descriptor(after[n])) for entry, n in self._edges()]
        moved = {(old, new) for _, old, new in edges if old != new}
        dropped = {old for old, _ in moved}
        members = set(self._members.values())
        if any(old in dropped and entry not in members for entry, old, _ in edges):
            return None  # A package from the registry has the old range too, which may no longer fit.
        dropped -= {new for _, _, new in edges}
        descriptors: dict[int, set[str]] = {}
        for old, new in moved:
            entry = self._linked[old]
            descriptors.setdefault(entry, set(self._keys[entry].split(", ")) - dropped).add(new)
        keys = self._keys | {entry: ", ".join(sorted(own)) for entry, own in descriptors.items()}
        if sorted(keys, key=keys.__getitem__) != sorted(keys, key=self._keys.__getitem__):
            return None
        return {Place(self.lines, (entry,), before='"', after='":'): keys[entry] for entry in descriptors}

    def _edges(self) -> Iterator[tuple[int, int]]:
        """The line of each dependency, after that of its entry."""
        for entry in self._keys:
            yield from ((entry, n) for n in self.fields(self.fields(entry).get("dependencies")).values())

    @cached_property
    def _keys(self) -> dict[int, str]:
        return {n: field(line)[0] for n, line in enumerate(self.lines.data) if line[0] == '"'}

    @cached_property
    def _members(self) -> dict[str, int]:
        """The entry of each workspace, by its folder."""
        found = {}
        for entry, key in self._keys.items():
            line = self.fields(entry).get("resolution") if "@workspace:" in key else None
            if line is not None:
                found[field(self.lines.data[line])[1].partition("@workspace:")[2]] = entry
        return found

    @cached_property
    def _linked(self) -> dict[str, int]:
        return {one: entry for entry in self._members.values() for one in self._keys[entry].split(", ")}


def _descriptor(line: str) -> str:
    return "@".join(field(line))
