"""What lerna.json, and the scripts that run Lerna, say about which members a release moves."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from semrel.ecosystems import folders
from semrel.ecosystems.changed_only import Forced, ManagedProject, is_breaking
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, DeclaredGroup, Package, place_at, table_at
from semrel.ecosystems.schemes import Number
from semrel.formats import Document

_COMMAND = r"\blerna(?:@\S+)? +(?:version|publish)\b([^&|;\n]*)"
# These publish what has its version already, or a build that is never committed.
_NO_RELEASE = r"from-git|from-package|--canary|\s-c\b"
_FORCE = r"""--force-?[pP]ublish(?:[= ]+(?![-$])["'\\]*([^\s"'\\]+))?"""
_LEVEL = r"(pre)?(major|minor|patch)|prerelease|v?[0-9]+\..*"


def read(files: Files, project: ManagedProject, settings: Document | None) -> None:
    if settings is None:
        return
    project.manager = "Lerna"
    shared = place_at(settings, "version")
    fixed = shared.number if shared else None
    if not (shared and fixed):
        project.independent = settings.get("version") == "independent"
        return
    packages = [package for part in (project, *project.detached) for package in part.packages]
    versioned = [package for package in packages if package.source and not package.auxiliary]
    if all(package.version != fixed.text for package in versioned):
        for package in versioned:
            package.copies.append(Copy(shared))
        return
    lerna = project.changed_only = Lerna(files, settings, project.path)
    members = [
        package for package in versioned if package.version == fixed.text or lerna.trails(package, fixed)
    ]
    lerna.members = [package for package in members if package.path != project.path]
    bound = set(members)
    ahead = [package for package in versioned if not (package.private or package in bound)]
    project.groups.append(DeclaredGroup(shared.path, members, shared, ahead))


class Lerna:
    def __init__(self, files: Files, settings: Document, folder: str) -> None:
        self._files = files
        self._settings = settings
        self._folder = folder
        self.members: Sequence[Package] = ()

    def trails(self, package: Package, fixed: Number) -> bool:
        """A breaking release moves every member, so a private one that missed it is not Lerna's to move."""
        number = package.source.number if package.source else None
        if not number or package.path == self._folder or number.key >= fixed.key:
            return False
        return not package.private or not (is_breaking(number, fixed) or self._skips_private)

    @cached_property
    def _skips_private(self) -> bool:
        return self._option("private") is False or any("--no-private" in words for _, words in self._commands)

    @cached_property
    def forced(self) -> Forced | None:
        if names := _names(self._option("forcePublish")):
            return Forced(names, f"{self._settings.path} sets forcePublish", always=True)
        flags = [(path, re.search(_FORCE, words)) for path, words in self._commands]
        forcing = [(path, _flagged(flag[1])) for path, flag in flags if flag and _flagged(flag[1])]
        if not forcing:
            return None
        names = [name for _, own in forcing for name in own]
        reason = f"{forcing[0][0]} runs Lerna with --force-publish"
        return Forced(names, reason, always=len(forcing) == len(flags))

    def counts(self, path: str) -> bool:
        return path not in self._ignored

    @cached_property
    def _ignored(self) -> folders.Globs:
        """A glob without a folder matches a file's name anywhere."""
        globs = _names(self._option("ignoreChanges"))
        return folders.Globs(self._folder, [glob if "/" in glob else f"**/{glob}" for glob in globs])

    def _option(self, name: str) -> Any:
        keys = (("command", "version", name), ("command", "publish", name), (name,))
        return next((value for key in keys if (value := self._settings.get(*key)) is not None), None)

    @cached_property
    def _commands(self) -> list[tuple[str, str]]:
        """The arguments of each command that makes a release, after the file that has it."""
        return [
            (path, words)
            for path, text in self._scripts()
            for words in re.findall(_COMMAND, re.sub(r"\\\r?\n", " ", text))
            if not re.search(_NO_RELEASE, words)
        ]

    def _scripts(self) -> Iterator[tuple[str, str]]:
        manifest = folders.join(self._folder, "package.json")
        for script in table_at(self._files.document(manifest, "json"), "scripts").values():
            yield manifest, str(script)
        for path in self._files.paths:
            if folders.parent(path) == ".github/workflows" or path in (".gitlab-ci.yml", "Makefile"):
                text = (self._files.read(path) or b"").decode(errors="replace")
                yield path, re.sub(r"(?m)^\s*#.*", "", text)


def _flagged(value: str | None) -> list[str]:
    return _names(True if value is None or re.fullmatch(_LEVEL, value) else value)


def _names(value: object) -> list[str]:
    if value in (True, "true"):
        return ["*"]
    if isinstance(value, str) and value != "false":
        return [name for name in value.split(",") if name]
    return [str(name) for name in value] if isinstance(value, list) else []
