"""Bundler's lockfiles: Gemfile.lock, and those of other Gemfiles that take a gem by its path."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from semrel.dialects import RangeError, rubygems
from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.found_locks import text_of
from semrel.ecosystems.model import Lock, Package, Place, Project, Requirement
from semrel.ecosystems.ruby.gemspec import Gemspec, read_gemspec
from semrel.ecosystems.ruby.schemes import LOCKED
from semrel.errors import FileError
from semrel.formats import COMPUTED

_NAMES = ("Gemfile.lock", "gems.locked")
_ENTRY = re.compile(r"( +)([^\s(]+?)(?: \((.*?)\))?!?(?: .*)?")
_GEM, _NEED = 4, 6  # How far a gem is indented under `specs:`, and what it depends on.


class _Entry(NamedTuple):
    """A line such as `rack (3.1.0)`. `gem` is the one that it stands under, or is."""

    section: str
    remote: str
    gem: str
    indent: int
    name: str
    place: Place | None  # What is in brackets.


class BundlerLock(Lock):
    def __init__(self, files: Files, path: str, *, maintained: bool = True) -> None:
        """One that is not `maintained`, such as a demo's, is updated only if it is up to date now."""
        name = folders.base(path)
        chosen = "" if name in _NAMES else f"BUNDLE_GEMFILE={name.removesuffix('.lock')} "
        super().__init__(files, path, f"{chosen}bundle lock")
        self._maintained = maintained

    def _load(self) -> None:
        self._entries  # noqa: B018

    def has_local(self, name: str) -> bool:
        return any(entry.name == name for entry in self._local)

    def versions(self, package: Package) -> list[Place]:
        if package.source is None or not self._follows(package):
            return []
        own = [entry for entry in self._local if entry.name == package.name]
        own += self._named("CHECKSUMS", package.name)
        copies = [_version(entry.place) for entry in own if entry.place]
        return [*copies, *self._made_from(package, copies[0].text)]

    def ranges(self, package: Package, requirement: Requirement) -> list[Place]:
        if not self._follows(package):
            return []
        if requirement.kind == "dev":  # The Gemfile may have a range of its own in its place.
            listed = (entry.place for entry in self._named("DEPENDENCIES", requirement.name))
            return [
                place
                for place in listed
                if place and place.text == rubygems.as_locked(requirement.place.text)
            ]
        return [
            e.place for e in self._needs if (e.gem, e.name) == (package.name, requirement.name) and e.place
        ]

    def spell_range(self, copy: Place, text: str, version: str) -> str:
        return rubygems.as_locked(text)

    def update_command(self, name: str) -> str:
        return f"{self.command} --update {name}"

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        own = folders.base(self.path) in _NAMES and self._maintained and self.has_local(package.name)
        if not own or requirement.kind == "dev":
            return []
        return [
            _version(e.place) for e in self._named("GEM", requirement.name) if e.indent == _GEM and e.place
        ]

    def checksums(self, edited: Mapping[str, bytes]) -> Mapping[Place, str] | None:
        """A range on a sibling that is computed may have changed with the version."""
        needs = (need for need in self._needs if self.has_local(need.name)) if self.path in edited else ()
        return None if any(value is COMPUTED for need in needs for _, value in self._written(need)) else {}

    def unmet_by(self, package: Package, version: str) -> Place | None:
        """The copy of a range in the Gemfile itself that the package's new version does not meet."""
        for entry in self._listed if self._follows(package) else ():
            if entry.name == package.name and entry.place and not any(self._written(entry)):
                with suppress(RangeError):
                    if rubygems.parse(entry.place.text).admits(version) is False:
                        return entry.place
        return None

    def _follows(self, package: Package) -> bool:
        above = set(folders.upwards(package.path))
        own = [e.place for e in self._local if e.name == package.name and e.remote in above and e.place]
        return bool(own) and (
            self._maintained or _version(own[0]).text == LOCKED.spell(package.version or "0")
        )

    def _made_from(self, package: Package, locked: str) -> Iterator[Place]:
        """The copies of ranges such as `add_dependency "core", version`."""
        needs = [need for need in self._needs if package.name in (need.gem, need.name)]
        # One with another version is the Gemfile's own, which overrules a range for development.
        needs += [need for need in self._listed if need.place and need.place.text.endswith(f" {locked}")]
        for need in needs:
            if need.place and package.source:
                found = re.fullmatch(r"([<>=~!]+ )[^,]+", need.place.text)
                sources = (gemspec.source_of(value) for gemspec, value in self._written(need))
                if found and any(source and source[:2] == package.source[:2] for source in sources):
                    yield need.place._replace(before=need.place.before + found[1])

    def _written(self, need: _Entry) -> Iterator[tuple[Gemspec, object]]:
        """The range as a gemspec has it. Those for development are listed with the Gemfile's own."""
        kind = "runtime" if need.section == "PATH" else "dev"
        for name, gemspec in self._gemspecs.items():
            if kind == "dev" or name == need.gem:
                own = (one for one in gemspec.dependencies if (one["kind"], one["name"]) == (kind, need.name))
                yield from ((gemspec, one["range"]) for one in own)

    @cached_property
    def _gemspecs(self) -> dict[str, Gemspec]:
        """By name. Bundler looks up to two folders below a path, and the nearest wins."""
        remotes, found = {entry.remote for entry in self._local}, {}
        for folder in sorted(self.files.folders_with("*.gemspec"), key=folders.depth, reverse=True):
            if not remotes.isdisjoint(list(folders.upwards(folder))[:3]):
                for path in self.files.named(folder, "*.gemspec"):
                    with suppress(FileError):
                        if gemspec := read_gemspec(self.files, path):
                            found[gemspec.name] = gemspec
        return found

    def _named(self, section: str, name: str) -> list[_Entry]:
        return [entry for entry in self._entries if entry.name == name and entry.section == section]

    @cached_property
    def _local(self) -> list[_Entry]:
        return [entry for entry in self._entries if entry.section == "PATH" and entry.indent == _GEM]

    @cached_property
    def _needs(self) -> list[_Entry]:
        return [entry for entry in self._entries if entry.section == "PATH" and entry.indent == _NEED]

    @cached_property
    def _listed(self) -> list[_Entry]:
        """The ranges on local gems that the Gemfile asks for."""
        listed = (entry for entry in self._entries if entry.section == "DEPENDENCIES" and entry.place)
        return [entry for entry in listed if self.has_local(entry.name)]

    @cached_property
    def _entries(self) -> list[_Entry]:
        document = self.files.any_document(self.path, "lines")
        entries, section, remote, gem = [], "", "", ""
        for number, line in enumerate(document.data) if document else ():
            if not line.startswith(" "):
                section = line.strip()
            elif line.startswith("  remote: "):
                remote = folders.join(self.folder, line.partition(": ")[2].strip())
            elif document and (found := _ENTRY.fullmatch(line)):
                indent, name = len(found[1]), found[2]
                gem = name if indent == _GEM else gem
                around = line[: found.start(3)], line[found.end(3) :]
                place = Place(document, (number,), LOCKED, *around) if found[3] else None
                entries.append(_Entry(section, remote, gem, indent, name, place))
        return entries


def _version(place: Place) -> Place:
    """Without the platform, as in `1.2.3-java`."""
    _, dash, platform = place.text.partition("-")
    return place._replace(after=dash + platform + place.after)


def search(files: Files, project: Project) -> list[Lock]:
    homes = {home for package in project.packages for home in folders.upwards(package.path)}
    paths = (folders.join(package.path, name) for package in project.packages for name in _NAMES)
    own = [path for path in dict.fromkeys(paths) if files.exists(path) or files.has_untracked(path)]
    locks: list[Lock] = [BundlerLock(files, path) for path in own]
    for folder in files.folders_with("*.lock", "gems.locked"):
        for path in (*files.named(folder, "*.lock"), *files.named(folder, "gems.locked")):
            if (
                path not in own
                and re.search(r"(?i)gemfile|gems\.locked", path)
                and _may_have(files, path, project)
            ):
                home = folders.parent(folder) if folders.base(folder) == "gemfiles" else folder
                lock = BundlerLock(files, path, maintained=home in homes)
                locks += [lock] if home in homes or not lock.fault else []
    return locks


def _may_have(files: Files, path: str, project: Project) -> bool:
    text = text_of(files, path)
    return "PATH" in text and any(f"    {package.name} (" in text for package in project.packages)
