"""knope, whose one file at the root has the settings of every package."""

import re
from collections.abc import Iterator

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import elements, keys, searches
from semrel.settings.tools.model import Finder, Listing, Setting, Template, ToolSettings

_MANIFESTS: dict[str, Finder] = {
    "Cargo.toml": keys.at_key("toml", "package", "version"),
    "gleam.toml": keys.at_key("toml", "version"),
    "pom.xml": elements.in_pom,
    "pubspec.yaml": keys.at_key("yaml", "version"),
    "pyproject.toml": searches.all_of(
        keys.at_key("toml", "project", "version"), keys.at_key("toml", "tool", "poetry", "version")
    ),
}
# semrel brings these up to date itself, as it does the entries that name a `dependency`.
_DERIVED = ("go.mod", "Cargo.lock", "package-lock.json", "deno.lock")


def read(root: Setting, files: Files, folder: str) -> ToolSettings | None:
    named = {f"{name}/": root.at("packages", name) for name in root.at("packages").names()}
    for prefix, package in (named or {"": root.at("package")}).items():
        entries = package.at("versioned_files").each()
        own = [_path(entry) for entry in entries if not entry.at("dependency").given]
        home = folders.parent(own[0]) if own else "."
        if folder == home or (folder == "." and not named):
            tag = Template(prefix + "v{version}", False, package.name)
            listings = tuple(listing for entry in entries for listing in _listings(entry))
            return ToolSettings(
                "knope", root.document.path, package.line, tag, _message(root), None, listings
            )
    return None


def _path(entry: Setting) -> str:
    return folders.join(".", entry.at("path").otherwise(entry).text())


def _listings(entry: Setting) -> Iterator[Listing]:
    path = _path(entry)
    name = folders.base(path)
    if entry.at("regex").given:
        yield from (Listing(item, path, searches.in_group(item.text())) for item in entry.at("regex").each())
    elif entry.at("dependency").given or name in _DERIVED:
        return
    elif name in _MANIFESTS or name.endswith(".json"):
        yield Listing(entry, path, _MANIFESTS.get(name) or keys.at_key("json", "version"))
    else:
        entry.note(f"lists {path}, which is no manifest that semrel knows")


def _message(root: Setting) -> Template | None:
    """The message of a step that is a plain `git commit -m "…"`."""
    for step in (step for workflow in root.at("workflows").each() for step in workflow.at("steps").each()):
        command = step.at("command")
        found = re.search(r"""\bgit commit (?:-\w+ )*-a?m (["'])([^"'`\\]+)\1""", command.text())
        if not found:
            continue
        variables = step.at("variables")
        names = [name for name in variables.names() if variables.at(name).value == "Version"]
        text = found[2]
        for name in names if variables.given else ["$version"]:
            text = text.replace(name, "{version}")
        if "{version}" in text and "$" not in text:
            return Template(text, True, command.name)
    return None
