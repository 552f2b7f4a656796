"""standard-version, and commit-and-tag-version, which continues it."""

from collections.abc import Iterator

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import elements, keys, searches
from semrel.settings.tools.model import Finder, Listing, Setting, ToolSettings
from semrel.settings.tools.templates import DOUBLE_BRACES, Syntax, prefixed

_MESSAGE = Syntax(DOUBLE_BRACES, {"currentTag": "{version}"})  # Despite its name, it has no prefix.
_TYPES: dict[str, Finder] = {
    "json": searches.all_of(keys.at_key("json", "version"), keys.at_key("json", "packages", "", "version")),
    "plain-text": searches.whole_file,
    "maven": elements.in_pom,
    "gradle": searches.in_group(r"""(?m)^version\s*=\s*['"]{version}""", first_only=True),
    "csproj": searches.in_group("<Version>{version}", first_only=True),
    "yaml": keys.at_key("yaml", "version"),
    "openapi": keys.at_key("yaml", "info", "version"),
    "python": searches.in_group(r"""(?i)version[" ]*= *["']{version}""", first_only=True),
}
_ENDINGS = {
    ".json": "json",
    ".txt": "plain-text",
    "pom.xml": "maven",
    "build.gradle": "gradle",
    "build.gradle.kts": "gradle",
    ".csproj": "csproj",
    "openapi.yaml": "openapi",
    ".yaml": "yaml",
    ".yml": "yaml",
    "pyproject.toml": "python",
}


def read(root: Setting, files: Files, folder: str) -> ToolSettings:
    for script in ("prebump", "postbump", "precommit"):
        root.at("scripts", script).note_command()
    return ToolSettings(
        "standard-version",
        root.document.path,
        root.line,
        prefixed(root.at("tag-prefix").otherwise(root.at("tagPrefix"))),
        _MESSAGE.message(root.at("releaseCommitMessageFormat"), "chore(release): {{currentTag}}"),
        listings=tuple(_listings(root.at("bumpFiles").otherwise(root.at("packageFiles")), folder)),
    )


def _listings(listed: Setting, folder: str) -> Iterator[Listing]:
    for entry in listed.each():
        path = entry.at("filename").otherwise(entry).text()
        by_name = next((kind for ending, kind in _ENDINGS.items() if path.endswith(ending)), "")
        if entry.at("updater").given:
            entry.at("updater").note(f"is code, which semrel never runs. It would have written {path}")
        elif find := _TYPES.get(entry.at("type").text(by_name)):
            yield Listing(entry, folders.join(folder, path), find)
        elif path:
            entry.note(f"gives {path} no type that semrel knows")
