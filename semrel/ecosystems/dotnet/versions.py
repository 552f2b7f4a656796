"""Finds where a project's version is written."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from semrel.ecosystems.dotnet.evaluation import Evaluation, Part, Step, text_of
from semrel.ecosystems.dotnet.scheme import NUGET
from semrel.ecosystems.model import Place, place_at
from semrel.formats.msbuild import joined

_NAMES = ("PackageVersion", "Version", "VersionPrefix")


class Found(NamedTuple):
    """`steps` are the properties that hold the version. `added` is what a build puts after it."""

    place: Place | None = None
    steps: Sequence[Step] = ()
    added: str = ""
    caveat: str = ""


def project_version(project: Evaluation) -> Found:
    """PackageVersion wins over Version, and Version over VersionPrefix with VersionSuffix."""
    for name in _NAMES[:2]:
        if (found := written_at(project, project.parts(name))).place:
            return found
    if text_of(project.parts("Version")) == "":
        prefix, suffix = (
            project.parts(name, project.project_end) for name in ("VersionPrefix", "VersionSuffix")
        )
        if (found := written_at(project, [*prefix, Part("-"), *suffix] if suffix else prefix)).place:
            return found
    steps = (step for name in _NAMES for step in project.definitions(name))
    if step := next(
        (step for step in steps if project.applies(step) is not False and step.element.text), None
    ):
        where = f"{step.document.path}:{step.document.line(step.element.text_key)}"
        return Found(
            caveat=f"{where}: only a build can tell this {step.element.name}, so semrel leaves it as it is."
        )
    return Found()


def written_at(project: Evaluation, parts: Sequence[Part]) -> Found:
    """The start of a value, for as long as it is the plain text of properties in one file."""
    if parts and parts[0].file:
        place = place_at(project.paths.files.optional(parts[0].file, "text"), "version", scheme=NUGET)
        return Found(place) if place and place.number else Found()
    first = parts[0].step if parts else None
    if first is None or not re.match(r"[vV]?[0-9]", parts[0].text or ""):
        return Found()
    template = version = gap = ""
    steps: list[Step] = []
    rest = list(parts)
    while rest:
        text, step, _ = rest[0]
        is_suffix = gap.startswith("-") or bool(steps and not gap)
        if text in (".", "-") and not step and not gap:
            gap = text
        elif step and step.document is first.document and not (is_suffix and step.statement.conditions):
            if step in steps or "-" in version or (gap == "." and not text):
                break
            template += gap.strip("-") + step.document.field(step.element, after_dash=gap == "-")
            version, gap = version + (gap + text if text else ""), ""
            steps.append(step)
            if is_suffix:
                rest.pop(0)
                break
        elif not step and text and version.count(".") < 2 and re.fullmatch(r"(\.[0-9]+)+-?", text):
            gap = "-" * text.endswith("-")
            template, version = template + text.rstrip("-"), version + text.rstrip("-")
        else:
            break
        rest.pop(0)
    added = gap + "".join("…" if part.text is None else part.text for part in rest)
    if version.count(".") < 2 and added[:1] not in ("", "-", "+"):
        return Found()  # As in 1.2.$(BuildNumber).
    is_local = any(part.step and part.step.statement.conditions for part in rest)
    shown = "" if is_local or not added.strip(".-+0") else added
    return Found(Place(first.document, joined(template), NUGET), steps, shown)
