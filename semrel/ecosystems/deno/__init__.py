"""deno.json, deno.jsonc and jsr.json, and Deno's workspaces."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from semrel.ecosystems import MARKERS, folders
from semrel.ecosystems.deno.lock import COMMAND, DenoLock
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import (
    Copy,
    Package,
    Place,
    Project,
    Requirement,
    list_at,
    place_at,
    table_at,
    text_at,
)
from semrel.ecosystems.traits import Traits
from semrel.formats import Document

TRAITS = Traits("deno", tag_prefix="{name}@")
_SPECIFIER = re.compile(r"(jsr:/?(@[^@/]+/[^@/]+)@)([^/]+)(.*)", re.DOTALL)


class Member(Package):
    """One without a version only configures Deno. It is no package, but its ranges follow a release."""

    def __init__(self, project: Project, files: Files, folder: str, documents: list[Document]) -> None:
        places = [place for one in documents if (place := place_at(one, "version"))]
        source = places[0] if places else None
        manifest = source.document if source else documents[0]
        name = text_at(manifest, "name")
        private = not name or manifest.get("publish") is False or manifest.get("private") is True
        super().__init__(
            project, name or folders.base(folder), folder, manifest.path, source, private=private
        )
        self.is_example = self.auxiliary
        self.auxiliary |= source is None
        self.copies = [Copy(place) for place in places[1:]]
        self._files = files
        self._config = documents[0]

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        return list(_imports(self._config)) + list(_imports(self._import_map))

    @property
    def _import_map(self) -> Document | None:
        path = text_at(self._config, "importMap")
        return self._files.optional(folders.join(self.path, path), "jsonc") if path else None


class Workspace(Project):
    @property
    def shared_requirements(self) -> Sequence[Requirement]:
        """Those of the root and of other members without a version, which would else go unchecked."""
        if all(package.auxiliary for package in self.packages):
            return ()
        plain = (
            one for one in self.packages if isinstance(one, Member) and one.auxiliary and not one.is_example
        )
        return [
            requirement for member in plain if member.source is None for requirement in member.requirements
        ]


def _imports(document: Document | None) -> Iterator[Requirement]:
    for section in [("imports",), *(("scopes", scope) for scope in table_at(document, "scopes"))]:
        for alias, value in table_at(document, *section).items():
            if document and isinstance(value, str) and (found := _SPECIFIER.fullmatch(value)):
                place = Place(document, (*section, alias), before=found[1], after=found[4])
                yield Requirement(found[2], alias, place, "jsr", section)


def read(files: Files, folder: str) -> Project:
    project = Workspace(TRAITS, folder)
    with project.reading(folder):
        config = next(iter(_documents(files, folder)), None)
        globs = list_at(config, "workspace") or list_at(config, "workspace", "members")
        project.declares_members = bool(globs)
        project.members_may_conflict = True  # Deno installs a version for each range.
        members = folders.matching(files.folders_with(*MARKERS["deno"]), folder, globs)
        for home in dict.fromkeys([folder, *members]):
            with project.reading(home):
                documents = _documents(files, home)
                if documents and (globs or any(one.get("version") is not None for one in documents)):
                    Member(project, files, home, documents)
        if config and config.get("lock") is not False:
            name = text_at(config, "lock") or text_at(config, "lock", "path") or "deno.lock"
            project.add_lock(DenoLock, files, name, COMMAND)
    return project


def _documents(files: Files, folder: str) -> list[Document]:
    """The one that Deno prefers comes first."""
    return list(filter(None, (files.table(folders.join(folder, name), "jsonc") for name in MARKERS["deno"])))
