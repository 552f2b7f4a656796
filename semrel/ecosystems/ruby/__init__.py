"""Gemspecs, and the constants and files that they take their versions from."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from semrel.ecosystems import folders, linked_versions
from semrel.ecosystems.files import Files
from semrel.ecosystems.found_locks import SearchingProject
from semrel.ecosystems.model import Lock, NewRelease, Package, Place, Project, Requirement
from semrel.ecosystems.ruby.gemspec import Gemspec, read_gemspec
from semrel.ecosystems.ruby.schemes import GEM, RUBY
from semrel.ecosystems.traits import Traits
from semrel.errors import FileError

if TYPE_CHECKING:
    from semrel.ecosystems.ruby.lock import BundlerLock

TRAITS = Traits(
    "ruby", scheme=RUBY, range_scheme=GEM, reads_unclean=lambda text, version: text.strip() == version
)
_DEEPEST = 2
_TEST_FOLDERS = ("spec", "features")


class Gem(Package):
    def __init__(self, project: Project, gemspec: Gemspec) -> None:
        super().__init__(project, gemspec.name, gemspec.folder, gemspec.document.path, gemspec.source)
        if gemspec.source is None:
            linked_versions.take_from_tags(self)
        self.copies = list(gemspec.copies())
        self._gemspec = gemspec

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        """A range that is made from a version is none of them, since it follows by itself."""
        return [
            Requirement(
                one["name"],
                one["name"],
                Place(self._gemspec.document, ("dependencies", position, "range")),
                "rubygems",
                (one["kind"],),
                one["kind"],
                "local" if one["kind"] == "runtime" and self._locks_with(one["name"]) else "either",
                marker="" if one["certain"] else "?",
            )
            for position, one in enumerate(self._gemspec.dependencies)
            if isinstance(one["range"], str)
        ]

    def notices(self, release: NewRelease) -> Sequence[str]:
        locks = self._locks_with(self.name)
        if self.source is None:
            return [
                f"{lock.path} has the version of {self.name}. To bring it up to date, run: {lock.command}"
                for lock in locks
            ]
        return [
            f"{place.path}:{place.line} needs {self.name} {place.text}, which {release.version} does not "
            f"meet. Change that range in the Gemfile, and run: {lock.command}"
            for lock in locks
            if (place := lock.unmet_by(self, release.version))
        ]

    def _locks_with(self, name: str) -> list["BundlerLock"]:
        """The lockfiles that take both this gem and that one by their paths."""
        from semrel.ecosystems.ruby.lock import BundlerLock

        locks = (lock for lock in self.project.locks if isinstance(lock, BundlerLock) and not lock.fault)
        return [lock for lock in locks if lock.has_local(self.name) and lock.has_local(name)]


def read(files: Files, folder: str) -> Project:
    project = SearchingProject(TRAITS, folder, partial(_locks, files))
    with project.reading(folder):
        own = _gemspecs(files, folder)
        for gemspec in [*own, *_parts(files, project, own)]:
            Gem(project, gemspec)
    return project


def _locks(files: Files, project: Project) -> list[Lock]:
    from semrel.ecosystems.ruby.lock import search

    return search(files, project)


def _gemspecs(files: Files, folder: str) -> list[Gemspec]:
    """One for each name. A gem for another platform, as in `a-java.gemspec`, shares it."""
    found = filter(None, (read_gemspec(files, path) for path in files.named(folder, "*.gemspec")))
    by_name: dict[str, Gemspec] = {}
    for gemspec in sorted(found, key=lambda one: (one.source is None, len(one.document.path))):
        if "version" in gemspec.document.data or not by_name:
            by_name.setdefault(gemspec.name, gemspec)
    return list(by_name.values())


def _parts(files: Files, project: Project, outer: list[Gemspec]) -> Iterator[Gemspec]:
    """Ruby has no workspaces. A gem within another is a part of it if they share a version."""
    for folder in files.folders_with("*.gemspec"):
        within = project.path in list(folders.upwards(folder))[1 : _DEEPEST + 1]
        tests = within and folders.relative(folder, project.path).partition("/")[0] in _TEST_FOLDERS
        if within and not tests and not folders.is_side_folder(folder, project.path, public=True):
            try:
                inner = _gemspecs(files, folder)
                yield from [one for one in inner if any(_share_version(one, whole) for whole in outer)]
            except FileError as error:
                if not folders.is_doubtful(folders.relative(folder, project.path)):
                    project.faults.append(error)


def _share_version(one: Gemspec, other: Gemspec) -> bool:
    """They read one version; or one depends on the other, at its own version or with an equal one."""
    if not (one.source and other.source) or one.name == other.name:
        return False
    needs = [
        (a, need["range"])
        for a, b in ((one, other), (other, one))
        for need in a.dependencies
        if need["name"] == b.name
    ]
    return (
        one.source[:2] == other.source[:2]
        or (bool(needs) and one.source.version == other.source.version)
        or any(gemspec.source_of(value) for gemspec, value in needs)
    )
