"""Paths in MSBuild files. They are absolute while they are put together, under a root that stands for any."""

import posixpath
from collections.abc import Sequence
from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files

_ROOT = "/repository"


def absolute(path: str) -> str:
    return folders.join(_ROOT, path)


class Paths:
    def __init__(self, files: Files) -> None:
        self.files = files

    def tracked(self, folder: str, written: str) -> list[str]:
        """The files that a path from `folder` names. As on Windows, case does not count."""
        path = folders.join(absolute(folder), written.strip())
        if not path.startswith(f"{_ROOT}/"):
            return []
        path = path.removeprefix(f"{_ROOT}/")
        if folders.base(path).startswith("*"):
            return self.files.named(folders.parent(path), folders.base(path))
        found = path if path in self.files.paths else self._by_lower_case.get(path.lower())
        return [found] if found else []

    def exists(self, folder: str, written: str) -> bool:
        path = folders.join(absolute(folder), written).removeprefix(f"{_ROOT}/")
        return bool(written.strip()) and (bool(self.tracked(folder, written)) or self.files.has_folder(path))

    def above(self, folder: str, name: str) -> str | None:
        """The nearest file of this name, in the folder or above it."""
        return next((path for home in folders.upwards(folder) for path in self.tracked(home, name)), None)

    def function(self, name: str, arguments: Sequence[str], folder: str) -> str | None:
        """The result of a function on paths, called in a file in `folder`. None for any other function."""
        kind = name.partition("::")[2]
        if kind in ("getpathoffileabove", "getdirectorynameoffileabove"):
            file, start = (*arguments, ".")[:2] if kind == "getpathoffileabove" else (".", *arguments)[:-3:-1]
            inside = posixpath.relpath(folders.join(absolute(folder), start), _ROOT)
            found = None if inside.startswith("..") else self.above(inside, file)
            return absolute(found if kind == "getpathoffileabove" else folders.parent(found)) if found else ""
        if kind in ("combine", "getfullpath", "normalizepath"):
            return folders.join(".", *arguments)
        return (
            folders.join(".", *arguments) + "/"
            if kind in ("normalizedirectory", "ensuretrailingslash")
            else None
        )

    @cached_property
    def _by_lower_case(self) -> dict[str, str]:
        return {path.lower(): path for path in self.files.paths}
