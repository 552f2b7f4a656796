"""tbump."""

import re
from collections.abc import Iterator

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.settings.tools import replacements as r
from semrel.settings.tools import searches
from semrel.settings.tools.model import Listing, Setting, ToolSettings
from semrel.settings.tools.own_versions import KEYS
from semrel.settings.tools.target import Hit, Target
from semrel.settings.tools.templates import BRACES, Syntax

_SYNTAX = Syntax(BRACES, {"new_version": "{version}"})


def read(root: Setting, files: Files, folder: str) -> ToolSettings:
    root.at("before_commit").note_command()
    parse = root.at("version", "regex").text()
    return ToolSettings(
        "tbump",
        root.document.path,
        root.line,
        _SYNTAX.tag_format(root.at("git", "tag_template"), None),
        _SYNTAX.message(root.at("git", "message_template"), None),
        root.at(*KEYS["tbump"]),
        tuple(_listing(entry, folder, parse) for entry in root.at("file").each()),
    )


def _listing(entry: Setting, folder: str, parse: str) -> Listing:
    search, spelling = entry.at("search").text(), entry.at("version_template").text()

    def find(target: Target) -> Iterator[Hit]:
        parts = r.named_parts(target, parse) if spelling else {}
        spelled = r.split(spelling, r.FORMAT_FIELD, lambda n: [parts.get(n, r.Piece("other", f"{{{n}}}"))])
        version = spelled or [r.VERSION]
        written = r.as_search(target, version)
        line = re.sub(r"([{}])\1|\{current_version\}", lambda found: found[1] or written, search)
        for hit in r.replaced(target, written, version):
            if searches.is_picked(target, hit.start, line):
                yield hit._replace(search=line)

    return Listing(entry, folders.join(folder, entry.at("src").text()), find)
