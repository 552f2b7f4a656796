"""The members that a release leaves at their version, where a tool such as Lerna moves only changed ones."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from itertools import pairwise
from typing import Any

from semrel.decisions import Decision
from semrel.ecosystems import folders
from semrel.ecosystems.changed_only import ChangedOnly, ManagedProject, is_breaking
from semrel.ecosystems.model import Package, Place, Requirement
from semrel.ecosystems.schemes import Number
from semrel.git.differences import paths_between
from semrel.git.log import cut_commits
from semrel.plan.dependents import Raise
from semrel.plan.levels import Bump
from semrel.plan.tag_style import TagStyle
from semrel.words import listed
from semrel.workspace.commits.history import ShallowError
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

Staying = Mapping[Package, Decision]

_RELEASES_READ = 3
_TEST_DATA = r"(^|/)(__(fixtures|snapshots)__|(tests?|__tests__)/(.*/)?(fixtures|snapshots))/"
_WRITTEN_BY_A_RELEASE = ("CHANGELOG.md", "package-lock.json", "npm-shrinkwrap.json")


def staying(workspace: Workspace, bump: Bump) -> Staying:
    """Nobody stays behind in a first or breaking release, or in one that no member's change calls for."""
    unit = bump.unit
    projects = (project for project in workspace.projects if isinstance(project, ManagedProject))
    for tool in filter(None, (project.changed_only for project in projects)):
        members = [member for member in tool.members if workspace.unit_of.get(member) is unit]
        if len(members) > 1 and bump.version and unit.number:
            return _Group(workspace, unit, tool, members).staying(unit.scheme.parse(bump.version))
    return {}


def places(members: Iterable[Package]) -> set[Place]:
    """Where these members have their own version."""
    own = ((member.source, *(copy.place for copy in member.copies)) for member in members)
    return {place for places in own for place in places if place}


def without(members: Collection[Package], raises: Iterable[Raise]) -> list[Raise]:
    """Ranges on a member that stays are kept. So are its own, while they admit the version."""
    return [
        raised
        for raised in raises
        if raised.use.sibling not in members
        and not (raised.use.package in members and raised.use.requirement.admits(raised.version))
    ]


def notices(members: Collection[Package]) -> Iterator[str]:
    for tool in {member.project.manager for member in members}:
        names = listed([member.name for member in members])
        yield f"Members that have not changed keep their versions, as they do with {tool}: {names}."


