"""`semrel bump --interactive`: choose the packages and the level, see the changes, and confirm once."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from semrel import progress
from semrel.apply import checks, committing
from semrel.commands import bump, terminal
from semrel.commands.bump_output import show_plan, show_steps
from semrel.commands.releasing import Outcome, make_release
from semrel.commands.terminal import paint, safe, show
from semrel.errors import InputError, ReleaseError, SemrelError
from semrel.git.repository import Repository
from semrel.plan.levels import Bump, decide
from semrel.plan.request import Request
from semrel.plan.versions import next_bumps
from semrel.words import counted
from semrel.workspace.commits import history
from semrel.workspace.opening import open_workspace
from semrel.workspace.selection import select
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_LEVELS = ("release", "patch", "minor", "major", "prerelease", "prepatch", "preminor", "premajor")
_OTHER = "another version"
_SHOWN_COMMITS = 15
_SHOWN_VERSIONS = 3


def release(folder: Path, request: Request) -> int:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError(
            "--interactive needs a terminal.", "Name the level instead, as in: semrel bump minor"
        )
    with Repository(folder) as repository:
        repository.may_fetch = request.push
        checks.require_ready(repository, request)
        if not request.dry_run:  # Rather now than after the questions.
            checks.require_clean(repository.changed_files(), request)
        request = _choose(repository, request)
        preview = make_release(repository, request._replace(dry_run=True))
        if request.dry_run or not preview.plan.releases or preview.is_empty:
            bump.warn(preview)
            return bump.report(preview)
    if preview.obstacle:
        preview.obstacle.message += " Nothing was changed."
        raise preview.obstacle
    if not _confirmed(preview):
        terminal.say("Nothing was changed.")
        return 1
    # The questions may have stood for long, so all is read and checked anew.
    with progress.shown(), Repository(folder) as repository:
        return bump.release_in(repository, request, lambda now: _require_same(preview, now), previewed=True)


def _choose(repository: Repository, request: Request) -> Request:
    """What the command line has settled is not asked."""
    workspace = open_workspace(repository, apart=bool(request.packages))
    checks.require_branch(workspace.settings, repository.branch())
    units = [unit for unit in workspace.units if unit.published or unit.tags]
    if len(units) > 1 and not (request.packages or request.everything):
        request = _with_packages(workspace, units, request)
        workspace = open_workspace(repository, apart=bool(request.packages))
    _show_commits(workspace, select(workspace, request.packages, everything=request.everything))
    return _with_level(workspace, request) if request.level == "auto" else request


def _with_packages(workspace: Workspace, units: Sequence[Unit], request: Request) -> Request:
    import questionary

    suggested = _suggestions(workspace, units, request)
    with suppress(SemrelError):  # --all also releases the packages whose ranges change.
        everything = next_bumps(workspace, request._replace(level="auto", everything=True))
        suggested |= {one.unit: one.version for one in everything if one.version}
    width = max(len(unit.name) for unit in units)
    choices = []
    for number, unit in enumerate(units):
        version = suggested.get(unit)
        now = unit.number.text if unit.number else "no version"
        title = f"{unit.name:{width}}  {now}{f' -> {version}' if version else ''}"
        choices.append(questionary.Choice(safe(title), number, checked=bool(version)))
    numbers = _answer(
        questionary.checkbox(
            "Which packages?",
            choices,
            instruction="(Space picks, a picks all, Enter goes on)",
            validate=lambda picked: bool(picked) or "Pick at least one, or leave with Ctrl-C.",
        )
    )
    picked = [units[number] for number in numbers]
    if picked == [unit for unit in workspace.units if unit.published]:
        return request._replace(everything=True)
    names = (package.manifest or package.name for unit in picked for package in unit.packages)
    return request._replace(packages=tuple(names))


def _suggestions(workspace: Workspace, units: Sequence[Unit], request: Request) -> dict[Unit, str | None]:
    """Without those that would be refused. The preview says why, if one of them is picked."""
    try:
        return {one.unit: one.version for one in decide(workspace, units, request._replace(level="auto"))}
    except SemrelError:
        if len(units) == 1:
            return {}
        half = len(units) // 2
        return _suggestions(workspace, units[:half], request) | _suggestions(workspace, units[half:], request)


def _show_commits(workspace: Workspace, units: Sequence[Unit]) -> None:
    logs = history.read_logs(workspace, [(unit, unit.last_tag) for unit in units])
    for unit, log in zip(units, logs, strict=True):
        if log is None:
            terminal.note(f"This clone is shallow, so the commits of {unit.name} cannot be shown.")
            continue
        commits = [(commit.sha, commit.message.partition("\n")[0]) for commit in log.commits]
        since = f"since {unit.last_tag.name}" if unit.last_tag else "so far"
        show(paint(unit.name, "bold"), f": {counted(len(commits), 'commit')} {since}")
        for sha, subject in commits[:_SHOWN_COMMITS]:
            show("  ", paint(sha[:7], "dim"), " ", subject)
        if len(commits) > _SHOWN_COMMITS:
            show(f"  and {len(commits) - _SHOWN_COMMITS} more")


def _with_level(workspace: Workspace, request: Request) -> Request:
    import questionary

    offers = {safe(title): offer for offer, title in _offers(workspace, request)}
    keys = "(arrow keys and Enter, or Ctrl-C to leave)"
    picked = _answer(questionary.select("Which version?", [*offers, _OTHER], instruction=keys))
    if picked != _OTHER:
        return offers[picked]

    def verdict(text: str) -> bool | str:
        try:
            next_bumps(workspace, request._replace(level=text.strip()))
        except SemrelError as error:
            return safe(error.message)
        return True

    typed = _answer(questionary.text("Version:", validate=verdict, validate_while_typing=False))
    return request._replace(level=typed.strip())


def _offers(workspace: Workspace, request: Request) -> Iterator[tuple[Request, str]]:
    """Each level that gives other versions than those before it, the suggested one first."""
    seen = set()
    for level in ("auto", *_LEVELS):
        offer = _with_dependents(workspace, request) if level == "auto" else request._replace(level=level)
        try:
            bumps = [one for one in next_bumps(workspace, offer) if one.version]
            if any(_starts_unnamed_prerelease(one) for one in bumps):
                offer = offer._replace(preid="rc")
                bumps = [one for one in next_bumps(workspace, offer) if one.version]
        except SemrelError as error:
            if level == "auto":
                terminal.report(error, "no version is suggested")
            continue
        if level == "auto" and not bumps:
            terminal.note("No commit calls for a release, so no version is suggested.")
        if bumps and (versions := tuple((one.unit, one.version) for one in bumps)) not in seen:
            seen.add(versions)
            label = "suggested" if level == "auto" else level
            reason = (
                f"  ({bumps[0].reason})" if len(bumps) == 1 and level == "auto" and bumps[0].reason else ""
            )
            yield offer, f"{label:10}  {_versions(bumps)}{reason}"


def _with_dependents(workspace: Workspace, request: Request) -> Request:
    """Only --all releases a package for its ranges alone, so it is used if it releases just those picked."""
    if len(request.packages) > 1:
        everything = request._replace(packages=(), everything=True)
        with suppress(SemrelError):
            released = {one.unit for one in next_bumps(workspace, everything) if one.version}
            if len(released) > 1 and released == set(select(workspace, request.packages)):
                return everything
    return request


def _starts_unnamed_prerelease(bump: Bump) -> bool:
    """npm's 1.2.4-0, which few people want when they pick a prerelease from a list."""
    was_stable = not (bump.unit.number and bump.unit.number.prerelease)
    return was_stable and bool(re.search(r"^[0-9.]+-[01]$", bump.version or ""))


