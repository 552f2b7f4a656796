"""Which commits touch which units. History is read once, however many units ask."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel import progress
from semrel.ecosystems import folders
from semrel.errors import ReleaseError
from semrel.git.log import Commit, commits_since, cut_commits
from semrel.notes.commits import DEFAULT_TYPES, Change, read_changes
from semrel.notes.history import merged_commits
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

Span = tuple[Unit, Tag | None]

UNSHALLOW = "git fetch --unshallow --tags"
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
        "composer.lock",
        "go.work.sum",
    ]
)


class ShallowError(ReleaseError):
    def __init__(self, unit: Unit) -> None:
        super().__init__(
            f"This clone is shallow, and may hide the last release of {unit.name}.",
            f"Run: {UNSHALLOW}\nIn GitHub Actions, give actions/checkout `fetch-depth: 0`.",
        )


class Log(NamedTuple):
    """The commits that touch a unit, and those among them that call for a release. Both are newest first."""

    commits: list[Commit]
    changes: list[Change]


def read_logs(workspace: Workspace, spans: Sequence[Span], tip: str | None = None) -> list[Log | None]:
    """For each unit, what came after its tag. None where a shallow clone cuts that short."""
    tip = tip or workspace.commit
    if tip is None or not spans:
        return [Log([], []) for _ in spans]
    progress.step("Reading history")
    touched = _Territories(workspace, [unit for unit, _ in spans])
    bases = [tag.commit if tag else None for _, tag in spans]
    commits = commits_since(workspace.repository, tip, bases, paths=touched.needs_paths)
    cut = cut_commits(workspace.repository)
    found: list[list[Commit]] = [[] for _ in spans]
    whole = -1
    for commit, released in commits:
        if commit.sha in cut:
            whole &= released
        for position in touched.by(commit):
            if not released >> position & 1:
                found[position].append(commit)
    merges = merged_commits({commit.sha: commit.parents for commit, _ in commits})
    types = {
        name: size for name, size in {**DEFAULT_TYPES, **workspace.settings.types}.items() if size != "none"
    }
    return [
        Log(own, read_changes(own, types, merges)) if whole >> position & 1 else None
        for position, own in enumerate(found)
    ]


def whole_logs(workspace: Workspace, spans: Sequence[Span], tip: str | None = None) -> list[Log]:
    logs = read_logs(workspace, spans, tip)
    for (unit, _), log in zip(spans, logs, strict=True):
        if log is None:
            raise ShallowError(unit)
    return [log for log in logs if log]


def require_last_tags(workspace: Workspace, units: Sequence[Unit]) -> None:
    """Refuse where only tags hold a version, and the clone may lack the last of them."""
    if workspace.repository.shallow:
        whole_logs(workspace, [(unit, unit.last_tag) for unit in units if unit.source is None])


def _is_housekeeping(path: str) -> bool:
    """Whether it is one of the root's files that change along with a member: a dotfile or a lockfile."""
    return path.startswith(".") or path in _LOCKFILES


class _Territories:
    """A file belongs to the nearest folder above it that has a package with releases of its own."""

    def __init__(self, workspace: Workspace, askers: Sequence[Unit]) -> None:
        self._askers: dict[str, list[int]] = {}
        self._main = {position for position, unit in enumerate(askers) if unit.plain}
        # Where everything that is published moves together, the whole repository is theirs.
        published = [unit for unit in workspace.units if unit.published]
        whole = published[0] if len(published) == 1 and len(published[0].folders) > 1 else None
        for position, unit in enumerate(askers):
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

    def by(self, commit: Commit) -> set[int]:
        """Housekeeping alone counts for the root. So does an empty commit, and for the plain tags' owner."""
        if not commit.paths:
            return self._of(".") | self._main
        paths = [path for path in commit.paths if not _is_housekeeping(path)] or commit.paths
        return set().union(*map(self._of, {folders.parent(path) for path in paths}))

    def _of(self, folder: str) -> set[int]:
        if folder not in self._known:
            above = set() if folder == "." or folder in self._borders else self._of(folders.parent(folder))
            self._known[folder] = above.union(self._askers.get(folder, ()))
        return self._known[folder]
