"""The rule that compares what a package is developed against with its own peer range."""

from collections.abc import Iterator

from semrel.ecosystems.model import Package, Requirement
from semrel.rules.lockfiles import locked_versions
from semrel.rules.problem import Problem, at
from semrel.workspace.workspace import Workspace


def peer_ranges(workspace: Workspace) -> Iterator[Problem]:
    """Members that exclude the same version of a dependency get one finding between them."""
    alike: dict[tuple[str, str], list[tuple[Package, Requirement, Requirement]]] = {}
    for package in workspace.packages:
        for developed, peer in _pairs(package):
            if witness := _excluded(workspace, package, developed, peer):
                alike.setdefault((peer.name, witness), []).append((package, developed, peer))
    for (name, witness), cases in alike.items():
        package, developed, peer = cases[0]
        count = f" (one of {len(cases)} packages)" if len(cases) > 1 else ""
        message = (
            f"{package.name}{count} is developed against {name} {developed.place.text}, "
            f"but its peer range {peer.place.text} excludes {witness}"
        )
        remedy = "widen the peer range, or develop against a version in it"
        yield at(developed.place, "peer-range", "warning", message, remedy, dependency=name)


def _pairs(package: Package) -> Iterator[tuple[Requirement, Requirement]]:
    """Under an alias the same key may install another package, such as a fork with its own numbers."""
    peers = {(peer.alias, peer.name): peer for peer in package.requirements if peer.kind == "peer"}
    for developed in package.requirements if peers else ():
        if developed.kind == "dev" and (peer := peers.get((developed.alias, developed.name))):
            yield developed, peer


def _excluded(
    workspace: Workspace, package: Package, developed: Requirement, peer: Requirement
) -> str | None:
    """A version in use that the peer range excludes. What is installed counts for more than what could be."""
    used, allowed = developed.constraint(), peer.constraint()
    if used is None or allowed is None or allowed.is_empty():
        return None
    installed = locked_versions(package, developed)
    sibling = None if installed else workspace.sibling(package.project, developed)
    if sibling and sibling.version and used.admits(sibling.version):
        return None  # It is linked, and workspace-range holds the peer range to it.
    if known := [version for version in installed if used.admits(version)]:
        return next((version for version in known if allowed.admits(version) is False), None)
    return None if developed.place.text.strip() in ("", "*") else used.example_outside(allowed)
