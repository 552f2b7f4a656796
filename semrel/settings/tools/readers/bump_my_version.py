"""bump-my-version, and bump2version and bumpversion before it."""

import re
from collections.abc import Iterator

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import keys
from semrel.settings.tools import replacements as r
from semrel.settings.tools.model import Finder, Listing, Setting, ToolSettings
from semrel.settings.tools.own_versions import KEYS
from semrel.settings.tools.target import Hit, Target
from semrel.settings.tools.templates import BRACES, Syntax

_SYNTAX = Syntax(BRACES, {"new_version": "{version}", "current_version": "{previous}"})
_SECTION = re.compile(r"bumpversion:(?:file|glob)(?: ?\([^():]*\))?:(.+)")
_GROUP = r"\\\\|\\g<(\w+)>|\\([0-9]{1,2})"


def read(root: Setting, files: Files, folder: str) -> ToolSettings:
    root.at("pre_commit_hooks").note_command()
    return ToolSettings(
        "bump-my-version",
        root.document.path,
        root.line,
        _SYNTAX.tag_format(root.at("tag_name"), "v{new_version}"),
        _SYNTAX.message(root.at("message"), "Bump version: {current_version} → {new_version}"),
        root.at(*KEYS["bump-my-version"]),
        tuple(_listing(root, entry, path, folder) for entry, path in _entries(root)),
    )


def _entries(root: Setting) -> Iterator[tuple[Setting, str]]:
    top = root._replace(key=())
    for name in top.names():
        if section := _SECTION.fullmatch(name):
            yield top.at(name), section[1].strip()
    for entry in root.at("files").each():
        if isinstance(entry.value, str):  # The oldest form: names with blanks between them.
            yield from ((entry, path) for path in entry.value.split())
        else:
            yield entry, entry.at("filename").otherwise(entry.at("glob")).text()


def _listing(root: Setting, entry: Setting, path: str, folder: str) -> Listing:
    lenient = ("ignore_missing_version", "ignore_missing_file", "ignore_missing_files")
    key_path = entry.at("key_path").text()
    return Listing(
        entry,
        folders.join(folder, path),
        keys.at_path("toml", key_path) if key_path else _finder(root, entry),
        optional=any(_option(root, entry, name).flag() for name in lenient),
        excluded=tuple(folders.join(folder, glob) for glob in _texts(entry.at("glob_exclude"))),
    )


def _option(root: Setting, entry: Setting, name: str) -> Setting:
    return entry.at(name).otherwise(root.at(name))


def _texts(setting: Setting) -> list[str]:
    """A list in TOML, or lines in INI."""
    return [line.strip() for item in setting.each() for line in item.text().splitlines() if line.strip()]


def _finder(root: Setting, entry: Setting) -> Finder:
    search = _option(root, entry, "search").text("{current_version}")
    replace = _option(root, entry, "replace").text("{new_version}")
    is_pattern = _option(root, entry, "regex").flag()
    parse = root.at("parse").text()
    spellings = _texts(entry.at("serialize"))
    if spellings == _texts(root.at("serialize")):
        spellings = []

    def find(target: Target) -> Iterator[Hit]:
        parts = r.named_parts(target, parse)

        def part(name: str) -> list[r.Piece]:
            return [parts.get(name, r.Piece("other", f"{{{name}}}"))]

        spelled = [r.split(spelling, r.FORMAT_FIELD, part) for spelling in spellings] or [[r.VERSION]]
        plain = [pieces for pieces in spelled if all(piece.kind != "other" for piece in pieces)]
        version = max(plain, key=len) if plain else spelled[-1]

        def pieces(template: str, own: str) -> list[r.Piece]:
            def meaning(name: str) -> list[r.Piece]:
                if name == f"{own}_version":
                    return version
                return [r.PREVIOUS] if name == "current_version" else part(name.removeprefix(f"{own}_"))

            return r.split(template, r.FORMAT_FIELD, meaning)

        pattern = "(?ms)" + r.as_search(target, pieces(search, "current"), is_pattern=is_pattern)
        template = pieces(replace.replace("\\n", "\n") if is_pattern else replace, "new")
        numbers_only = bool(plain) and len(plain) < len(spelled)
        for hit in r.replaced(target, pattern, r.with_groups(template, _GROUP) if is_pattern else template):
            if numbers_only:
                target.note(f"spells a prerelease in its own way. For one, change {target.path} by hand")
            yield hit._replace(skips_prereleases=hit.skips_prereleases or numbers_only)

    return find
