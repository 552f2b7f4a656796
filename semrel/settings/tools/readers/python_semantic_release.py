"""python-semantic-release, with the names that it used up to version 7."""

import re
from collections.abc import Iterator

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import keys, searches
from semrel.settings.tools.model import Finder, Listing, Setting, ToolSettings
from semrel.settings.tools.templates import BRACES, Syntax

_SYNTAX = Syntax(BRACES, {"version": "{version}"})
_ANNOTATION = r"(?:\s{0,8}:\s{0,8}[A-Za-z][^=:\n]{0,100})?"


def read(root: Setting, files: Files, folder: str) -> ToolSettings:
    tag = root.at("tag_format")
    # Up to version 7, `commit_message` was only the body.
    is_old = any(root.at(name).given for name in ("commit_subject", "version_variable", "version_pattern"))
    return ToolSettings(
        "python-semantic-release",
        root.document.path,
        root.line,
        _SYNTAX.tag_format(tag, "v{version}"),
        _SYNTAX.message(root.at("commit_subject" if is_old else "commit_message"), "{version}"),
        listings=tuple(_listings(root, folder, tag.text("v{version}").partition("{version}")[0])),
    )


def _listings(root: Setting, folder: str, tag_prefix: str) -> Iterator[Listing]:
    for name in ("version_toml", "version_variables", "version_variable", "version_pattern"):
        for entry in root.at(name).each():
            is_joined = entry.key[-1] == name and name != "version_pattern"
            for item in entry.text().split(",") if is_joined else [entry.text()]:
                path, _, what = item.strip().partition(":")
                if what:
                    yield Listing(entry, folders.join(folder, path), _finder(name, what, tag_prefix))
                elif item.strip():
                    entry.note("is not a path, a colon and a name, so it is not read")


def _finder(setting: str, what: str, tag_prefix: str) -> Finder:
    if setting == "version_pattern":
        return searches.in_group(f"(?m){what}")
    name, _, stamp = what.partition(":")
    if setting == "version_toml":
        return keys.at_path("toml", name)
    if name == "*":
        return searches.whole_file
    prefix = re.escape(tag_prefix) if stamp == "tf" else ""
    assigned = rf"""(?<![\w.-]){re.escape(name)}['"]?{_ANNOTATION}\s{{0,8}}(?::=|==|[:=@ ])\s{{0,8}}['"]?"""
    return searches.in_group(assigned + prefix + "{version}")
