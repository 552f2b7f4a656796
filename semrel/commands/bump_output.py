"""What `semrel bump` prints about a release, whether it is made or only planned."""

from collections.abc import Iterator

from semrel.apply import committing
from semrel.commands.releasing import Outcome
from semrel.commands.terminal import paint, show
from semrel.commands.versions import show_changes
from semrel.plan.plan import Plan
from semrel.words import listed


def show_plan(plan: Plan) -> None:
    for release in plan.releases:
        bump, version = release.bump, release.version
        moving = [package for package in bump.unit.packages if package not in release.staying]
        name = listed({package.path: package.name for package in reversed(moving)}.values())
        moves = f"{bump.previous} -> " if bump.previous != version else ""
        show(
            paint(name, "bold"),
            f" {moves}",
            paint(version, "green"),
            f" ({bump.reason})" if bump.reason else "",
        )
        show_changes(bump.changes)
    if plan.request.dry_run and committing.all_edits(plan):
        _show_diffs(plan)


def _show_diffs(plan: Plan) -> None:
    from semrel.commands.diff import show_diffs

    show_diffs(plan.edits, plan.decisions)
    if after := committing.next_commit(plan):
        show()
        show(paint("Then, after the tagged commit:", "bold"))
        show_diffs(after.edits, after.decisions)
    show()


def show_steps(outcome: Outcome) -> None:
    for did, would, what in _steps(outcome):
        if what and (verb := would if outcome.plan.request.dry_run else did):
            show(f"{verb} {what}")


def _steps(outcome: Outcome) -> Iterator[tuple[str, str, str]]:
    """Each with its words for a real run and for a dry one. A real run has named its commands already."""
    plan = outcome.plan
    if any(outcome.commands):
        from semrel.apply.user_commands import shown

        yield from (("", "Would run, before writing:", shown(words)) for words in outcome.commands.before)
        yield from (("", "Would run, after writing:", shown(words)) for words in outcome.commands.after_write)
    yield "Wrote", "", listed([edit.path for edit in plan.edits])
    yield "The commands changed", "", listed(outcome.built)
    yield "Committed", "Would commit", _commit(outcome.commit, plan.message) if outcome.committed else ""
    for older, (tags, floating) in committing.tags_by_commit(plan).items():
        where = f" on {older[:7]}" if older else ""
        yield "Tagged", "Would tag", ", ".join(tags) + where
        yield "Moved", "Would move", ", ".join(floating)
    if after := committing.next_commit(plan):
        yield "Wrote", "", listed([edit.path for edit in after.edits])
        yield "Committed", "Would commit", _commit(outcome.next_commit, after.message)
    if outcome.remote and not outcome.push_error:
        along = f", with {listed(outcome.earlier_tags)} from earlier" if outcome.earlier_tags else ""
        yield "Pushed to", "Would push to", outcome.remote + along


def _commit(sha: str | None, message: str) -> str:
    return " ".join(filter(None, [(sha or "")[:7], message.partition("\n")[0]]))
