"""The commits that change a range which members share, such as a catalog's entry."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache

from semrel.ecosystems import folders
from semrel.ecosystems.model import Place
from semrel.formats import Document
from semrel.git.log import Commit
from semrel.notes.commits import DEFAULT_TYPES, read_commits
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def changed_shared_ranges(
    workspace: Workspace, units: Iterable[Unit], commits: Sequence[Commit], paths: Collection[str]
) -> Iterator[tuple[Commit, Unit, str]]:
    """Each commit with a unit that ships a range which it changed in one of `paths`, and that range."""
    types = {**DEFAULT_TYPES, **workspace.settings.types}
    suspects = [c for c in commits if c.parents and any(path in paths for path in c.paths)]
    # A reverted commit is kept, so that its revert still has something to cancel.
    suspects = [commit for commit in suspects if read_commits([commit], types).changes]
    shipped = _shipped(workspace, units) if suspects else {}
    revision = lru_cache(maxsize=8)(workspace.past.document)
    for commit in suspects:
        for path in commit.paths_with("M"):
            for place, (name, users) in shipped.get(path, {}).items():
                old, new = (revision(place.document, sha) for sha in (commit.parents[0], commit.sha))
                if _entry(old, place) != _entry(new, place):
                    yield from ((commit, unit, f"the range on {name} in {path}") for unit in users)


def _shipped(workspace: Workspace, units: Iterable[Unit]) -> dict[str, dict[Place, tuple[str, list[Unit]]]]:
    """By file, the ranges that lie outside their users' folders. One on a sibling follows that sibling."""
    found: dict[str, dict[Place, tuple[str, list[Unit]]]] = {}
    for unit in units:
        for package in unit.packages:
            for requirement in package.requirements:
                place = requirement.place
                outside = folders.parent(place.path) != package.path
                if (
                    outside
                    and requirement.kind != "dev"
                    and not workspace.sibling(package.project, requirement)
                ):
                    found.setdefault(place.path, {}).setdefault(place, (requirement.name, []))[1].append(unit)
    return found


def _entry(document: Document | None, place: Place) -> object:
    """With what stands beside the range, such as a crate's features."""
    key = place.key[:-1] if place.key[-1] == "version" else place.key
    value = document.get(*key) if document else None
    return value["version"] if isinstance(value, dict) and set(value) == {"version"} else value
