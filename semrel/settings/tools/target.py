"""A listed file while it is searched, and how a version is recognised in it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from semrel.ecosystems.files import Files
from semrel.settings.tools.model import Form
from semrel.settings.tools.patterns import Patterns

_STAGE = r"(?:alpha|beta|preview|pre|post|dev|rc|next|canary|nightly|snapshot|[ab](?=[0-9]))(?![a-z])"
SUFFIX = rf"(?i:[-.]?{_STAGE}(?:[-.]?[0-9]{{1,20}})?|-[0-9]{{1,20}}\b)"
_PARTS: dict[Form, slice] = {
    "major.minor.patch": slice(3),
    "major.minor": slice(2),
    "major": slice(1),
    "minor": slice(1, 2),
    "patch": slice(2, 3),
}


class Hit(NamedTuple):
    """Offsets in a target's text. `search` is the tool's pattern, where only a search for text found it."""

    start: int
    end: int
    form: Form = "version"
    search: str | None = None
    skips_prereleases: bool = False


class Target(NamedTuple):
    """In `text`, every line ends with LF. `version` is the current one, as the tool spells it."""

    files: Files
    path: str
    text: str
    version: str
    name: str
    patterns: Patterns
    note: Callable[[str], None]

    def current(self, form: Form) -> str:
        if form == "version":
            return self.version
        release = re.search(r"(?:[0-9]+!)?([0-9.]*[0-9])", self.version)
        return ".".join([*(release[1] if release else "0").split("."), "0", "0"][_PARTS[form]])

    def any_version(self, least: int = 2) -> str:
        """A pattern for the current version, or for any other with at least so many numbers."""
        other = rf"[0-9]{{1,20}}(?:\.[0-9]{{1,20}}){{{least - 1},3}}{SUFFIX}{{0,3}}"
        return rf"(?:{re.escape(self.version)}(?!\.?[0-9]|{SUFFIX})|{other})"

    def first_version(self, start: int, end: int, least: int = 2) -> list[Hit]:
        pattern = re.compile(rf"(?<![0-9])(?<![0-9]\.){self.any_version(least)}")
        found = pattern.search(self.text, start, end)
        return [Hit(*found.span())] if found else []
