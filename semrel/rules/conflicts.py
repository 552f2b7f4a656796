"""Rules on two ranges for one dependency."""

from collections.abc import Iterator

from semrel.dialects import Constraint
from semrel.ecosystems.model import Package, Project, Requirement
from semrel.rules.locks import locked_versions
from semrel.rules.problem import Problem, at
from semrel.workspace.workspace import Workspace

Want = tuple[Package, Requirement]


def peer_ranges(workspace: Workspace) -> Iterator[Problem]:
    for package in workspace.packages:
        peers = {
            requirement.alias: requirement
            for requirement in package.requirements
            if requirement.kind == "peer"
        }
        for developed in package.requirements if peers else ():
            peer = peers.get(developed.alias) if developed.kind == "dev" else None
            if (
                peer
                and peer.name == developed.name
                and (witness := _excluded(workspace, package, developed, peer))
            ):
                yield at(
                    developed.place,
                    "peer-range",
                    "warning",
                    f"{package.name} is developed against {peer.name} {developed.place.text}, "
                    f"but its peer range {peer.place.text} excludes {witness}",
                    "widen the peer range, or develop against a version in it",
                    dependency=peer.name,
                )


def _excluded(
    workspace: Workspace, package: Package, developed: Requirement, peer: Requirement
) -> str | None:
    """A version in use that the peer range excludes. What is installed counts for more than what could be."""
    used, allowed = developed.constraint(), peer.constraint()
    if used is None or allowed is None or allowed.is_empty() or peer.place.text.strip() in ("", "*"):
        return None
    sibling = workspace.sibling(package.project, developed)
    installed = locked_versions(package, developed) or [(sibling and sibling.version) or ""]
    if known := [version for version in installed if version and used.admits(version)]:
        return next((version for version in known if allowed.admits(version) is False), None)
    return None if developed.place.text.strip() in ("", "*") else used.example_outside(allowed)


def range_conflicts(workspace: Workspace) -> Iterator[Problem]:
    for project in workspace.projects:
        if len(project.packages) > 1 and not project.members_may_conflict:
            for by_range in _wants(workspace, project).values():
                yield from _conflicts(sorted(by_range.values(), key=len, reverse=True))


def _wants(workspace: Workspace, project: Project) -> dict[str, dict[tuple[str, str, str], list[Want]]]:
    """Who wants each dependency, by range. A renamed dependency is a second copy on purpose."""
    wants: dict[str, dict[tuple[str, str, str], list[Want]]] = {}
    for package in (package for package in project.packages if not package.auxiliary):
        for requirement in package.requirements:
            comparable = (
                requirement.kind != "peer"
                and requirement.alias == requirement.name
                and requirement.marker != "?"
            )
            if (
                comparable
                and requirement.name not in project.overridden
                and not workspace.sibling(project, requirement)
            ):
                spelled = (requirement.dialect, requirement.place.text, requirement.marker)
                wants.setdefault(requirement.name, {}).setdefault(spelled, []).append((package, requirement))
    return wants


def _conflicts(groups: list[list[Want]]) -> Iterator[Problem]:
    """Each range is held against those that more members use, and reported once."""
    accepted: list[tuple[list[Want], Constraint]] = []
    for group in groups if len(groups) > 1 else ():
        package, requirement = group[0]
        constraint = requirement.constraint()
        if constraint is None or constraint.is_empty():
            continue
        rivals = (want for others, theirs in accepted if not constraint.overlaps(theirs) for want in others)
        rival = next(
            (other for owner, other in rivals if owner is not package and _together(requirement, other)), None
        )
        if rival is None:
            accepted.append((group, constraint))
            continue
        more = (
            f" (as do {len(group) - 1} more)"
            if len(group) > 2
            else " (as does 1 more)"
            if len(group) > 1
            else ""
        )
        yield at(
            requirement.place,
            "range-conflict",
            "warning",
            f"needs {requirement.name} {requirement.place.text}{more}, "
            f"but {rival.place.path}:{rival.place.line} needs {rival.place.text}; "
            f"no version is in both ({constraint.example()} is only in the first)",
            "agree on one range, or list the dependency under `ignore` in semrel.toml",
            dependency=requirement.name,
        )


def _together(one: Requirement, other: Requirement) -> bool:
    if not (one.marker or other.marker):
        return True
    from semrel.dialects.pep508 import markers_overlap

    return bool(markers_overlap(one.marker, other.marker))
