"""Lerna."""

from semrel.ecosystems.files import Files
from semrel.settings.tools.model import Setting, Template, ToolSettings
from semrel.settings.tools.templates import PERCENT, Syntax, prefixed


def read(root: Setting, files: Files, folder: str) -> ToolSettings:
    def option(name: str) -> Setting:
        commands = root.at("command")
        return commands.at("version", name).otherwise(commands.at("publish", name)).otherwise(root.at(name))

    root.at("extends").note_code()
    path = root.document.path
    if root.at("version").value == "independent":
        separator = option("tagVersionSeparator")
        tag = Template(f"{{name}}{separator.text('@')}{{version}}", separator.given, separator.name)
        return ToolSettings("lerna", path, 1, tag, Syntax(PERCENT, {}).message(option("message"), "Publish"))
    message = Syntax(PERCENT, {"s": "{tag}", "v": "{version}"}).message(option("message"), "%s")
    return ToolSettings("lerna", path, 1, prefixed(option("tagVersionPrefix")), message, root.at("version"))