def _versions(bumps: Sequence[Bump]) -> str:
    if len(bumps) == 1:
        return bumps[0].version or ""
    more = f" and {len(bumps) - _SHOWN_VERSIONS} more" if len(bumps) > _SHOWN_VERSIONS else ""
    return ", ".join(f"{one.unit.name} {one.version}" for one in bumps[:_SHOWN_VERSIONS]) + more


def _confirmed(preview: Outcome) -> bool:
    import questionary

    show()
    show_plan(preview.plan)
    show_steps(preview)
    bump.warn(preview)
    for notice in preview.plan.notices:
        terminal.note(notice)
    return bool(_answer(questionary.confirm("Release?", default=False, auto_enter=False)))


def _answer(question: Any) -> Any:
    progress.stop()
    try:
        return question.unsafe_ask()
    except EOFError:  # Ctrl-D, or the terminal has gone.
        raise KeyboardInterrupt from None


def _require_same(preview: Outcome, now: Outcome) -> None:
    def summary(outcome: Outcome) -> object:
        edits = [(edit.path, edit.after) for edit in committing.all_edits(outcome.plan)]
        pushed = (outcome.remote, outcome.earlier_tags)
        return outcome.workspace.commit, edits, outcome.plan.tags, outcome.commands, pushed

    if summary(preview) != summary(now):
        raise ReleaseError(
            "The repository changed while semrel was asking, so this is no longer the release that you saw. "
            "Nothing was changed.",
            "Run semrel again.",
        )
