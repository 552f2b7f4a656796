"""A project's PackageReference items, with their own versions or those of Directory.Packages.props."""

from collections.abc import Iterator

from semrel.ecosystems.dotnet.evaluation import Evaluation, Step
from semrel.ecosystems.model import Place, Requirement

_KINDS = ("PackageReference", "GlobalPackageReference")


def referenced(project: Evaluation) -> set[str]:
    """In lower case, as NuGet compares names."""
    steps = [step for step in project.items(*_KINDS) if project.applies(step) is not False]
    removed = {name for step in steps for name in _names(step, "Remove")}
    return {name for step in steps for name in _names(step, "Include")} - removed


def requirements(project: Evaluation) -> Iterator[Requirement]:
    """They always come from a feed. A sibling is a ProjectReference, which has no version."""
    steps = list(project.items(*_KINDS, "PackageVersion"))
    changed = {name for step in steps for verb in ("Update", "Remove") for name in _names(step, verb)}
    central: dict[str, list[Step]] = {}
    for step in project.items("PackageVersion"):
        central.setdefault((step.element.attribute("Include") or "").lower(), []).append(step)
    for step in project.items(*_KINDS):
        alias = step.element.attribute("Include") or ""
        name = alias.lower()
        for holder in [step] if _range(step) else central.get(name, ()):
            if name and (place := _range(holder)):
                is_sure = not (step.statement.conditions or holder.statement.conditions or name in changed)
                marker = "" if is_sure else "?"
                yield Requirement(
                    name, alias, place, "nuget", ("PackageReference",), reach="registry", marker=marker
                )


def _names(step: Step, verb: str) -> list[str]:
    return [name.strip() for name in (step.element.attribute(verb) or "").lower().split(";") if name]


def _range(step: Step) -> Place | None:
    element = step.element
    for name in ("VersionOverride", "Version"):
        if element.attribute(name):
            return Place(element.document, element.attribute_key(name))
        if (child := element.first(name)) and child.text:
            return Place(element.document, child.text_key)
    return None
