"""Gathers all that the releases write: versions, lockfiles, ranges, and the lines that were learned."""

import re
from collections.abc import Callable, Iterator, Sequence

from semrel.decisions import Decision
from semrel.ecosystems.model import Place
from semrel.ecosystems.schemes import VersionError
from semrel.formats import decode
from semrel.plan import unchanged_members
from semrel.plan.dependents import Raise
from semrel.plan.edits import Draft, Why, apply
from semrel.plan.release import Release, new_release
from semrel.words import listed
from semrel.workspace.learning import shallow
from semrel.workspace.learning.lines import learn_lines
from semrel.workspace.learning.result import Learned
from semrel.workspace.workspace import Workspace


def draft_releases(
    workspace: Workspace, releases: Sequence[Release], raises: Sequence[Raise]
) -> tuple[Draft, Learned]:
    shallow.require_siblings(workspace, [release.bump.unit for release in releases])
    draft = Draft(workspace)
    for release in releases:
        unit, lead = release.bump.unit, release.bump.unit.packages[0]
        kept = unchanged_members.places(release.staying)
        whys = [(place, Why("it has the version", lead)) for place in unit.sources]
        for place, why in [
            *whys,
            *((copy.place, Why(copy.reason, lead, copy.setting)) for copy in unit.copies),
        ]:
            if place not in kept:
                draft.write(place, _spelled(place, release.version), why)
        new = new_release(workspace, release)
        for package in (package for package in unit.packages if package not in release.staying):
            for place, (text, reason) in package.other_values(new).items():
                draft.write(place, text, Why(reason, package))
    for place, raised in {raised.use.requirement.place: raised for raised in raises}.items():
        draft.set_range(place, raised.text, raised.version, raised.use.sibling)
    versions = {release.bump.unit: release.version for release in releases}
    learned = learn_lines(workspace, versions, _lines_written(workspace, draft))
    for line in learned.lines():
        draft.write(line.place, line.text, Why(line.reason, line.unit.packages[0], "keep-files"))
        if line.is_range:
            draft.set_range(line.place, line.text, versions[line.unit], line.unit.packages[0])
    draft.follow_versions()
    return draft, learned


def _lines_written(workspace: Workspace, draft: Draft) -> Callable[[str], set[int]]:
    """For any file, the lines that the draft has a value for or changes. One value may span several."""
    by_path: dict[str, dict[Place, str]] = {}
    for place, text in draft.values.items():
        by_path.setdefault(place.path, {})[place] = text

    def lines(path: str) -> set[int]:
        found = {place.line for place in by_path.get(path, ())}
        for edit in apply(workspace.files, by_path.get(path, {})):
            before, after = (
                re.split(r"\r\n?|\n", decode(path, raw or b"").text) for raw in (edit.before, edit.after)
            )
            found.update(
                n
                for n, (old, new) in enumerate(zip(before, after, strict=False), 1)
                if old != new and len(before) == len(after)
            )
        return found

    return lines


def left_behind(workspace: Workspace, learned: Learned) -> Iterator[str]:
    """Warnings about what may still have the old version after the release."""
    yield from learned.warnings
    if learned.unsure:
        yield _about_unsure(learned.unsure, workspace.settings.path)
    if learned.built and not workspace.settings.commands.after_write:
        yield (
            f"{listed(learned.built)} had the new version at past releases, but semrel does not edit "
            f"what a build makes. To build within the release, set commands.after-write."
        )


def _about_unsure(unsure: Sequence[tuple[Decision, str]], settings: str) -> str:
    import json

    first, pattern = unsure[0]
    lines = list(dict.fromkeys(f"{one.subject}:{one.place.line}" for one, _ in unsure if one.place))
    said = f"{lines[0]} may be a copy of the version, and is not written: {first.reason}."
    if lines[1:]:
        said += f" The same goes for {listed(lines[1:])}: see semrel explain."
    path, text = (json.dumps(value, ensure_ascii=False) for value in (first.subject, pattern))
    entry = f"put extra-files = [{{ path = {path}, pattern = {text} }}] in {settings}"
    return (
        f"{said} To write {lines[0] if lines[1:] else 'it'}, {entry if pattern else 'edit it by hand'}. "
        "To leave a file without this warning, list it under keep-files."
    )


def _spelled(place: Place, version: str) -> str:
    try:
        return place.scheme.spell(version)
    except VersionError:  # Only a copy can fail here, and then it takes the version as it is.
        return version
