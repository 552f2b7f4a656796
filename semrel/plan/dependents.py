"""Follows a release to the packages that depend on it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel import dialects
from semrel.ecosystems.model import Package, Project, Requirement
from semrel.ecosystems.schemes import VersionError
from semrel.errors import ReleaseError
from semrel.plan import levels
from semrel.plan.changed_ranges import changed_ranges, shorthand_admits
from semrel.plan.increments import line_of
from semrel.plan.levels import Bump
from semrel.plan.request import Request
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

RANGE_ON = "its range on "  # How the reason starts, for a release that only a sibling's new version causes.


class Use(NamedTuple):
    """A requirement that a sibling meets. `package` is None for a range that members share."""

    project: Project
    package: Package | None
    requirement: Requirement
    sibling: Package

    @property
    def is_shipped(self) -> bool:
        """Whether users get the range with a release of its package."""
        public = self.package is not None and not (self.package.private or self.package.auxiliary)
        return public and self.requirement.kind != "dev"


class Raise(NamedTuple):
    use: Use
    version: str
    text: str


class Dependents:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._uses: dict[Unit, list[Use]] = {}
        sources = {place[:2]: unit for unit in workspace.units for place in unit.sources}
        several = sum(len(project.packages) for project in workspace.projects) > 1
        for project, package, requirement in workspace.requirements(auxiliary=True) if several else ():
            sibling = workspace.sibling(project, requirement)
            if sibling is None:
                continue
            # An auxiliary package may inherit a real one's version. A placeholder never moves.
            unit = sources.get(sibling.source[:2]) if sibling.source else workspace.unit_of.get(sibling)
            if unit:
                self._uses.setdefault(unit, []).append(Use(project, package, requirement, sibling))

    def cascade(self, bumps: Sequence[Bump], request: Request) -> list[Bump]:
        """Give a patch release to each published unit whose range has had to change. Each is visited once."""
        by_unit = {bump.unit: bump for bump in bumps}
        # A sibling's own release may have raised the range already, and left its package unreleased.
        for waiting in [bump.unit for bump in bumps if not bump.version and request.level == "auto"]:
            if cause := next(
                (d for d in changed_ranges(self._workspace, waiting, waiting.last_tag) if d.forced), None
            ):
                by_unit[waiting] = self._patch(
                    by_unit[waiting], self._workspace.unit_of[cause.sibling], cause.version, request
                )
        queue = [bump for bump in by_unit.values() if bump.version and not bump.commit]
        for bump in queue:
            for use in self._outgrown(bump):
                unit = self._workspace.unit_of.get(use.package) if use.package and use.is_shipped else None
                if unit in by_unit and not by_unit[unit].version:
                    by_unit[unit] = self._patch(by_unit[unit], bump.unit, bump.version or "", request)
                    queue.append(by_unit[unit])
        return list(by_unit.values())

    def on_prereleases(self, bumps: Sequence[Bump]) -> Iterator[tuple[Use, str]]:
        """What these stable releases need of siblings that stay at a prerelease."""
        after = {bump.unit: bump.unit.scheme.read(bump.version or "") for bump in bumps}
        stable = {
            package
            for unit, number in after.items()
            if number and not number.prerelease
            for package in unit.packages
        }
        for unit, uses in self._uses.items():
            number = after.get(unit, unit.number)
            if number and number.prerelease:
                shipped = (use for use in uses if use.package in stable and use.is_shipped)
                yield from ((use, number.text) for use in shipped if not _takes_stable(use, unit))

    def raises(self, bumps: Sequence[Bump]) -> Iterator[Raise]:
        """A range is raised if its package is released too, or if it would no longer admit the version."""
        released = {package for bump in bumps for package in bump.unit.packages}
        for bump in bumps:
            uses = list(self._met(bump))
            # Narrowing a peer range would break its users, so one outside the group moves only if it must.
            due = {
                use.requirement.place
                for use, _ in uses
                if use.package in released
                and (use.requirement.kind != "peer" or use.package in bump.unit.packages)
            }
            for use, version in uses:
                place, admitted = use.requirement.place, use.requirement.admits(version)
                if admitted and place not in due:
                    continue
                text = dialects.dialect(use.requirement.dialect).raised(place.text, version)
                if text is None and admitted is False:
                    raise ReleaseError(
                        f"{place.path}:{place.line} needs {use.sibling.name} {place.text}, "
                        f"and semrel cannot tell how you want that range to include {version}.",
                        "Change the range by hand, commit it, and release again.",
                    )
                if text is not None and text != place.text:
                    yield Raise(use, version, text)

    def _outgrown(self, bump: Bump) -> Iterator[Use]:
        """The ranges on a unit that do not admit its new version, as they were published."""
        yield from (use for use, version in self._met(bump) if use.requirement.admits(version) is False)
        last = bump.unit.last_tag.number.text if bump.unit.last_tag else bump.previous
        for use in self._uses.get(bump.unit, ()):
            if shorthand_admits(use.requirement, last, bump.version or "") is False:
                yield use

    def _met(self, bump: Bump) -> Iterator[tuple[Use, str]]:
        """The ranges that the unit's packages meet, each with the new version in its spelling."""
        for use in self._uses.get(bump.unit, ()):
            own = use.sibling.source.scheme if use.sibling.source else bump.unit.spelling
            try:
                version = use.sibling.traits.range_scheme.spell(own.spell(bump.version or ""))
            except VersionError:
                continue
            requirement = use.requirement
            if requirement.constraint() is None:
                continue
            # The version may have been raised by hand since the last tag, and the range left as it was.
            tagged = [bump.unit.last_tag.number.text] if bump.unit.last_tag else []
            met = any(map(requirement.admits, [use.sibling.version or bump.previous, *tagged]))
            if requirement.reach == "local" or (
                met and not self._workspace.installs_published(use.project, requirement)
            ):
                yield use, version

    def _patch(self, idle: Bump, cause: Unit, version: str, request: Request) -> Bump:
        """A stable release should not depend on a prerelease, so a candidate's dependents get candidates."""
        unit, needed, level = idle.unit, cause.scheme.read(version), "patch"
        if unit.number and unit.number.prerelease:
            level = "prerelease"
        elif needed and needed.prerelease:
            level, request = "prerelease", request._replace(preid=request.preid or line_of(cause, version))
        bump = levels.by_level(self._workspace, unit, level, request, f"{RANGE_ON}{cause.name} changes")
        return levels.checked(self._workspace, idle._replace(version=bump.version, reason=bump.reason))


def _takes_stable(use: Use, unit: Unit) -> bool:
    """Whether the range lets users have the sibling's last stable release. `workspace:*` does not."""
    return unit.last_stable is not None and bool(use.requirement.admits(unit.last_stable.number.text))
