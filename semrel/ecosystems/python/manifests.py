"""The three files that may describe a Python distribution."""

import re
from functools import cached_property
from typing import Any

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import text_at
from semrel.formats import Document, Kind


class Manifests:
    """setup.cfg and setup.py are read only where pyproject.toml leaves a question open."""

    def __init__(self, files: Files, folder: str) -> None:
        self.files = files
        self.folder = folder
        self.pyproject = (
            files.table(folders.join(folder, "pyproject.toml"), "toml")
            if self._has("pyproject.toml")
            else None
        )

    @cached_property
    def setup_cfg(self) -> Document | None:
        """Many a setup.cfg only configures other tools, and then its faults are theirs to report."""
        return self._if_it_has("setup.cfg", "ini", rb"\[(metadata|options)")

    @cached_property
    def setup_py(self) -> Document | None:
        """A module may be named so without being a build script."""
        return self._if_it_has("setup.py", "python", rb"setup(tools|\s*\()|git-lfs")

    @cached_property
    def path(self) -> str:
        """The file that makes the folder a distribution; empty if none does."""
        if self.pyproject and (self.pyproject.get("project") is not None or self.tool("poetry", "name")):
            return self.pyproject.path
        if self.pyproject and (self.tool("poetry", "dependencies") or self.tool("flit", "metadata")):
            return self.pyproject.path
        if self.setup_cfg and (
            self.setup_cfg.get("metadata", "name") or self.setup_cfg.get("metadata", "version")
        ):
            return self.setup_cfg.path
        return self.setup_py.path if self.setup_py and self.setup_py.get("setup()") is not None else ""

    @cached_property
    def name(self) -> str:
        return (
            text_at(self.pyproject, "project", "name")
            or text_at(self.pyproject, "tool", "poetry", "name")
            or text_at(self.pyproject, "tool", "flit", "metadata", "module")
            or text_at(self.setup_cfg, "metadata", "name")
            or text_at(self.setup_py, "setup()", "name")
            or text_at(
                self.setup_py, getattr(self.setup_py and self.setup_py.get("setup()", "name"), "name", "")
            )
            or folders.base(self.folder)
        )

    def tool(self, *key: str) -> Any:
        return self.pyproject.get("tool", *key) if self.pyproject else None

    def _if_it_has(self, name: str, kind: Kind, sign: bytes) -> Document | None:
        """The file, or its fault, if it has the sign. The zero bytes are those of UTF-16."""
        path = folders.join(self.folder, name)
        raw = self.files.read(path) if path in self.files.paths else None
        return self.files.document(path, kind) if re.search(sign, (raw or b"").replace(b"\0", b"")) else None

    def _has(self, name: str) -> bool:
        path = folders.join(self.folder, name)
        return path in self.files.paths and bool((self.files.read(path) or b"").strip())


def normalized(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()
