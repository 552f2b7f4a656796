"""Another tool's tag format and commit message, in semrel's syntax."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from semrel.settings.tools.model import Setting, Template

# How each family of tools writes a placeholder. The last group that matched is its name.
BRACES = r"\{([^{}]*)\}"
DOUBLE_BRACES = r"\{\{([^{}]*)\}\}"
DOLLAR = r"\$\{([^{}]*)\}|\$([A-Za-z_]\w*)"
JAVASCRIPT = r"\$\{([^{}]*)\}|(<%)"
PERCENT = r"%([sv])"


class Syntax(NamedTuple):
    """`meanings` has semrel's spelling of each placeholder that it can fill in."""

    placeholder: str
    meanings: Mapping[str, str]

    def tag_format(self, setting: Setting, default: str | None, text: str | None = None) -> Template | None:
        """`text` stands for the setting's value where the tool adds to it."""
        template = self._convert(setting, default, text)
        if template and not re.fullmatch(r"(?:[^{}\s]|\{name\})*\{version\}", template.text):
            setting.note("is not a prefix and then the version, as semrel's tags are, so it is not used")
            return None
        return template

    def message(self, setting: Setting, default: str | None, text: str | None = None) -> Template | None:
        return self._convert(setting, default, text)

    def _convert(self, setting: Setting, default: str | None, text: str | None) -> Template | None:
        written = setting.text() if text is None else text
        explicit = bool(written) and setting.given
        source = written or default or ""
        for found in re.finditer(self.placeholder, source):
            if name_of(found) not in self.meanings:
                setting.note(f"holds {found[0]}, which semrel cannot fill in, so it is not used")
                return None
        converted = re.sub(self.placeholder, lambda found: self.meanings[name_of(found)], source).strip()
        return Template(converted, explicit, setting.name) if converted else None


def name_of(placeholder: re.Match[str]) -> str:
    return placeholder[placeholder.lastindex or 0].strip()


def prefixed(setting: Setting, default: str = "v") -> Template | None:
    """The tag format of a tool that has only a prefix to set."""
    return Syntax(BRACES, {"version": "{version}"}).tag_format(
        setting, None, setting.text(default) + "{version}"
    )
