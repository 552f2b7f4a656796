"""What a user should know about a release, though it does not stop it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from semrel.ecosystems import plain
from semrel.notes.commits import Unclear
from semrel.plan.levels import Bump, with_plain_level
from semrel.plan.request import Request
from semrel.words import counted, listed
from semrel.workspace.commits.history import UNSHALLOW
from semrel.workspace.tags.index import Tag
from semrel.workspace.workspace import Workspace

if TYPE_CHECKING:
    from semrel.plan.dependents import Raise, Use

_SHOWN_COMMITS = 20


def about_versions(workspace: Workspace, bumps: Sequence[Bump]) -> Iterator[str]:
    """Why a next version may not be the one that the user has in mind."""
    yield from about_unclear(bumps)
    yield from dict.fromkeys(notice for bump in bumps for notice in bump.notices)
    for bump in bumps:
        build = bump.previous.partition("+")[2]
        if build and bump.version and "+" not in bump.version:
            yield f"The build metadata +{build} is dropped. To keep some: semrel bump {bump.version}+BUILD"
        yield from (p.caveat for p in bump.unit.packages if p.caveat and bump.unit.source_of(p) is p.source)
    untagged = [bump.unit for bump in bumps if bump.unit.last_tag is None]
    if untagged and workspace.repository.shallow:
        yield f"This clone is shallow, so it may hide earlier tags. To see them: {UNSHALLOW}"
    elif any(unit.source is None and not unit.tags for unit in untagged):
        used = {tag.name for unit in workspace.units for tag in unit.tags}
        unused = [ref.name for ref in workspace.refs if ref.name not in used and re.search("[0-9]", ref.name)]
        if unused:
            yield f"Counting from 0.0.0, since tags such as {unused[-1]} are ignored. `semrel tags` says why."


def about_unclear(bumps: Sequence[Bump]) -> Iterator[str]:
    unclear = [commit for bump in bumps for commit in bump.unclear]
    return show_unclear(unclear, " If the size is wrong, name a level.")


def show_unclear(commits: Sequence[Unclear], advice: str = "") -> Iterator[str]:
    unclear = list(dict.fromkeys(commits))
    if unclear:
        verbs = "looks meant to count, but was" if len(unclear) == 1 else "look meant to count, but were"
        yield f"{counted(len(unclear), 'commit')} {verbs} not understood.{advice}"
    yield from (f"not understood: {sha[:7]} {subject}" for sha, subject in unclear[:_SHOWN_COMMITS])
    if len(unclear) > _SHOWN_COMMITS:
        yield f"and {len(unclear) - _SHOWN_COMMITS} more. To see them all: semrel explain PACKAGE"


def about_managers(workspace: Workspace, bumps: Sequence[Bump]) -> Iterator[str]:
    managers = {package.project.manager for bump in bumps for package in bump.unit.packages}
    if plain.RELEASE_PLEASE in workspace.files.paths:
        managers.add("release-please")
    for manager in sorted(filter(None, managers)):
        yield f"{manager} also manages releases here. semrel only updates the versions in its files."


def version_warnings(bumps: Sequence[Bump], request: Request) -> Iterator[str]:
    level, preid = with_plain_level(request).level, request.preid
    if preid and level in ("major", "minor", "patch"):
        yield f"{level} is a stable release, even with --preid. For a prerelease: pre{level} --preid {preid}"
    for bump in bumps:
        last = bump.unit.last_stable
        if bump.version and last and bump.unit.scheme.parse(bump.version).key < last.number.key:
            yield f"{bump.version} is below the tag {last.name}, which will still count as the last release."
        if passed := _passed_over(bump):
            yield f"{bump.version} will supersede {passed.name} of another branch, and may lack its changes."
        for package in bump.unit.packages if bump.version else ():
            yield from filter(None, [package.version_fault(bump.unit.scheme.parse(bump.version or ""))])


def _passed_over(bump: Bump) -> Tag | None:
    """A release of another branch that lies between this one's version and the next."""
    unit, number = bump.unit, bump.unit.scheme.read(bump.version or "")
    if not (number and unit.number) or number.prerelease:
        return None
    apart = (tag for tag in reversed(unit.tags) if not (tag.reachable or tag.number.prerelease))
    return next((tag for tag in apart if unit.number.key < tag.number.key < number.key), None)


def about_dependents(bumps: Sequence[Bump], raises: Sequence["Raise"]) -> Iterator[str]:
    released = {package for bump in bumps for package in bump.unit.packages}
    waiting = {
        use.package.name
        for use, *_ in raises
        if use.package and use.is_shipped and use.package not in released
    }
    if waiting:
        yield (
            f"The dependency ranges of {listed(waiting)} change, but that makes no release. "
            "To release dependents too: semrel bump --all"
        )


def prerelease_warnings(needs: Iterable[tuple["Use", str]]) -> Iterator[str]:
    for name, sibling, version in sorted(
        {(use.package.name, use.sibling.name, v) for use, v in needs if use.package}
    ):
        yield f"This stable release of {name} depends on a prerelease, {sibling} {version}."
