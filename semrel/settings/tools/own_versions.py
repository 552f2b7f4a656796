"""Where a tool's settings repeat the version. The commit hook checks these, so no reader is imported."""

from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Place, place_at
from semrel.formats import Key
from semrel.settings.tools.sources import SOURCES, Source

KEYS: dict[str, Key] = {
    "bump-my-version": ("current_version",),
    "commitizen": ("version",),
    "tbump": ("version", "current"),
}
_PLACES = [
    *((source, key) for tool, key in KEYS.items() for source in SOURCES[tool]),
    (Source("pyproject.toml", "toml", ("tool", "towncrier")), ("version",)),
]


def current_versions(files: Files, folder: str) -> list[Place]:
    places = (
        place_at(files.optional(path, source.kind), *source.key, *key)
        for source, key in _PLACES
        for path in source.paths(files, folder)
        if source.kind
    )
    return [place for place in places if place]
