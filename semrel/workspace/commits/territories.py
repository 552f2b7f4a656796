"""Which commits touch which units."""

from collections.abc import Sequence

from semrel.decisions import Decision
from semrel.ecosystems import folders
from semrel.git.log import Commit
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_LOCKFILES = frozenset(
    [
        "package-lock.json",
        "npm-shrinkwrap.json",
        "pnpm-lock.yaml",
        "yarn.lock",
        "bun.lock",
        "bun.lockb",
        "Cargo.lock",
        "uv.lock",
        "poetry.lock",
        "pdm.lock",
        "composer.lock",
        "go.work.sum",
        "Gemfile.lock",
        "pubspec.lock",
        "mix.lock",
        "deno.lock",
    ]
)


class Territories:
    """A file belongs to the nearest folder above it that has a package with releases of its own.

    Units are known by their positions among the `askers`.
    """

    def __init__(self, workspace: Workspace, askers: Sequence[Unit]) -> None:
        self._workspace = workspace
        self._positions: dict[Unit, list[int]] = {}
        self._askers: dict[str, list[int]] = {}
        self._main = {position for position, unit in enumerate(askers) if unit.plain}
        # Where everything that is published moves together, the whole repository is theirs.
        published = [unit for unit in workspace.units if unit.published]
        whole = published[0] if len(published) == 1 and len(published[0].folders) > 1 else None
        for position, unit in enumerate(askers):
            self._positions.setdefault(unit, []).append(position)
            for folder in unit.folders | ({"."} if unit is whole else set()):
                self._askers.setdefault(folder, []).append(position)
        self._borders = {
            package.path
            for unit in workspace.units
            for package in unit.packages
            if unit.tags or (unit.published and package.project.declares_members)
        }
        everywhere = self._borders | {"."}
        self.needs_paths = not all(everywhere <= unit.folders for unit in askers)
        self._known: dict[str, set[int]] = {}
        self._added: dict[str, dict[int, Decision]] = {}
        self._moved: dict[str, dict[int, Decision]] = {}

    def learn(self, commits: Sequence[Commit]) -> None:
        """Take in the folders that these commits moved, and the shared ranges that they changed."""
        if not self.needs_paths:
            return
        manifests = {package.manifest for package in self._workspace.packages}
        if any("A" in c.statuses and not manifests.isdisjoint(c.paths_with("A")) for c in commits):
            self._learn_moves(commits)
        paths = {path for commit in commits for path in commit.paths}
        members = {
            package.path for package in self._workspace.packages if package.path != package.project.path
        }
        outside = {up for up in set(map(folders.parent, paths)) if members.isdisjoint(folders.upwards(up))}
        if shared := {path for path in paths if folders.parent(path) in outside or path in manifests}:
            self._learn_ranges(commits, shared)

    def by(self, commit: Commit) -> set[int]:
        """Housekeeping alone counts for the root. So does an empty commit, and for the plain tags' owner."""
        if not commit.paths:
            return self._of(".") | self._main
        paths = [path for path in commit.paths if not _is_housekeeping(path)] or commit.paths
        return set(self._added.get(commit.sha, ())).union(*map(self._of, {folders.parent(p) for p in paths}))

    def decisions(self, position: int, commits: Sequence[Commit]) -> list[Decision]:
        """Why commits that lie outside a unit's folders are among its own."""
        moves = [by[position] for by in self._moved.values() if position in by]
        added = (self._added.get(commit.sha, {}).get(position) for commit in commits if self._added)
        return [*moves, *filter(None, added)]

    def _of(self, folder: str) -> set[int]:
        if folder not in self._known:
            above = set() if folder == "." or folder in self._borders else self._of(folders.parent(folder))
            self._known[folder] = above.union(self._askers.get(folder, ()))
        return self._known[folder]

    def _learn_moves(self, commits: Sequence[Commit]) -> None:
        from semrel.workspace.commits.moves import find_moves

        in_use = {".", *(package.path for package in self._workspace.packages)}
        for package, folder, index in find_moves(self._workspace.past, self._workspace.packages, commits):
            unit = self._workspace.unit_of[package]
            positions = self._positions.get(unit, [])
            reason = f"{package.name} was in {folder} until {commits[index].sha[:7]}"
            if folder in in_use:
                for commit in commits[index + 1 :]:
                    if any(self._home(path, folder) == folder for path in commit.paths):
                        self._add(commit, unit, reason)
                continue
            self._askers.setdefault(folder, []).extend(positions)
            decision = unit.decided("next", folder, "its commits count", reason)
            self._moved.setdefault(folder, {}).update(dict.fromkeys(positions, decision))
            if package.path in self._borders:
                self._borders.add(folder)
        self._known.clear()

    def _learn_ranges(self, commits: Sequence[Commit], paths: set[str]) -> None:
        from semrel.workspace.commits.shared_ranges import changed_shared_ranges

        for commit, unit, place in changed_shared_ranges(self._workspace, self._positions, commits, paths):
            self._add(commit, unit, f"it changes {place}, which {unit.name} ships")

    def _add(self, commit: Commit, unit: Unit, reason: str) -> None:
        decision = unit.decided("next", commit.sha, "counts", reason)
        self._added.setdefault(commit.sha, {}).update(dict.fromkeys(self._positions.get(unit, ()), decision))

    def _home(self, path: str, folder: str) -> str:
        above = folders.upwards(folders.parent(path))
        return next((up for up in above if up == folder or up in self._borders), ".")


def _is_housekeeping(path: str) -> bool:
    """Whether it is one of the root's files that change along with a member: a dotfile or a lockfile."""
    return path.startswith(".") or path in _LOCKFILES
