"""The commits that change a range which members share, such as a catalog's entry."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache, partial

from semrel.ecosystems import folders
from semrel.ecosystems.sharing import SharedRange, shared_ranges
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
            for shared, unit in shipped.get(path, ()):
                old, new = (revision(shared.document, sha) for sha in (commit.parents[0], commit.sha))
                if (old and shared.read(old)) != (new and shared.read(new)):
                    yield commit, unit, f"the range on {shared.name} in {path}"


def _shipped(workspace: Workspace, units: Iterable[Unit]) -> dict[str, list[tuple[SharedRange, Unit]]]:
    """By file, the ranges that lie outside their users' folders."""
    found: dict[str, list[tuple[SharedRange, Unit]]] = {}
    for unit in units:
        for package in unit.packages:
            for shared in shared_ranges(package, partial(workspace.sibling, package.project)):
                if folders.parent(shared.document.path) != package.path:
                    found.setdefault(shared.document.path, []).append((shared, unit))
    return found
