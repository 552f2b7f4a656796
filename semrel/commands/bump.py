"""`semrel bump`."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from semrel import formats
from semrel.commands import terminal
from semrel.commands.terminal import paint, show
from semrel.commands.versions import say_idle
from semrel.git.repository import Repository
from semrel.notes.commits import Change
from semrel.release import journal, results, rollback
from semrel.release.bump import Outcome, bump, leftovers
from semrel.release.edits import Edit
from semrel.release.request import Request

_SHOWN_COMMITS = 5
_CONTEXT = 2


def release(folder: Path, request: Request, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        outcome = bump(repository, request)
        if as_json:
            terminal.show_json(results.bump_json(outcome))
        elif outcome.plan.releases:
            _describe(outcome)
        if not outcome.plan.releases:
            say_idle(outcome.plan.idle)
        for notice in outcome.plan.notices:
            terminal.note(notice)
        if outcome.released:
            _mention_leftovers(outcome)
    if outcome.obstacle:
        terminal.report(outcome.obstacle, "a real run would stop")
    if outcome.push_error:
        raise outcome.push_error
    return 0


def abort(folder: Path, *, as_json: bool = False) -> int:
    with Repository(folder) as repository, journal.exclusive(repository):
        undone = rollback.abort(repository)
    if as_json:
        terminal.show_json(
            {"released": False, "aborted": undone, "commit": None, "releases": [], "files": []}
        )
    terminal.say(
        "The interrupted release was undone."
        if undone
        else "No release was interrupted, so there is nothing to abort."
    )
    return 0


def show_changes(changes: Sequence[Change]) -> None:
    for change in changes[:_SHOWN_COMMITS]:
        show("  ", paint(change.sha[:7], "dim"), " ", change.subject)
    if len(changes) > _SHOWN_COMMITS:
        show(f"  and {len(changes) - _SHOWN_COMMITS} more")


def _describe(outcome: Outcome) -> None:
    plan, dry = outcome.plan, outcome.plan.request.dry_run
    for step, version, *_ in plan.releases:
        others = len({package.path for package in step.unit.packages}) - 1
        name = step.unit.name + (f" (and {others} more)" if others else "")
        moves = f"{step.previous} -> " if step.previous != version else ""
        show(
            paint(name, "bold"),
            f" {moves}",
            paint(version, "green"),
            f" ({step.reason})" if step.reason else "",
        )
        show_changes(step.changes)
    for edit in plan.edits if dry else ():
        show()
        for line in _diff(edit):
            show(line)
    if dry and plan.edits:
        show()
    subject = plan.message.partition("\n")[0]
    deeds = [
        ("Wrote", "", ", ".join(edit.path for edit in plan.edits)),
        (
            "Committed",
            "Would commit",
            f"{(outcome.commit or '')[:7]} {subject}".strip() if outcome.committed else "",
        ),
        ("Tagged", "Would tag", ", ".join(plan.tags)),
        ("Moved", "Would move", ", ".join(plan.floating)),
        ("Pushed to", "Would push to", outcome.remote if not outcome.push_error else ""),
    ]
    for did, would, what in deeds:
        if what and (verb := would if dry else did):
            show(f"{verb} {what}")
    if dry:
        terminal.say("Dry run: nothing was changed.")


def _diff(edit: Edit) -> Iterator[str]:
    old, new = (
        formats.decode(edit.path, raw).text.splitlines() if raw else [] for raw in (edit.before, edit.after)
    )
    yield paint(f"--- a/{edit.path}" if edit.before is not None else "--- /dev/null", "bold")
    yield paint(f"+++ b/{edit.path}", "bold")
    for line in _hunks(old, new):
        colour = {"+": "green", "-": "red", "@": "cyan"}.get(line[0])
        line = line if len(line) <= 400 else f"{line[:400]}..."
        yield paint(line, colour) if colour else line


def _hunks(old: list[str], new: list[str]) -> Iterator[str]:
    if len(old) != len(new):
        import difflib

        yield from list(difflib.unified_diff(old, new, n=_CONTEXT, lineterm=""))[2:]
        return
    # Lines that only change in place need no search, which would take minutes on a large lockfile.
    stretches: list[list[int]] = []
    for number in (number for number, line in enumerate(old) if line != new[number]):
        if not stretches or number - _CONTEXT > stretches[-1][1]:
            stretches.append([max(0, number - _CONTEXT), 0])
        stretches[-1][1] = min(len(old), number + _CONTEXT + 1)
    for start, end in stretches:
        yield f"@@ -{start + 1},{end - start} +{start + 1},{end - start} @@"
        for before, after in zip(old[start:end], new[start:end], strict=True):
            yield from [f" {before}"] if before == after else [f"-{before}", f"+{after}"]


def _mention_leftovers(outcome: Outcome) -> None:
    old, paths = leftovers(outcome)
    if paths:
        terminal.note(f"{old} is still named in {', '.join(paths)}.")
        terminal.say(f"  To have a file follow releases, list it in {outcome.workspace.config.path}:")
        terminal.say(f'  extra-files = [{{ path = "{paths[0]}", pattern = "TEXT BEFORE {{version}}" }}]')
