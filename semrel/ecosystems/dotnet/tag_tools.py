"""MinVer, GitVersion and Nerdbank.GitVersioning, which set the version during a build."""

import re
from collections.abc import Collection
from typing import NamedTuple

from semrel.ecosystems.dotnet.evaluation import Evaluation
from semrel.ecosystems.dotnet.scheme import NUGET
from semrel.ecosystems.dotnet.versions import Found
from semrel.ecosystems.model import place_at


class Tool(NamedTuple):
    """`tag_prefix` is set where the tool reads no other tags."""

    name: str
    version: Found = Found()
    tag_prefix: str | None = None


def tool_of(project: Evaluation, references: Collection[str]) -> Tool | None:
    if "minver" in references and project.text("MinVerSkip").lower() != "true":
        return Tool("MinVer", tag_prefix=project.text("MinVerTagPrefix"))
    if "gitversion.msbuild" in references or "gitversiontask" in references:
        return Tool("GitVersion")
    if "nerdbank.gitversioning" in references:
        return Tool("Nerdbank.GitVersioning", _in_version_json(project))
    return None


def _in_version_json(project: Evaluation) -> Found:
    """Three numbers there are the package's version. To two, the build adds the count of commits."""
    path = project.paths.above(project.folder, "version.json")
    place = place_at(project.paths.files.optional(path, "jsonc"), "version", scheme=NUGET) if path else None
    if place is None:
        return Found()
    if place.number and re.match(r"[0-9]+\.[0-9]+\.[0-9]", place.text):
        return Found(place)
    return Found(
        caveat=f"{place.path}:{place.line}: Nerdbank.GitVersioning makes the version from {place.text} and "
        "the count of commits, whatever the tag says. To tag that version, give it: semrel bump VERSION"
    )
