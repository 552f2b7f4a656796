"""cargo-release, where a crate's own settings overrule its workspace's."""

from collections.abc import Iterator

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import replacements as r
from semrel.settings.tools.model import Listing, Setting, ToolSettings
from semrel.settings.tools.sources import SOURCES
from semrel.settings.tools.target import Hit, Target
from semrel.settings.tools.templates import DOUBLE_BRACES, Syntax

_MEANINGS = {"version": "{version}", "prev_version": "{previous}", "crate_name": "{name}"}


def read(root: Setting, files: Files, folder: str) -> ToolSettings | None:
    manifest = files.optional(folders.join(folder, "Cargo.toml"), "toml")
    if manifest is None:
        return None
    layers = sorted(_layers(root, files, folder), key=lambda layer: -layer.document.path.count("/"))

    def option(name: str) -> Setting:
        return next((layer.at(name) for layer in layers if layer.at(name).given), root.at(name))

    option("pre-release-hook").note_command()
    is_root = not any(_is_workspace(files, above) for above in folders.upwards(folder) if above != folder)
    prefix = option("tag-prefix").text("" if is_root else "{{crate_name}}-")
    name = option("tag-name").text("{{prefix}}v{{version}}").replace("{{prefix}}", prefix)
    syntax = Syntax(DOUBLE_BRACES, _MEANINGS | {"tag_name": "{tag}"})
    # They are made in each crate's folder, so a workspace that is no crate has none.
    entries = option("pre-release-replacements").each() if manifest.get("package") else []
    return ToolSettings(
        "cargo-release",
        root.document.path,
        root.line,
        syntax.tag_format(option("tag-name").otherwise(option("tag-prefix")), None, name),
        syntax.message(option("pre-release-commit-message"), "chore: Release"),
        listings=tuple(_listing(entry, folder, name) for entry in entries),
    )


def _layers(root: Setting, files: Files, folder: str) -> Iterator[Setting]:
    crate, own_file, workspace = SOURCES["cargo-release"]
    for source in (crate, workspace, own_file):
        for path in source.paths(files, folder):
            if document := files.optional(path, "toml"):
                yield Setting(document, source.key, root.notes)


def _is_workspace(files: Files, folder: str) -> bool:
    manifest = files.optional(folders.join(folder, "Cargo.toml"), "toml")
    return manifest is not None and manifest.get("workspace") is not None


def _listing(entry: Setting, folder: str, tag_name: str) -> Listing:
    search, replace = entry.at("search").text(), entry.at("replace").text().replace("{{tag_name}}", tag_name)

    def find(target: Target) -> Iterator[Hit]:
        known = {
            "version": r.VERSION,
            "crate_name": r.Piece("text", target.name),
            "prev_version": r.PREVIOUS,
            "metadata": r.Piece("text"),
        }
        pieces = r.split(replace, DOUBLE_BRACES, lambda n: [known.get(n, r.Piece("other", f"{{{{{n}}}}}"))])
        return r.replaced(target, f"(?m){search}", r.with_groups(pieces, r.DOLLAR_GROUP))

    return Listing(
        entry,
        folders.join(folder, entry.at("file").text()),
        find,
        skips_prereleases=not entry.at("prerelease").flag(),
        optional=entry.at("exactly").otherwise(entry.at("min")).value == 0,
    )
