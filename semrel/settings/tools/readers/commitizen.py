"""commitizen, the Python tool."""

import re

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import searches
from semrel.settings.tools.model import Listing, Setting, ToolSettings
from semrel.settings.tools.own_versions import KEYS
from semrel.settings.tools.templates import DOLLAR, Syntax

_TAG = Syntax(DOLLAR, {"version": "{version}"})
_MESSAGE = Syntax(DOLLAR, {"new_version": "{version}", "current_version": "{previous}"})
_IN_PARTS = r"\$\{?major\}?\.\$\{?minor\}?\.\$\{?patch\}?(?:[-.]?\$\{?(?:prerelease|devrelease)\}?)*"


def read(root: Setting, files: Files, folder: str) -> ToolSettings:
    root.at("pre_bump_hooks").note_command()
    tag = root.at("tag_format")
    return ToolSettings(
        "commitizen",
        root.document.path,
        root.line,
        _TAG.tag_format(tag, "$version", re.sub(_IN_PARTS, "${version}", tag.text())),
        _MESSAGE.message(root.at("bump_message"), "bump: version $current_version → $new_version"),
        root.at(*KEYS["commitizen"])
        if root.at("version_provider").text("commitizen") == "commitizen"
        else None,
        tuple(_listing(entry, folder) for entry in root.at("version_files").each() if entry.text()),
    )


def _listing(entry: Setting, folder: str) -> Listing:
    path, _, pattern = entry.text().partition(":")
    find = searches.on_lines(pattern) if pattern else searches.everywhere
    return Listing(entry, folders.join(folder, path), find)
