"""Tags the releases whose pull request was merged, and pushes the tags."""

import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from semrel.apply.checks import require_identity
from semrel.git import fetching, refs
from semrel.git.repository import Repository
from semrel.hosted import late_changes
from semrel.hosted.later_commits import without_later_commits
from semrel.hosted.remote import Base, push
from semrel.hosted.stored import is_semrels_tag, workspace_at
from semrel.hosted.written_ahead import is_written_ahead
from semrel.plan.landing import landed
from semrel.plan.levels import Bump
from semrel.plan.plan import Plan
from semrel.plan.release import name_releases
from semrel.plan.request import Request
from semrel.workspace.selection import select
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Tagged(NamedTuple):
    """`workspace` is without the tags. `commits` has the one to tag for each of the plan's releases."""

    workspace: Workspace
    plan: Plan
    commits: Sequence[str]


def find_untagged(workspace: Workspace, request: Request, remote: fetching.Remote) -> Tagged | None:
    # A run that was killed may have left tags here.
    workspace, unpushed = _before_tags(workspace, request, lambda tag: tag.name not in remote.tags)
    units = select(workspace, request.packages, everything=request.everything)
    found = {unit: unpushed[unit.name] for unit in units if unit.name in unpushed}
    warnings: list[str] = []
    for unit, landing in landed(workspace, [unit for unit in units if unit not in found]).items():
        if is_written_ahead(workspace, unit, landing, request, remote.other_tip):
            continue
        landing = without_later_commits(workspace, unit, landing, remote.other_tip)
        if target := late_changes.where_to_tag(workspace, unit, landing, request, remote.other_tip):
            found[unit] = (landing.version, target.commit)
            warnings += target.warnings
    return _tagged(workspace, request, {unit: found[unit] for unit in units if unit in found}, warnings)


def unpushed_warnings(workspace: Workspace, request: Request, remote: fetching.Remote) -> list[str]:
    """For last releases whose tag somebody made in this clone, and did not push."""
    units = select(workspace, request.packages, everything=request.everything)
    names = [unit.last_tag.name for unit in units if unit.last_tag and unit.last_tag.name not in remote.tags]
    return [
        f"The tag {name} counts as the last release, but the remote does not have it. Push it, or delete it."
        for name in names
    ]


def find_tagged(workspace: Workspace, request: Request, chosen: Callable[[Tag], bool]) -> Tagged | None:
    """The last releases whose tags are `chosen`, as they were when semrel tagged them."""
    workspace, tagged = _before_tags(workspace, request, chosen)
    found = {unit: tagged[unit.name] for unit in workspace.units if unit.name in tagged}
    return _tagged(workspace, request, found)


def _tagged(
    workspace: Workspace,
    request: Request,
    found: Mapping[Unit, tuple[str, str]],
    warnings: Sequence[str] = (),
) -> Tagged | None:
    """`found` has each unit's version and commit."""
    if not found:
        return None
    bumps = [
        Bump(unit, unit.last_tag.number.text if unit.last_tag else version, version, commit=commit)
        for unit, (version, commit) in found.items()
    ]
    releases = name_releases(workspace, bumps, (), request, {})
    plan = Plan(request, releases, (), warnings=warnings)
    return Tagged(workspace, plan, [commit for _, commit in found.values()])


def tag_and_push(due: Tagged, base: Base) -> None:
    """If the push fails, the tags are taken back."""
    workspace, plan, commits = due
    repository = workspace.repository
    require_identity(repository)
    sign = workspace.settings.sign if plan.request.sign is None else plan.request.sign
    before = refs.tag_objects(repository)
    fixed, floating = ([f"refs/tags/{name}" for name in names] for names in (plan.tags, plan.floating))
    try:
        with tempfile.TemporaryDirectory(prefix="semrel-") as scratch:
            for release, commit in zip(plan.releases, commits, strict=True):
                missing = [name for name in release.tags.values() if f"refs/tags/{name}" not in before]
                refs.tag(repository, missing, commit, Path(scratch), sign=sign)
                moved = (f"refs/tags/{name}" for name in release.floating)
                refs.move(repository, {ref: (before.get(ref, (None,))[0], commit) for ref in moved})
        refspecs = [*(f"{ref}:{ref}" for ref in fixed), *(f"+{ref}:{ref}" for ref in floating)]
        push(repository, base.remote, ", ".join(plan.tags), refspecs, {})
    except BaseException:
        _restore(repository, [*fixed, *floating], before)
        raise


def _before_tags(
    workspace: Workspace, request: Request, chosen: Callable[[Tag], bool]
) -> tuple[Workspace, Mapping[str, tuple[str, str]]]:
    """The workspace without the chosen last releases of semrel's, and by package their version and commit."""
    repository, hidden, versions = workspace.repository, set[str](), {}
    for unit in select(workspace, request.packages, everything=request.everything):
        last = unit.last_tag
        if last and last.reachable and chosen(last) and is_semrels_tag(repository, last.name):
            tags = [tag for tag in unit.tags if tag.number.key == last.number.key]
            if all(map(chosen, tags)):
                hidden |= {tag.name for tag in tags}
                versions[unit.name] = (last.number.text, last.commit)
    if hidden and workspace.commit:
        workspace = workspace_at(repository, workspace.commit, request, hidden)
    return workspace, versions


def _restore(repository: Repository, names: Sequence[str], before: Mapping[str, tuple[str, str]]) -> None:
    now = refs.tag_objects(repository)
    refs.move(repository, {ref: (now[ref][0], before.get(ref, (None,))[0]) for ref in names if ref in now})
