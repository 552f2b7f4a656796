"""The tags that a release makes, and those that stand in its way."""

import re
from collections.abc import Sequence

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
    """Versions that are taken were refused already. This is for names that something else has."""
    refs = {ref.name: ref for ref in workspace.refs}
    made: set[str] = set()
    for unit, _, tags in wanted:
        for name in tags:
            if ref := refs.get(name):
                where = "" if ref.reachable else ", which is not on this branch"
                message = f"tag {name} already exists, on {ref.commit[:7]}{where}."
                raise ReleaseError(message, "Choose another version.")
            if name in made or re.search(_BAD_NAME, name):
                fault = "would be the tag of two packages" if name in made else "cannot be the name of a tag"
                raise ReleaseError(
                    f"{name} {fault}.", f"Set a tag-format for {unit.name} in {workspace.settings.path}."
                )
            made.add(name)
