"""Rules on a range by itself, and what else may be in force in its place."""

from collections.abc import Iterator

from semrel import dialects
from semrel.ecosystems.model import Package, Project, Requirement
from semrel.rules.problem import Problem, at, is_template
from semrel.workspace.workspace import Workspace


def unusable_ranges(workspace: Workspace) -> Iterator[Problem]:
    for _, _, requirement in workspace.requirements():
        place, name = requirement.place, requirement.name
        try:
            constraint = dialects.dialect(requirement.dialect).parse(place.text)
        except dialects.RangeError as error:
            if not is_template(place.text):
                message = f"the requirement on {name} does not parse: {_reason(requirement, error)}"
                remedy = f"correct {place.text[:80]!r}"
                yield at(place, "invalid-range", "error", message, remedy, dependency=name)
            continue
        if constraint and constraint.is_empty():
            message = f"no version of {name} can satisfy {place.text}"
            remedy = "correct the bounds; a version has to meet all of them at once"
            yield at(place, "empty-range", "error", message, remedy, dependency=name)


def is_overridden(project: Project, requirement: Requirement) -> bool:
    return requirement.name in project.overridden or requirement.alias in project.overridden


def alternatives(package: Package, requirement: Requirement) -> list[Requirement]:
    """Other ranges on the dependency that may apply instead: under another marker, or npm section."""
    others = (o for o in package.requirements if o is not requirement and o.alias == requirement.alias)
    if package.traits.installs_one_range:
        return [other for other in others if other.kind != "peer"]
    return list(others) if requirement.marker else []


def _reason(requirement: Requirement, error: dialects.RangeError) -> str:
    """The fault of a PEP 508 line may be in its extras or its marker, which only the whole line shows."""
    if requirement.dialect == "pep440":
        from semrel.dialects import pep508

        place = requirement.place
        try:
            pep508.split(place.before + place.text + place.after)
        except dialects.RangeError as whole:
            return str(whole)
    return str(error)