class _Group:
    def __init__(
        self, workspace: Workspace, unit: Unit, tool: ChangedOnly, members: Sequence[Package]
    ) -> None:
        self._workspace = workspace
        self._unit = unit
        self._tool = tool
        self._members = {member.path: member for member in members}
        self._dependents: dict[Package, list[tuple[Package, Requirement]]] = {}
        for member in members:
            for requirement in member.requirements:
                if sibling := workspace.sibling(member.project, requirement):
                    self._dependents.setdefault(sibling, []).append((member, requirement))

    def staying(self, new: Number) -> Staying:
        last, forced, commit = self._unit.last_tag, self._tool.forced, self._workspace.commit
        if forced and forced.always and "*" in forced.names:
            return {}
        if last is None or commit is None:
            self._require_history()
            return {}
        touched = self._owners(paths_between(self._workspace.repository, last.commit, commit))
        changed = [member for member in touched if not _only_test_data(member, touched[member])] or [*touched]
        if not changed or is_breaking(last.number, new):
            return {}
        left = set(self._members.values()) - self._with_dependents(
            {*changed, *self._forced(), *self._due(new)}, new
        )
        if not left or self._moved_all(unless_seen=bool(forced and "*" in forced.names)):
            return {}
        reason = f"neither it nor a member that it needs has changed since {last.name}"
        return {
            member: Decision("next", member.name, f"stays at {member.version}", reason, None, member)
            for member in self._members.values()
            if member in left
        }

    def _forced(self) -> set[Package]:
        """Those that the tool is told to move, and those that a tag will name."""
        forced = self._tool.forced
        globs = forced.names if forced and forced.always else ()
        tagged = TagStyle(self._workspace).prefixes(self._unit)
        return {
            member
            for member in self._members.values()
            if member in tagged or any(fnmatchcase(member.name, glob) for glob in globs)
        }

    def _due(self, new: Number) -> Iterator[Package]:
        """Those whose prerelease ends, and those that have the version already."""
        for member in self._members.values():
            number = member.source.number if member.source else None
            if number is None or number.key >= new.key or (number.prerelease and not new.prerelease):
                yield member

    def _owners(self, paths: Iterable[str]) -> dict[Package, list[str]]:
        found: dict[Package, list[str]] = {}
        for path in filter(self._tool.counts, paths):
            for folder in folders.upwards(path):
                if folder in self._members:
                    found.setdefault(self._members[folder], []).append(path)
        return found

    def _with_dependents(self, moving: set[Package], new: Number) -> set[Package]:
        """A peer range counts only if it would no longer admit the version."""
        queue, reached = list(moving), set(moving)
        for member in queue:
            for dependent, requirement in self._dependents.get(member, ()):
                follows = requirement.kind != "peer" or requirement.admits(new.text) is False
                if follows and dependent not in reached:
                    reached.add(dependent)
                    queue.append(dependent)
        return reached

    def _moved_all(self, *, unless_seen: bool) -> bool:
        """What the latest release that had a choice did. `unless_seen` is the answer if none had."""
        if any(map(self._trailed, self._members.values())):
            return False
        tags = list({tag.commit: tag for tag in self._unit.tags if tag.reachable}.values())
        pairs = list(pairwise(tags))[::-1][:_RELEASES_READ]
        for before, tag in pairs:
            if unchanged := self._unchanged(before, tag):
                return all(self._held(member, tag) for member in unchanged)
        if len(pairs) < _RELEASES_READ:
            self._require_history()
        return unless_seen

    def _trailed(self, member: Package) -> bool:
        """Whether it was there at the last release, and was left behind."""
        last, source = self._unit.last_tag, member.source
        if not (last and source and source.number) or source.number.key >= last.number.key:
            return False
        return self._workspace.past.held(source, last.commit, source.version)

    def _held(self, member: Package, tag: Tag) -> bool:
        return bool(member.source and self._workspace.past.held(member.source, tag.commit, tag.number.text))

    def _unchanged(self, before: Tag, tag: Tag) -> list[Package]:
        """The members that a past release had no cause to move."""
        if is_breaking(before.number, tag.number) or (before.number.prerelease and not tag.number.prerelease):
            return []
        past, paths = (
            self._workspace.past,
            paths_between(self._workspace.repository, before.commit, tag.commit),
        )
        changed = {
            member
            for member, own in self._owners(paths).items()
            if any(
                path != member.manifest and folders.base(path) not in _WRITTEN_BY_A_RELEASE for path in own
            )
            or self._manifest(member, before) != self._manifest(member, tag)
        }
        moving = self._with_dependents(changed | self._forced(), tag.number)
        left = (member for member in self._members.values() if member not in moving)
        return [
            member for member in left if changed and member.source and past.version(member.source, tag.commit)
        ]

    def _manifest(self, member: Package, tag: Tag) -> Any:
        """Its manifest at the tag, less what a release writes: its version, and its ranges on members."""
        document = (
            self._workspace.past.document(member.source.document, tag.commit) if member.source else None
        )
        written = {"version", "gitHead", *(one.name for one in self._members.values())}
        return document and _without_keys(document.data, written)

    def _require_history(self) -> None:
        if cut_commits(self._workspace.repository):
            raise ShallowError(self._unit)


def _only_test_data(member: Package, paths: Iterable[str]) -> bool:
    """Lerna would count these, but nothing that the member ships or runs differs."""
    return all(re.search(_TEST_DATA, folders.relative(path, member.path)) for path in paths)


def _without_keys(value: Any, keys: Collection[str]) -> Any:
    if not isinstance(value, dict):
        return value
    return {key: _without_keys(inner, keys) for key, inner in value.items() if key not in keys}
