"""The tags that a release makes, and those that stand in its way."""

import re
from collections.abc import Sequence

from semrel.ecosystems.schemes import VersionError
from semrel.errors import ReleaseError
from semrel.plan.tag_style import ByPackage, spelled_for_tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

# What git check-ref-format refuses, and a leading dash, which git tag does.
_BAD_NAME = r"[\x00-\x20\x7f~^:?*\[\\]|\.\.|@\{|//|(^|/)\.|\.lock(/|$)|^[-/]|[./]$"


def names(unit: Unit, prefixes: ByPackage, version: str) -> ByPackage:
    spelled = spelled_for_tag(unit, version)
    return {package: prefix + spelled for package, prefix in prefixes.items()}


def floating(unit: Unit, prefixes: ByPackage, version: str) -> list[str]:
    """`v1` and `v1.2`, each if this is the highest stable release of its line."""
    number = unit.scheme.parse(version)
    higher = [
        tag.number.release for tag in unit.tags if not tag.number.prerelease and tag.number.key > number.key
    ]
    lines = [
        ".".join(map(str, number.release[:size]))
        for size in range(1, min(3, len(number.release)))
        if not number.prerelease and all(other[:size] != number.release[:size] for other in higher)
    ]
    return [prefix + line for prefix in prefixes.values() for line in lines]


def refuse_collisions(workspace: Workspace, wanted: Sequence[tuple[Unit, str, Sequence[str]]]) -> None:
    """A version is taken if any tag has it, under any of the unit's prefixes, on any branch."""
    refs = {ref.name: ref for ref in workspace.refs}
    made: set[str] = set()
    for unit, version, tags in wanted:
        key = unit.scheme.parse(version).key
        for name in [*tags, *(tag.name for tag in unit.tags if tag.number.key == key)]:
            if ref := refs.get(name):
                where = "" if ref.reachable else ", which is not on this branch"
                example = _free_version(unit, version)
                remedy = (
                    f"Choose another version{f', for example: semrel bump {example}' if example else '.'}"
                )
                raise ReleaseError(f"tag {name} already exists, on {ref.commit[:7]}{where}.", remedy)
        for name in tags:
            if name in made or re.search(_BAD_NAME, name):
                fault = "would be the tag of two packages" if name in made else "cannot be the name of a tag"
                raise ReleaseError(
                    f"{name} {fault}.", f"Set a tag-format for {unit.name} in {workspace.settings.path}."
                )
            made.add(name)


def _free_version(unit: Unit, version: str) -> str | None:
    taken = {tag.number.key for tag in unit.tags}
    level = "prerelease" if unit.scheme.parse(version).prerelease else "patch"
    try:
        while unit.scheme.parse(version := unit.spelling.increment(version, level, None, 0)).key in taken:
            pass
    except VersionError:
        return None
    return version
