"""Where each tool looks for its settings, in its own order."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.formats import Key, Kind

_SHARED = ("pyproject.toml", "setup.cfg", "package.json", "Cargo.toml", ".npmrc")


class Source(NamedTuple):
    """A file name, its format (None for code), and the table in it that holds the settings."""

    name: str
    kind: Kind | None
    key: Key = ()
    within: Literal["folder", "root", "upwards"] = "folder"

    @property
    def shared(self) -> bool:
        """Whether the file has other uses, so that it says nothing about the tool by being there."""
        return self.name in _SHARED

    def paths(self, files: Files, folder: str) -> Iterator[str]:
        homes = folders.upwards(folder) if self.within == "upwards" else [folder]
        for home in ["."] if self.within == "root" else homes:
            path = self.name if home == "." else f"{home}/{self.name}"
            if path in files.paths:
                yield path


def _code(stem: str) -> tuple[Source, ...]:
    return tuple(Source(f"{stem}.{ending}", None) for ending in ("js", "cjs", "mjs", "ts", "cts", "mts"))


SOURCES: dict[str, tuple[Source, ...]] = {
    "bump-my-version": (
        Source(".bumpversion.cfg", "ini", ("bumpversion",)),
        Source(".bumpversion.toml", "toml", ("tool", "bumpversion")),
        Source("setup.cfg", "ini", ("bumpversion",)),
        Source("pyproject.toml", "toml", ("tool", "bumpversion")),
    ),
    "commitizen": (
        *(Source(name, "toml", ("tool", "commitizen")) for name in (".cz.toml", "cz.toml")),
        *(Source(name, "json", ("commitizen",)) for name in (".cz.json", "cz.json")),
        *(Source(name, "yaml", ("commitizen",)) for name in (".cz.yaml", "cz.yaml")),
        Source("pyproject.toml", "toml", ("tool", "commitizen")),
    ),
    "python-semantic-release": (
        Source("pyproject.toml", "toml", ("tool", "semantic_release")),
        Source("releaserc.toml", "toml", ("semantic_release",)),
        Source("setup.cfg", "ini", ("semantic_release",)),
    ),
    "tbump": (Source("tbump.toml", "toml"), Source("pyproject.toml", "toml", ("tool", "tbump"))),
    "release-please": tuple(
        Source(name, "json", within="root")
        for name in (
            "release-please-config.json",
            ".release-please-config.json",
            ".github/release-please-config.json",
            ".github/.release-please-config.json",
            ".github/release-please/config.json",
        )
    ),
    "cargo-release": (
        Source("Cargo.toml", "toml", ("package", "metadata", "release")),
        Source("release.toml", "toml", within="upwards"),
        Source("Cargo.toml", "toml", ("workspace", "metadata", "release"), "upwards"),
    ),
    "knope": (Source("knope.toml", "toml", within="root"),),
    "standard-version": (
        Source(".versionrc", "json"),
        Source(".versionrc.json", "json"),
        *_code(".versionrc"),
        Source("package.json", "json", ("commit-and-tag-version",)),
        Source("package.json", "json", ("standard-version",)),
    ),
    "release-it": (
        Source(".release-it.json", "json"),
        *_code(".release-it"),
        Source(".release-it.yaml", "yaml"),
        Source(".release-it.yml", "yaml"),
        Source(".release-it.toml", "toml"),
        Source("package.json", "json", ("release-it",)),
    ),
    "bumpp": (*_code("bump.config"), Source("bump.config.json", "json")),
    "semantic-release": (
        Source("package.json", "json", ("release",)),
        Source(".releaserc", "yaml"),
        Source(".releaserc.json", "json"),
        Source(".releaserc.yaml", "yaml"),
        Source(".releaserc.yml", "yaml"),
        *_code(".releaserc"),
        *_code("release.config"),
    ),
    "lerna": (Source("lerna.json", "json"),),
    "npm": (Source(".npmrc", "lines"),),
}
