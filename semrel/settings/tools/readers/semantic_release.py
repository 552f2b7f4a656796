"""semantic-release, in which only plugins write files and commit."""

from collections.abc import Iterator

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import replacements as r
from semrel.settings.tools.model import Finder, Listing, Setting, ToolSettings
from semrel.settings.tools.templates import JAVASCRIPT, Syntax

_TAG = Syntax(JAVASCRIPT, {"version": "{version}"})
_MESSAGE = Syntax(
    JAVASCRIPT,
    {
        "nextRelease.version": "{version}",
        "nextRelease.gitTag": "{tag}",
        "nextRelease.notes": "",
        "lastRelease.version": "{previous}",
    },
)


def read(root: Setting, files: Files, folder: str) -> ToolSettings:
    root.at("extends").note_code()
    message = None
    listings: list[Listing] = []
    for name, options in _plugins(root):
        if name == "@semantic-release/git":
            setting = options.at("message").otherwise(root.at("message"))
            message = _MESSAGE.message(setting, "chore(release): ${nextRelease.version} [skip ci]")
        elif name == "@semantic-release/exec":
            options.at("prepareCmd").note_command()
        elif name.endswith("semantic-release-replace-plugin"):
            listings += (
                Listing(entry, folders.join(folder, glob.text()), _finder(entry))
                for entry in options.at("replacements").each()
                for glob in entry.at("files").each()
            )
        elif not name.startswith("@semantic-release/"):
            options.note(f"is the plugin {name}, which semrel never runs")
    tag_format = _TAG.tag_format(root.at("tagFormat"), "v${version}")
    return ToolSettings(
        "semantic-release", root.document.path, root.line, tag_format, message, None, tuple(listings)
    )


def _plugins(root: Setting) -> Iterator[tuple[str, Setting]]:
    """Each is a name, a name and its options in a list, or options that include a `path`."""
    for plugin in [*root.at("plugins").each(), *root.at("prepare").each()]:
        if name := plugin.at(0).otherwise(plugin.at("path")).otherwise(plugin).text():
            yield name, plugin.at(1).otherwise(plugin)


def _finder(entry: Setting) -> Finder:
    search = entry.at("from").text()
    known = {"nextRelease.version": r.VERSION, "lastRelease.version": r.PREVIOUS}
    pieces = r.split(
        entry.at("to").text(), JAVASCRIPT, lambda n: [known.get(n, r.Piece("other", f"${{{n}}}"))]
    )
    return lambda target: r.replaced(target, f"(?m){search}", r.with_groups(pieces, r.DOLLAR_GROUP))
