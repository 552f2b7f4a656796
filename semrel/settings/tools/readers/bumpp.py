"""bumpp."""

from collections.abc import Iterable

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import keys, searches
from semrel.settings.tools.model import Listing, Setting, ToolSettings
from semrel.settings.tools.target import Hit, Target
from semrel.settings.tools.templates import PERCENT, Syntax

_SYNTAX = Syntax(PERCENT, {"s": "{version}"})
_MANIFESTS = ("package.json", "package-lock.json", "bower.json", "component.json", "jsr.json", "deno.json")
_IN_MANIFEST = searches.all_of(keys.at_key("json", "version"), keys.at_key("json", "packages", "", "version"))


def read(root: Setting, files: Files, folder: str) -> ToolSettings:
    root.at("execute").note_command()
    entries = [entry for entry in root.at("files").each() if entry.text()]
    excluded = tuple(folders.join(folder, entry.value[1:]) for entry in entries if entry.value[0] == "!")
    return ToolSettings(
        "bumpp",
        root.document.path,
        root.line,
        _SYNTAX.tag_format(root.at("tag"), "v%s", _with_version(root.at("tag"))),
        _SYNTAX.message(root.at("commit"), "chore: release v%s", _with_version(root.at("commit"))),
        listings=tuple(
            Listing(entry, folders.join(folder, entry.value), _find, excluded=excluded)
            for entry in entries
            if entry.value[0] != "!"
        ),
    )


def _with_version(setting: Setting) -> str:
    """These settings may also be `true` or `false`."""
    if not isinstance(setting.value, str):
        return ""
    return setting.value if "%s" in setting.value else f"{setting.value}%s"


def _find(target: Target) -> Iterable[Hit]:
    return (_IN_MANIFEST if folders.base(target.path) in _MANIFESTS else searches.everywhere)(target)
