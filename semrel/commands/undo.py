"""`semrel undo`."""

from pathlib import Path

from semrel.apply import checks, journal, undo_checks, undoing
from semrel.commands import terminal
from semrel.errors import ReleaseError
from semrel.git.repository import Repository
from semrel.words import listed


def undo(folder: Path, *, dry_run: bool = False, offline: bool = False, as_json: bool = False) -> int:
    with Repository(folder) as repository, journal.exclusive(repository):
        try:
            checks.require_idle(repository)
            plan = undoing.prepare(repository, undo_checks.last_release(repository, offline=offline))
        except ReleaseError as error:
            error.message += " Nothing was changed."
            raise
        record = plan.record
        subjects = [_subject(repository, sha) for sha in reversed(record.commits)]
        moved = {name: repository.resolve(old) or old for name, old in record.tags.items() if old}
        notices = [] if dry_run else undoing.carry_out(repository, plan)
    deleted = [name for name in record.tags if name not in moved]
    steps = [
        ("Deleted", "Would delete", ", ".join(deleted)),
        *(("Moved", "Would move", f"{name} back to {sha[:7]}") for name, sha in moved.items()),
        *(("Dropped", "Would drop", subject) for subject in subjects),
        ("Restored", "Would restore", listed(plan.paths)),
    ]
    if as_json:
        terminal.show_json(
            {
                "undone": not dry_run,
                "dry_run": dry_run,
                "head": record.head,
                "commits": list(record.commits),
                "tags": deleted,
                "floating_tags": moved,
                "files": plan.paths,
            }
        )
    for did, would, what in () if as_json else steps:
        if what:
            terminal.show(f"{would if dry_run else did} {what}")
    if plan.left:
        notices.append(
            f"{listed(plan.left)} changed after the release and is not tracked, so it stays as it is."
        )
    for notice in notices:
        terminal.note(notice)
    if dry_run:
        terminal.say("Dry run: nothing was changed.")
    return 0


def _subject(repository: Repository, sha: str) -> str:
    subject = repository.git.text("rev-list", "-1", "--format=%s", sha, "--").partition("\n")[2]
    return f"{sha[:7]} {subject}"
