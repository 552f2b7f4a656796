"""composer.json, and the checksum of it that composer.lock keeps."""

import json
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from semrel import formats
from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import (
    Package,
    Place,
    Project,
    Requirement,
    list_at,
    place_at,
    table_at,
    text_at,
)
from semrel.ecosystems.path_locks import PathLock
from semrel.ecosystems.schemes import COMPOSER
from semrel.ecosystems.traits import Traits, reads_past_v
from semrel.formats import Document

TRAITS = Traits(
    "composer", "{name}-", reads_unclean=reads_past_v, installed_by=("composer.json", "composer.lock")
)

# Composer takes these as versions, but they name branches, patches or builds, and cannot be incremented.
_NO_RELEASE = r"(?i)dev-.*|.*x-dev|v?[0-9]+(\.[0-9]+){3}.*|.*[0-9][-._]?(p|pl|patch)[-.]?[0-9]*"
_HASHED = (
    "conflict extra minimum-stability name prefer-stable provide replace repositories "
    "require require-dev version"
)


class ComposerPackage(Package):
    def __init__(self, project: Project, files: Files, folder: str, document: Document) -> None:
        written = place_at(document, "version", scheme=COMPOSER)
        source = written.keeping_v() if written and not re.fullmatch(_NO_RELEASE, written.text) else None
        name = text_at(document, "name") or folders.base(folder)
        super().__init__(project, name, folder, document.path, source)
        self.from_tags = source is None and document.get("name") is not None
        if written and not source:
            self.caveat = f"{document.path} has the version {written.text}, which semrel leaves as it is."
        self._document = document
        self._files = files

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        return [
            Requirement(
                name, name, Place(self._document, (section, name)), "composer", (section,),
                "dev" if section == "require-dev" else "runtime", folder=self._by_path.get(name.lower()),
            )
            for section in ("require", "require-dev")
            for name, text in table_at(self._document, section).items()
            if isinstance(text, str)
        ]  # fmt: skip

    @cached_property
    def _by_path(self) -> dict[str, str]:
        """The folder of each package that a `path` repository offers."""
        listed = [
            *list_at(self._document, "repositories"),
            *table_at(self._document, "repositories").values(),
        ]
        urls = [one.get("url") for one in listed if isinstance(one, dict) and one.get("type") == "path"]
        offered = folders.Globs(self.path, map(str, urls))
        return {
            text_at(
                self._files.optional(folders.join(folder, "composer.json"), "json"), "name"
            ).lower(): folder
            for folder in (self._files.folders_with("composer.json") if urls else ())
            if folder in offered
        }


class ComposerLock(PathLock):
    kind = "json"

    def holds(self, package: Package) -> bool:
        entry = self._entry(package.name)
        return bool(entry and self.document.get(*entry, "dist", "type") == "path")

    def versions(self, package: Package) -> list[Place] | None:
        return None if self.holds(package) else []

    def ranges(self, package: Package, requirement: Requirement) -> list[Place] | None:
        return None if self._entry(requirement.name) else []

    def update_command(self, name: str) -> str:
        return f"composer update {name}"

    def pins(self, package: Package, requirement: Requirement) -> list[Place]:
        entry = self._entry(requirement.name)
        if (
            not entry
            or self.document.get(*entry, "dist", "type") == "path"
            or " as " in requirement.place.text
        ):
            return []
        return [Place(self.document, (*entry, "version"))]

    def checksums(self, edited: Mapping[str, bytes]) -> Mapping[Place, str] | None:
        path = folders.join(self.folder, "composer.json")
        if path not in edited or self.fault:
            return {}
        manifest, checksum = self.files.document(path, "json"), place_at(self.document, "content-hash")
        if not (manifest and checksum):
            return {}
        # Only a checksum that can be reproduced is renewed, so a lock that was stale stays stale.
        if _content_hash(manifest.data) != checksum.text:
            return None
        return {checksum: _content_hash(formats.load(path, edited[path], "json").data)}

    def _entry(self, name: str) -> tuple[str, int] | None:
        return self._entries.get(name.lower())

    @cached_property
    def _entries(self) -> dict[str, tuple[str, int]]:
        return {
            text_at(self.document, section, position, "name").lower(): (section, position)
            for section in ("packages", "packages-dev")
            for position in range(len(list_at(self.document, section)))
        }


def read(files: Files, folder: str) -> Project:
    project = Project(TRAITS, folder)
    with project.reading(folder):
        if document := files.table(folders.join(folder, "composer.json"), "json"):
            ComposerPackage(project, files, folder, document)
    project.add_lock(ComposerLock, files, "composer.lock", "composer update --lock")
    return project


def _content_hash(manifest: dict[str, Any]) -> str:
    """The MD5 of the keys that bear on resolution, sorted, as PHP's json_encode writes them."""
    import hashlib

    hashed = {key: manifest[key] for key in _HASHED.split() if key in manifest}
    if isinstance(config := manifest.get("config"), dict) and config.get("platform") is not None:
        hashed["config"] = {"platform": config["platform"]}
    text = json.dumps(_as_php(dict(sorted(hashed.items()))), separators=(",", ":")).replace("/", "\\/")
    return hashlib.md5(text.encode(), usedforsecurity=False).hexdigest()


def _as_php(value: Any) -> Any:
    """PHP writes an empty table as a list."""
    if isinstance(value, dict):
        return {key: _as_php(item) for key, item in value.items()} or []
    return [_as_php(item) for item in value] if isinstance(value, list) else value
