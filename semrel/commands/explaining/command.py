"""Chooses what to explain, and prints it."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from semrel.commands import terminal
from semrel.commands.explaining import display, gathering
from semrel.commands.explaining.gathering import Account
from semrel.decisions import Decision
from semrel.ecosystems import folders
from semrel.errors import InputError
from semrel.git.repository import Repository
from semrel.words import counted, nearest
from semrel.workspace.learning.signs import is_record
from semrel.workspace.opening import open_workspace
from semrel.workspace.packages.discovery import NO_PACKAGE
from semrel.workspace.selection import select
from semrel.workspace.tags.ignored import ignored_tags
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

# Up to this many units get a block each. More get a row each, beside the one that `bump` would take.
_FEW = 4


def explain(folder: Path, subject: str | None, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository)
        known = gathering.about_packages(workspace)
        if subject is None:
            blocks, others = _overview(workspace, known, with_files=as_json)
        else:
            blocks, others = _about(workspace, known, subject), Account([], [])
        if as_json:
            decisions = [one for account in (*blocks.values(), others) for one in account.decisions]
            terminal.show_json({"decisions": list(map(_as_json, decisions))})
            return 0
        for position, (heading, account) in enumerate(blocks.items()):
            if position:
                terminal.show()
            _show(heading, account, brief=subject is None)
        _show_others(workspace, others, after_blocks=bool(blocks))
    return 0


def _overview(
    workspace: Workspace, known: list[Decision], *, with_files: bool
) -> tuple[dict[str, Account], Account]:
    released = [
        unit for unit in workspace.units if unit.published or unit.plain or unit.tags
    ] or workspace.units
    default: list[Unit] = []
    with suppress(InputError):
        default = select(workspace)
    shown = list(dict.fromkeys([*default, *(released if len(released) <= _FEW else ())]))
    blocks = _blocks(workspace, known, shown)
    for unit, account in zip(shown, blocks.values(), strict=True):
        if unit not in default:
            account.notes.append(f"It is released on its own: semrel bump -p {_argument(workspace, unit)}")
    covered = {package for unit in shown for package in unit.packages}
    rest = gathering.about_many(workspace, [u for u in released if u not in shown], with_files=with_files)
    others = [decision for decision in known if decision.package not in covered]
    return blocks, Account([*others, *rest.decisions], rest.notes)


def _argument(workspace: Workspace, unit: Unit) -> str:
    """What names the unit on a command line."""
    namesakes = {workspace.unit_of[package] for package in workspace.packages if package.name == unit.name}
    return unit.name if len(namesakes) == 1 else unit.packages[0].manifest or unit.name


def _blocks(workspace: Workspace, known: list[Decision], units: Sequence[Unit]) -> dict[str, Account]:
    blocks = {}
    for unit in units:
        planned, notes = gathering.about_release(workspace, unit)
        own = [decision for decision in known if decision.package in unit.packages]
        lead = next(one for one in own if one.topic == "package" and one.package is unit.packages[0])
        blocks[f"{lead.subject} {lead.decision}"] = Account(
            [lead, *(one for one in own if one is not lead), *planned], notes
        )
    return blocks


def _about(workspace: Workspace, known: list[Decision], subject: str) -> dict[str, Account]:
    path = _as_path(workspace, subject)
    names = {package.name for package in workspace.packages}
    if subject not in names and (
        decisions := _about_tag(workspace, known, subject.removeprefix("refs/tags/"))
    ):
        return {subject: Account(decisions, [])}
    if subject not in names and path in workspace.files.paths:
        return {path: Account(_about_file(workspace, known, path), [])}
    try:
        is_home = subject not in names and any(package.path == path for package in workspace.packages)
        return _blocks(workspace, known, select(workspace, [path if is_home else subject]))
    except InputError as error:
        if "several" in error.message:
            raise
    passed_over = [one for one in known if one.decision == NO_PACKAGE]
    for project in workspace.projects:
        path = next((p.path for p in project.packages if p.auxiliary and p.name == subject), path)
    if within := [one for one in passed_over if path in folders.upwards(one.subject)]:
        return {subject: Account(within, [])}
    if workspace.files.has_folder(path):
        return {
            path: Account(
                [Decision("package", path, NO_PACKAGE, "it has no manifest of its own", "packages")], []
            )
        }
    choices = {
        *names,
        *(ref.name for ref in workspace.refs[-200:]),
        *(p.manifest for p in workspace.packages),
    } - {""}
    close = nearest(
        subject, {*choices, *(p for p in workspace.files.paths if folders.parent(p) == folders.parent(path))}
    )
    raise InputError(
        f"{subject} is not a package, a tracked file or a tag here.",
        close if close.startswith("Did") else nearest(subject, names),
    )


def _as_path(workspace: Workspace, subject: str) -> str:
    """From the current folder if there is such a file or folder, and else from the root."""
    repository, files, given = workspace.repository, workspace.files, Path(subject)
    if given.is_absolute():
        with suppress(ValueError):
            return (given.parent.resolve() / given.name).relative_to(repository.root.resolve()).as_posix()
    path = folders.join(repository.here, subject)
    return path if path in files.paths or files.has_folder(path) else folders.join(".", subject)


def _about_tag(workspace: Workspace, known: list[Decision], name: str) -> list[Decision]:
    if reason := ignored_tags(workspace).get(name):
        return [Decision("tags", name, "is not a release", f"it is not a release: {reason}", "tag-format")]
    found = []
    for unit in workspace.units:
        for tag in (tag for tag in unit.tags if tag.name == name):
            glob, own = (
                workspace.tag_index.series[tag.prefix].glob,
                [d for d in known if d.package in unit.packages],
            )
            where = "" if tag.reachable else ", on another branch"
            reason = f"it is the release {tag.number.text} of {unit.name}{where}"
            found += [unit.decided("tags", name, "is a release", reason, "ignore-tags")]
            found += [
                one
                for one in own
                if one.topic == "last-release" or (one.topic, one.subject) == ("tags", glob)
            ]
    return found


def _about_file(workspace: Workspace, known: list[Decision], path: str) -> list[Decision]:
    found = [one for one in known if one.subject == path]
    own = [package for package in workspace.packages if package.manifest == path]
    found += [one for one in known if one.topic == "package" and one.package in own]
    above = set(folders.upwards(path))
    near = [u for u in workspace.units if u.plain or not above.isdisjoint(u.folders)]
    released = [unit for unit in workspace.units if unit.published]
    for unit in dict.fromkeys([*near, *(released if len(released) <= _FEW else ())]):
        found += [one for one in gathering.about_release(workspace, unit).decisions if one.subject == path]
    if found:
        return list(dict.fromkeys(found))
    if not workspace.settings.learn or folders.Globs(".", workspace.settings.keep_files).cover(path):
        setting = "keep-files" if workspace.settings.learn else "learn"
        return [
            Decision(
                "file", path, "left alone", f"{workspace.settings.path} says to learn nothing here", setting
            )
        ]
    kind = (
        "it records past versions, or other people's"
        if is_record(path)
        else "no line here followed the version at past releases, or none needs to change"
    )
    return [Decision("file", path, "left alone", kind, "extra-files")]


def _show(heading: str, account: Account, *, brief: bool) -> None:
    decisions = [one for one in account.decisions if f"{one.subject} {one.decision}" != heading]
    # Members are named where they are joined, and look-alikes are many.
    hidden = [
        one
        for one in decisions
        if one.topic == "package" or (one.decision == "left alone" and one.setting == "extra-files")
    ]
    hidden = hidden if brief else []
    display.show_block(heading, [one for one in decisions if one not in hidden], brief=brief)
    if paths := {one.subject for one in hidden if one.topic == "file"}:
        terminal.show(
            f"  Other lines that look like the version stay, in {counted(len(paths), 'file')}. "
            f"To see why: semrel explain {min(paths, key=len)}"
        )
    for note in account.notes:
        terminal.show(f"  {note}")


def _show_others(workspace: Workspace, others: Account, *, after_blocks: bool) -> None:
    units: dict[tuple[str, object], Unit] = {(unit.name, unit.packages[0]): unit for unit in workspace.units}
    nexts = [
        (unit, one)
        for one in others.decisions
        if one.topic == "next" and (unit := units.get((one.subject, one.package)))
    ]
    if nexts:
        if after_blocks:
            terminal.show()
        display.show_next_versions(nexts, others.notes, more=after_blocks)
    if passed_over := [one for one in others.decisions if one.decision == NO_PACKAGE]:
        terminal.show()
        display.show_passed_over(passed_over)


def _as_json(decision: Decision) -> dict[str, str | None]:
    topic, subject, outcome, reason, setting, _, place = decision
    outcome += f" (line {place.line})" if place else ""
    return {"topic": topic, "subject": subject, "decision": outcome, "reason": reason, "setting": setting}
