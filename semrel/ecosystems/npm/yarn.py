"""yarn.lock. Yarn 1 leaves members out. Later releases repeat their ranges, and key each entry by them."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package, Place, Requirement
from semrel.ecosystems.npm import overrides, requirements
from semrel.ecosystems.npm.outline import OutlineLock, field
from semrel.formats import Document, Kind

# A folder, and the workspace that its path starts from.
_FROM_FOLDER = (
    r'resolution: "[^"\n]*?@(file|portal):([^"#\n]+?)(?:#[^"\n]*?)?::[^"\n]*?workspace%3A([^"&\n]+)'
)


class _Settings(NamedTuple):
    catalogs: requirements.Catalogs
    resolutions: list[overrides.Override]


class YarnLock(OutlineLock):
    def holds(self, package: Package) -> bool:
        return package.path in self._folders

    def published(self, name: str) -> list[str]:
        pattern = (
            rf'(?m)^  resolution: "{re.escape(name)}@npm:([^"]+)"|^"?{re.escape(name)}@.*\n  version "(.+)"'
        )
        return [later or first for later, first in re.findall(pattern, self.document.text)]

    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        if "__metadata:" not in self.document.text or requirement.section == overrides.SECTION:
            return []
        if self.holds(package):
            return None
        if requirement.place.path != package.manifest:
            return []  # The member's entry says `catalog:`.
        entry = self._members.get(folders.relative(package.path, self.folder))
        section = "peerDependencies" if requirement.kind == "peer" else "dependencies"
        line = self.fields(self.fields(entry).get(section)).get(requirement.alias)
        place = None if line is None else self.value(line, requirement.place.text)
        return [place] if place else None

    def checksums(self, edited: Mapping[str, bytes]) -> Mapping[Place, str] | None:
        """A member's key lists, in order, each descriptor (`name@range`) that leads to it."""
        if not edited or self.fault or "__metadata:" not in self.document.text:
            return {}
        hashed = {folder for folder, protocol in self._folders.items() if protocol == "file"}
        if any(not hashed.isdisjoint(folders.upwards(path)) for path in edited):
            return None
        own = (self.path, *(folders.join(self.folder, name) for name in ("package.json", ".yarnrc.yml")))
        if not any(path in edited for path in own):
            return {}
        edges = list(zip(self._descriptors({}), self._descriptors(edited), strict=True))
        moved = {(old, new) for (_, old), (_, new) in edges if old != new}
        dropped = {old for old, _ in moved}
        if not dropped <= self._linked.keys():
            return None  # Only Yarn can switch from the registry's copy to a member.
        members = set(self._members.values())
        if any(new in dropped and entry not in members for _, (entry, new) in edges):
            return None  # A package from the registry has the old range too, which may no longer fit.
        dropped -= {new for _, (_, new) in edges}
        descriptors: dict[int, set[str]] = {}
        for old, new in moved:
            entry = self._linked[old]
            descriptors.setdefault(entry, set(self._keys[entry].split(", ")) - dropped).add(new)
        keys = self._keys | {entry: ", ".join(sorted(own)) for entry, own in descriptors.items()}
        if sorted(keys, key=keys.__getitem__) != sorted(keys, key=self._keys.__getitem__):
            return None
        return {Place(self.lines, (entry,), before='"', after='":'): keys[entry] for entry in descriptors}

    def _descriptors(self, edited: Mapping[str, bytes]) -> Iterator[tuple[int, str]]:
        """Each entry with what each of its dependencies asks for, after catalogs and resolutions."""
        root, yarnrc = (
            self._revision("package.json", "json", edited),
            self._revision(".yarnrc.yml", "yaml", edited),
        )
        settings = _Settings(requirements.catalogs(None, None, yarnrc), overrides.read(root, None))
        lines = (self.files.reread(self.lines, edited[self.path]) if self.path in edited else self.lines).data
        # Lockfiles before Yarn 4 leave `npm:` out of a dependency's line, and out of a member's key.
        protocol = "npm:" if re.search(r"(?m)^  version: ([7-9]|[1-9][0-9]+)\r?$", self.document.text) else ""
        for entry in self._keys:
            fields = self.fields(entry)
            parent = field(lines[fields["resolution"]])[1] if "resolution" in fields else ""
            for line in self.fields(fields.get("dependencies")).values():
                name, text = field(lines[line])
                asked = _resolved(settings, parent, name, text)
                yield entry, f"{name}@{asked if asked == text or ':' in asked else protocol + asked}"
        for added in requirements.of_extensions(yarnrc):  # No entry lists these.
            asked = _resolved(settings, "", added.alias, added.place.text)
            yield -1, f"{added.alias}@{asked if ':' in asked else protocol + asked}"

    def _revision(self, name: str, kind: Kind, edited: Mapping[str, bytes]) -> Document | None:
        document = self.files.optional(folders.join(self.folder, name), kind)
        return (
            self.files.reread(document, edited[document.path])
            if document and document.path in edited
            else document
        )

    @cached_property
    def _folders(self) -> dict[str, str]:
        """The protocol of each package that is taken from a folder. `file:` has a hash of all its files."""
        from urllib.parse import unquote

        found = re.findall(_FROM_FOLDER, self.document.text) if "::" in self.document.text else []
        return {
            folders.join(self.folder, unquote(start), path): protocol
            for protocol, path, start in sorted(found, reverse=True)
        }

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


def _resolved(settings: _Settings, parent: str, name: str, text: str) -> str:
    """The first resolution that matches wins. A range in its key must be the very one that is asked for."""
    for resolution in settings.resolutions:
        above, target = resolution.parent, resolution.target
        if target.name != name or _bare(target.range) not in ("", _bare(text)):
            continue
        parent_name, _, reference = parent[1:].partition("@")
        if above is None or (
            above.name == parent[:1] + parent_name and _bare(above.range) in ("", _bare(reference))
        ):
            text = resolution.value.text
            break
    entry = settings.catalogs.get((requirements.catalog_name(text) or "", name))
    return entry.place.text if entry else text


def _bare(text: str) -> str:
    return text.removeprefix("npm:")
