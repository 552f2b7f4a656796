"""The rule on members that want one dependency in ranges with nothing in common."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel.dialects import Constraint
from semrel.ecosystems.model import Package, Project, Requirement
from semrel.rules.problem import Problem, at
from semrel.rules.ranges import is_overridden
from semrel.workspace.workspace import Workspace


class _Want(NamedTuple):
    package: Package
    requirement: Requirement


class _SameRange(NamedTuple):
    """The members that write one and the same range."""

    wants: Sequence[_Want]
    constraint: Constraint


def range_conflicts(workspace: Workspace) -> Iterator[Problem]:
    for project in workspace.projects:
        if len(project.packages) > 1 and not project.members_may_conflict:
            for by_range in _wants(workspace, project).values():
                if len(by_range) > 1:
                    yield from _conflicts(sorted(by_range.values(), key=len, reverse=True))


def _wants(workspace: Workspace, project: Project) -> dict[str, dict[object, list[_Want]]]:
    """Who wants each dependency, by range."""
    wants: dict[str, dict[object, list[_Want]]] = {}
    for package in (package for package in project.packages if not package.auxiliary):
        for requirement in package.requirements:
            if _is_comparable(project, requirement) and not workspace.sibling(project, requirement):
                spelled = (requirement.dialect, requirement.place.text, requirement.marker)
                by_range = wants.setdefault(requirement.name, {})
                by_range.setdefault(spelled, []).append(_Want(package, requirement))
    return wants


def _is_comparable(project: Project, requirement: Requirement) -> bool:
    """A renamed dependency is a second copy on purpose."""
    renamed = project.traits.has_aliases and requirement.alias != requirement.name
    open_ended = requirement.kind == "peer" or requirement.marker == "?"
    return not (renamed or open_ended or is_overridden(project, requirement))


def _conflicts(groups: Sequence[Sequence[_Want]]) -> Iterator[Problem]:
    """Each range is held against those that more members use, and reported once."""
    accepted: list[_SameRange] = []
    for wants in groups:
        constraint = wants[0].requirement.constraint()
        if constraint is None or constraint.is_empty():
            continue
        same = _SameRange(wants, constraint)
        apart = (other for other in accepted if not constraint.overlaps(other.constraint))
        pairs = ((want, rival) for other in apart for want in wants for rival in other.wants)
        if clash := next((pair for pair in pairs if _clash(*pair)), None):
            yield _problem(same, clash[0].requirement, clash[1].requirement)
        else:
            accepted.append(same)


def _clash(one: _Want, other: _Want) -> bool:
    """Whether two ranges with nothing in common apply at once, and were not set side by side on purpose."""
    catalogued = all(want.requirement.place.path != want.package.manifest for want in (one, other))
    if one.package is other.package or (catalogued and one.package.traits.has_named_catalogs):
        return False
    if _are_separate_tools(one, other):
        return False
    if not (one.requirement.marker or other.requirement.marker):
        return True
    from semrel.dialects.pep508 import markers_overlap

    return bool(markers_overlap(one.requirement.marker, other.requirement.marker))


def _are_separate_tools(*wants: _Want) -> bool:
    """The root's linter and a member's are installed side by side, and neither is shipped."""
    roots = [want.package for want in wants if want.package.path == want.package.project.path]
    is_dev = all(want.requirement.kind == "dev" for want in wants)
    return is_dev and any(root.traits.root_has_own_tools for root in roots)


def _problem(same: _SameRange, own: Requirement, rival: Requirement) -> Problem:
    places = len({want.requirement.place for want in same.wants})
    message = (
        f"needs {own.name} {own.place.text}{f' (one of {places} places)' if places > 1 else ''}, "
        f"but {rival.place.path}:{rival.place.line} needs {rival.place.text}, "
        f"which excludes {same.constraint.example()} and every other version in that range"
    )
    remedy = "agree on one range, or list the dependency under `ignore` in the settings"
    return at(own.place, "range-conflict", "warning", message, remedy, dependency=own.name)
