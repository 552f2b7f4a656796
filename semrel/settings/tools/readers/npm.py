"""`npm version`, which has two settings in .npmrc."""

import re

from semrel.ecosystems.files import Files
from semrel.settings.tools.model import Setting, Template, ToolSettings

_OPTION = re.compile(r"""\s*(message|tag-version-prefix)\s*=\s*(?:"(.*)"|'(.*)'|([^;#]*))""")


def read(root: Setting, files: Files, folder: str) -> ToolSettings | None:
    """The file may hold tokens, so no other line is looked at, and no value is ever quoted in a note."""
    lines = {found[1]: (entry, found) for entry in root.each() if (found := _OPTION.match(entry.text()))}
    if not lines:
        return None
    values = {name: found[found.lastindex or 0].strip() for name, (_, found) in lines.items()}

    def template(name: str, default: str, ending: str = "") -> Template | None:
        if "${" in values.get(name, ""):
            root.notes.append(lines[name][0].remark("")._replace(text=f"{name} depends on the environment"))
            return None
        return Template(values.get(name, default).replace("%s", "{version}") + ending, name in values, name)

    line = min(entry.line for entry, _ in lines.values())
    tag_format = template("tag-version-prefix", "v", "{version}")
    return ToolSettings("npm", root.document.path, line, tag_format, template("message", "%s"))
