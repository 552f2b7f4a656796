"""`semrel replay`."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from semrel.commands import terminal
from semrel.commands.terminal import paint, show
from semrel.errors import InputError
from semrel.git.repository import Repository
from semrel.plan.replay import Replay, replay
from semrel.words import counted, listed, nearest
from semrel.workspace.commits.history import UNSHALLOW
from semrel.workspace.opening import open_workspace
from semrel.workspace.selection import select
from semrel.workspace.tags.ignored import ignored_tags
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_SHOWN = 20
_WIDEST = 100


def run(folder: Path, name: str | None, packages: Sequence[str] = (), *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository)
        found = replay(workspace, *_release(workspace, name, packages))
    if as_json:
        terminal.show_json(
            {
                "tag": found.tag.name,
                "base": found.base,
                "agrees": not found.differences,
                "files": [edit.path for edit in found.plan.edits],
                "tags": found.plan.tags,
                "differences": [difference._asdict() for difference in found.differences],
            }
        )
    else:
        _show(found)
    for note in found.notes:
        terminal.note(note)
    return int(bool(found.differences))


def _release(workspace: Workspace, name: str | None, packages: Sequence[str]) -> tuple[Unit, Tag]:
    units = select(workspace, packages) if packages else workspace.units
    if name is not None:
        tags = [(unit, tag) for unit in units for tag in unit.tags]
        for found in (
            [pair for pair in tags if pair[1].name == name],
            [p for p in tags if p[1].number.text == name],
        ):
            if len({unit for unit, _ in found}) == 1:
                return found[0]
        if reason := ignored_tags(workspace).get(name):
            raise InputError(f"{name} is not the tag of a release: {reason}.", "See: semrel tags")
        known = [tag.name for _, tag in tags]
        raise InputError(
            f"No release has the tag {name}.", nearest(name, known) if known else "See: semrel tags"
        )
    with suppress(InputError):  # Else, of several packages, the one that was released last.
        units = select(workspace, packages)
    last = [(unit, tag) for unit in units if (tag := _last_tag(unit))]
    if not last:
        remedy = (
            f"Run: {UNSHALLOW}"
            if workspace.repository.shallow
            else "To see a first release: semrel bump --dry-run"
        )
        raise InputError("There is no past release to replay.", remedy)
    return max(last, key=lambda pair: workspace.past.time(pair[1].commit))


def _last_tag(unit: Unit) -> Tag | None:
    """A later minor release may be tagged on a branch of its own. Patches there are not this branch's."""
    number, last = unit.number, unit.last_tag
    below = [tag for tag in unit.tags if number and tag.number.key <= number.key]
    if below and (last is None or below[-1].number.release[:2] > last.number.release[:2]):
        return below[-1]
    return last or (unit.tags[-1] if unit.tags else None)


def _show(found: Replay) -> None:
    plan = found.plan
    show(paint(found.tag.name, "bold"), f", planned again from {found.base[:7]}")
    if plan.edits:
        show(f"  Would write {listed([edit.path for edit in plan.edits])}")
    show(f"  Would tag {listed(plan.tags)}")
    for kind, heading in (
        ("missed", "Only the real release has:"),
        ("extra", "semrel would also have changed:"),
    ):
        own = [difference for difference in found.differences if difference.kind == kind]
        if own:
            show(paint(heading, "yellow"))
        for _, path, line, text in own[:_SHOWN]:
            show("  ", f"{path}{f':{line}' if line else ''}: " if path else "", text[:_WIDEST])
        if own[_SHOWN:]:
            show(f"  and {len(own) - _SHOWN} more")
    if found.differences:
        show(f"{counted(len(found.differences), 'difference')}.")
        kinds = {one.kind for one in found.differences if one.line}
        if "missed" in kinds:
            show("To have semrel write a line, list it under extra-files.")
        if "extra" in kinds:
            show("The release may have forgotten a line. If it should stay, list its file under keep-files.")
    else:
        show(paint("semrel would have made the same release.", "green"))
