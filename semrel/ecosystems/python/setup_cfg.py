"""The requirement lines of setup.cfg. Many share one INI value, so each is found by its line."""

import re
from collections.abc import Iterator

from semrel.ecosystems.model import Place
from semrel.formats import Document

# `file:` names a list elsewhere, and a `;` on the key's own line may separate requirements.
_ENTRY = r"(?P<key>[\w.-]+\s*[=:]\s*(?!.*;)|\s+)(?!file:)(?P<line>\w[^#]*?)\s*(#.*)?"


def requirement_lines(lines: Document) -> Iterator[tuple[tuple[str, ...], Place]]:
    section = key = ""
    continued = False
    for position, text in enumerate(lines.data):
        if text.lstrip().startswith(("#", ";")):
            continue
        # A requirement that a backslash spreads over several lines is passed over.
        spread, continued = continued or "\\" in text, "\\" in text
        if header := re.match(r"\[(.+)\]", text):
            section, key = header[1], ""
        elif name := re.match(r"[\w.-]+", text):
            key = name[0]
        listed = section == "options.extras_require" or (section, key) == ("options", "install_requires")
        if listed and key and not spread and (entry := re.fullmatch(_ENTRY, text)):
            start, end = entry.span("line")
            yield (section, key), Place(lines, (position,), before=text[:start], after=text[end:])
