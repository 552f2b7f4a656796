"""release-it, and the files that its bumper plugin writes."""

import re

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import elements, keys, searches
from semrel.settings.tools.model import Finder, Listing, Setting, ToolSettings
from semrel.settings.tools.templates import JAVASCRIPT, Syntax

_SYNTAX = Syntax(
    JAVASCRIPT,
    {
        "version": "{version}",
        "latestVersion": "{previous}",
        "tagName": "{tag}",
        "name": "{name}",
        "npm.name": "{name}",
        "changelog": "",
    },
)
_BUMPER = "@release-it/bumper"
_MEDIA_TYPES = {"x-yaml": "yaml", "x-properties": "ini", "xhtml+xml": "html"}


def read(root: Setting, files: Files, folder: str) -> ToolSettings:
    root.at("extends").note_code()
    for hook in root.at("hooks").names():
        if hook.endswith(":bump") or hook in ("before:git:release", "before:release"):
            root.at("hooks", hook).note_command()
    for plugin in root.at("plugins").names():
        if not plugin.startswith("@release-it/") and "changelog" not in plugin:
            root.at("plugins", plugin).note("is a plugin, which semrel never runs")
    return ToolSettings(
        "release-it",
        root.document.path,
        root.line,
        _SYNTAX.tag_format(root.at("git", "tagName"), None),
        _SYNTAX.message(root.at("git", "commitMessage"), "Release ${version}"),
        listings=tuple(_listing(entry, folder) for entry in root.at("plugins", _BUMPER, "out").each()),
    )


def _listing(entry: Setting, folder: str) -> Listing:
    path = entry.at("file").otherwise(entry).text()
    return Listing(entry, folders.join(folder, path), _finder(entry, path))


def _finder(entry: Setting, path: str) -> Finder:
    media = entry.at("type").text().rpartition("/")[2]
    kind = _MEDIA_TYPES.get(media, media) or path.rpartition(".")[2]
    paths = [item.text() for item in entry.at("path").each()] or ["version"]
    if kind == "ini" and "." not in paths[0]:  # A key before any section.
        return searches.in_group(rf"(?m)^{re.escape(paths[0])}[ \t]*=[ \t]*\W?{{version}}", first_only=True)
    if kind in keys.KINDS:
        return searches.all_of(*(keys.at_path(keys.KINDS[kind], path) for path in paths))
    if kind in ("xml", "html", "xhtml"):
        return searches.all_of(*map(elements.at_selector, paths))
    return searches.whole_file if entry.at("consumeWholeFile").flag() else searches.everywhere
