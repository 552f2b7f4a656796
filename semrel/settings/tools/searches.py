"""Finds versions as the tools do that search a file's text."""

import re
from collections.abc import Iterator

from semrel.settings.tools.model import Finder, Form
from semrel.settings.tools.target import Hit, Target

_MARKER = re.compile(r"x-release-please-(start-)?(major|minor|patch|version-date|version|date|end)")
_NUMBERS: dict[str, Form] = {"major": "major", "minor": "minor", "patch": "patch"}


def everywhere(target: Target) -> Iterator[Hit]:
    for found in re.finditer(re.escape(target.version), target.text):
        yield Hit(*found.span(), search="")


def on_lines(pattern: str) -> Finder:
    """The current version, on the lines that a regular expression picks."""
    return lambda target: (
        hit._replace(search=pattern) for hit in everywhere(target) if is_picked(target, hit.start, pattern)
    )


def is_picked(target: Target, offset: int, pattern: str) -> bool:
    start, end = target.text.rfind("\n", 0, offset) + 1, target.text.find("\n", offset) + 1
    return target.patterns.first(pattern, target.text[start : end or None]) is not None


def whole_file(target: Target) -> list[Hit]:
    hits = target.first_version(0, len(target.text))
    return [hit for hit in hits if len(target.text.split()) == 1]


def in_group(pattern: str, *, first_only: bool = False) -> Finder:
    """What the group named `version` matches, else the first group. `{version}` stands for such a group."""

    def find(target: Target) -> Iterator[Hit]:
        filled = pattern.replace("{version}", f"(?P<version>{target.any_version()})")
        for found in target.patterns.all(filled, target.text)[: 1 if first_only else None]:
            group: str | int = "version" if "version" in found.re.groupindex else min(found.re.groups, 1)
            if found[group]:
                yield from (hit._replace(search=pattern) for hit in target.first_version(*found.span(group)))

    return find


def at_markers(target: Target) -> Iterator[Hit]:
    """release-please's comments, which mark their own line or a block of lines."""
    block = ""
    for line in re.finditer(".+", target.text) if "x-release-please-" in target.text else ():
        marker = _MARKER.search(line[0])
        scope = marker[2] if marker and not marker[1] and marker[2] != "end" else block
        if marker and (marker[1] or marker[2] == "end"):
            block = marker[2] if marker[1] else ""
        if scope.endswith("date"):
            target.note(f"also sets a date in {target.path}, which semrel leaves as it is")
        if scope.startswith("version"):
            yield from target.first_version(*line.span(), least=3)
        elif scope in _NUMBERS:
            number = r"(?<![0-9])[0-9]+\b" if scope == "major" else r"\b[0-9]+\b"
            if found := re.compile(number).search(target.text, *line.span()):
                yield Hit(*found.span(), _NUMBERS[scope])


def all_of(*finders: Finder) -> Finder:
    return lambda target: [hit for find in finders for hit in find(target)]
