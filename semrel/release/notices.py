"""What a user should know about a release, though it does not stop it."""

import re
from collections.abc import Iterable, Iterator, Sequence

from semrel.ecosystems import go, plain
from semrel.release.dependents import Raise, Use
from semrel.release.levels import Step
from semrel.release.request import Request
from semrel.words import listed
from semrel.workspace.history import UNSHALLOW
from semrel.workspace.workspace import Workspace


def about_versions(workspace: Workspace, steps: Sequence[Step], request: Request) -> Iterator[str]:
    """Why a next version may not be the one that the user has in mind."""
    if request.preid and request.level in ("major", "minor", "patch"):
        yield f"{request.level} is stable, whatever the preid. For a prerelease: pre{request.level}"
    for step in steps:
        yield from (package.caveat for package in step.unit.packages if package.caveat)
    untagged = [step.unit for step in steps if step.unit.last_tag is None]
    if untagged and workspace.repository.shallow:
        yield f"This clone is shallow, so it may hide earlier tags. To see them: {UNSHALLOW}"
    elif any(unit.source is None and not unit.tags for unit in untagged):
        used = {tag.name for unit in workspace.units for tag in unit.tags}
        unused = [ref.name for ref in workspace.refs if ref.name not in used and re.search("[0-9]", ref.name)]
        if unused:
            yield f"Counting from 0.0.0, since tags such as {unused[-1]} are ignored. `semrel tags` says why."


def about_managers(workspace: Workspace, steps: Sequence[Step]) -> Iterator[str]:
    managers = {package.project.manager for step in steps for package in step.unit.packages}
    if plain.RELEASE_PLEASE in workspace.files.paths:
        managers.add("release-please")
    for manager in sorted(filter(None, managers)):
        yield f"{manager} also manages releases here. semrel only keeps its version files true."


def version_warnings(steps: Sequence[Step]) -> Iterator[str]:
    for step in steps:
        last = step.unit.last_stable
        if step.version and last and step.unit.scheme.parse(step.version).key < last.number.key:
            yield f"{step.version} is below the tag {last.name}, which will still count as the last release."
        for package in step.unit.packages:
            if step.version and package.ecosystem == "go":
                yield from filter(
                    None, [go.major_fault(package, step.unit.scheme.parse(step.version).release[0])]
                )


def about_dependents(steps: Sequence[Step], raises: Sequence[Raise]) -> Iterator[str]:
    released = {package for step in steps for package in step.unit.packages}
    waiting = {
        use.package.name
        for use, *_ in raises
        if use.package and use.is_shipped and use.package not in released
    }
    if waiting:
        yield f"Ranges were raised in {listed(waiting)}, with no release. For those: semrel bump --all"


def prerelease_warnings(needs: Iterable[tuple[Use, str]]) -> Iterator[str]:
    for name, sibling, version in sorted(
        {(use.package.name, use.sibling.name, v) for use, v in needs if use.package}
    ):
        yield f"This stable release of {name} depends on a prerelease, {sibling} {version}."
