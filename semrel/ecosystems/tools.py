"""Where the settings of other release tools repeat the version."""

from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Place, place_at
from semrel.formats import Kind

_COMMITIZEN = ("tool", "commitizen", "version")
_BUMPVERSION = ("bumpversion", "current_version")
_PLACES: tuple[tuple[str, Kind, tuple[str, ...]], ...] = (
    ("pyproject.toml", "toml", _COMMITIZEN),
    ("pyproject.toml", "toml", ("tool", *_BUMPVERSION)),
    ("pyproject.toml", "toml", ("tool", "tbump", "version", "current")),
    ("pyproject.toml", "toml", ("tool", "towncrier", "version")),
    (".cz.toml", "toml", _COMMITIZEN),
    (".bumpversion.toml", "toml", ("tool", *_BUMPVERSION)),
    (".bumpversion.cfg", "ini", _BUMPVERSION),
    ("setup.cfg", "ini", _BUMPVERSION),
    ("tbump.toml", "toml", ("version", "current")),
)


def current_versions(files: Files, folder: str) -> list[Place]:
    above = "" if folder == "." else f"{folder}/"
    places = (place_at(files.optional(above + name, kind), *key) for name, kind, key in _PLACES)
    return [place for place in places if place]
