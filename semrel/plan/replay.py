"""Plans a past release again, from the commit before it, and compares the plan with what was released."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

from semrel.errors import FileError, InputError, ReleaseError
from semrel.git import searching
from semrel.plan.plan import Plan, make_plan
from semrel.plan.request import Request
from semrel.settings.reading import Settings
from semrel.workspace.commits.history import UNSHALLOW
from semrel.workspace.learning import signs
from semrel.workspace.learning.habits import release_commits
from semrel.workspace.learning.matching import Matching, was_added
from semrel.workspace.learning.mentions import Page, holds, is_ahead
from semrel.workspace.learning.pages import line_number, page_of
from semrel.workspace.learning.releases import commit_before
from semrel.workspace.snapshots import Stored
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Difference(NamedTuple):
    """`missed` is what only the real release did, and `extra` what only semrel would have done."""

    kind: Literal["missed", "extra"]
    path: str | None
    line: int | None
    text: str


class Replay(NamedTuple):
    tag: Tag
    base: str
    plan: Plan
    differences: list[Difference]
    notes: list[str]


class _PastFiles(Stored):
    """A replay writes nothing, so it can do without a file that a damaged clone has lost."""

    @cached_property
    def lost(self) -> set[str]:
        return set()

    def read(self, path: str) -> bytes | None:
        try:
            return super().read(path)
        except FileError:
            if self.repository.partial:
                raise
            self.lost.add(path)
            return None


def replay(present: Workspace, unit: Unit, tag: Tag) -> Replay:
    base = commit_before(present, unit, tag)
    if base is None:
        remedy = f"Run: {UNSHALLOW}" if present.repository.shallow else "Replay a later release."
        raise ReleaseError(f"There is no commit before {tag.name} to start from.", remedy)
    files = _PastFiles(present.repository, present.repository.tree(base))
    then = _workspace_at(present, files, base, tag)
    request = Request(tag.number.text, changelog=False, floating_tags=False)
    plan = make_plan(then, request, [_same_unit(then, unit, tag)])
    real = {other.name for other in unit.tags if other.number.key == tag.number.key}
    existing = {ref.name for ref in present.refs}
    differences = [
        Difference("missed", None, None, f"the tag {name}") for name in sorted(real - set(plan.tags))
    ]
    differences += [
        Difference("extra", None, None, f"the tag {name}") for name in plan.tags if name not in existing
    ]
    lines = [*_extra_lines(present, plan, tag), *_missed_lines(then, plan, tag)]
    stale = sorted(
        {one.path for one in lines if one.path and one.kind == "extra" and signs.is_lockfile(one.path)}
    )
    built = sorted(
        {
            one.path
            for one in lines
            if one.path in plan.built and one.path and present.settings.commands.after_write
        }
    )
    notes = [f"semrel would also have brought {path} up to date." for path in stale]
    notes += [f"{path} is left to commands.after-write, which a replay does not run." for path in built]
    notes += [f"{path} was not read, since git's objects lack it." for path in sorted(files.lost)]
    theirs = release_commits(
        present, unit._replace(tags=[one for one in unit.tags if one.number.key <= tag.number.key])
    )
    ours = plan.message.partition("\n")[0]
    if theirs and plan.edits and theirs[0].tag.commit == tag.commit and theirs[0].subject != ours:
        notes.append(
            f'The commit was worded "{theirs[0].subject}", where semrel would have written "{ours}".'
        )
    return Replay(
        tag, base, plan, differences + [one for one in lines if one.path not in (*stale, *built)], notes
    )


def _workspace_at(present: Workspace, files: Stored, base: str, tag: Tag) -> Workspace:
    """It knows no tag that was made later. Today's settings hold, so that they can be tried out."""
    repository, time = present.repository, present.past.time
    released = time(tag.commit)
    later = {
        ref.name
        for ref in repository.tags(base)
        if not ref.reachable
        and (ref.commit == tag.commit or ref.name.endswith(tag.number.text) or time(ref.commit) >= released)
    }
    listed = tuple(
        one
        for one in present.settings.extra_files
        if one.path in files.paths or one.path not in present.files.paths
    )
    settings = None if present.settings == Settings() else present.settings._replace(extra_files=listed)
    workspace = Workspace(repository, files, commit=base, without_tags=later | {tag.name}, settings=settings)
    if workspace.faults:
        raise InputError(f"Before {tag.name}, {workspace.faults[0].message}", "Replay another release.")
    return workspace


def _same_unit(then: Workspace, unit: Unit, tag: Tag) -> Unit:
    series = then.tag_index.series_of(tag.name)
    by_tags = [one for one in then.units if series and (series in one.series or (series.plain and one.plain))]
    by_name = [
        then.unit_of[p]
        for own in unit.packages
        for p in then.packages
        if (p.name, p.manifest) == (own.name, own.manifest)
    ]
    if found := [*by_tags, *by_name, *(then.units if len(then.units) == 1 else ())]:
        return found[0]
    raise ReleaseError(f"{unit.name} was not a package before {tag.name}.", "Replay a later release.")


def _extra_lines(present: Workspace, plan: Plan, tag: Tag) -> Iterator[Difference]:
    """It makes no difference if the real release changed a date in the same line, or removed the line."""
    for edit in plan.edits:
        real_raw = present.past.read(tag.commit, edit.path)
        ours, before, real = (page_of(edit.path, raw or b"") for raw in (edit.after, edit.before, real_raw))
        if not (ours and before and real) or real_raw is None:
            continue
        matching, theirs = Matching(ours, real), {line.strip() for line in real.lines}
        for row, (new, old) in enumerate(zip(ours.lines, before.lines, strict=False)):
            changed = [one for one in ours.rows.get(row, ()) if one not in before.rows.get(row, ())]
            same = (
                one.text == getattr(matching.counterpart(one, tag.number), "text", None) for one in changed
            )
            removed = changed and old.strip() not in theirs and not any(map(matching.counterpart, changed))
            if new != old and new.strip() not in theirs and not (removed or (changed and all(same))):
                yield Difference("extra", edit.path, line_number(edit.path, edit.after, row), new.strip())


def _missed_lines(then: Workspace, plan: Plan, tag: Tag) -> Iterator[Difference]:
    assert then.commit
    written = {edit.path: edit.after for edit in plan.edits}
    for path in sorted(searching.files_changed(then.repository, [(tag.commit, then.commit)])):
        if signs.is_record(path) and not signs.is_lockfile(path):
            continue
        raw = then.past.read(tag.commit, path, needed=then.repository.partial)
        ours = written.get(path) or then.files.read(path)
        if not (raw and ours):
            continue
        if signs.is_built(path, raw):
            if tag.number.text.encode() in raw and tag.number.text.encode() not in ours:
                yield Difference("missed", path, None, "what a build makes")
        elif (real := page_of(path, raw)) and (planned := page_of(path, ours)):
            for row in _rows_moved(real, planned, plan, tag):
                yield Difference("missed", path, line_number(path, raw, row), real.lines[row].strip())


def _rows_moved(real: Page, planned: Page, plan: Plan, tag: Tag) -> list[int]:
    """Those that have the release's version, where the plan leaves an earlier one of the same package."""
    unit = plan.releases[0].bump.unit
    earlier = [
        one for one in (unit.number, *(t and t.number for t in (unit.last_tag, unit.last_stable))) if one
    ]
    matching, rows = Matching(real, planned), []
    for mention in (one for one in real.mentions if holds(one, tag.number)):
        old = matching.counterpart(mention)
        if old is None or holds(old, tag.number):
            continue
        had = next((number for number in earlier if holds(old, number)), None)
        if (
            not was_added(real, mention, planned, old, had)
            if had
            else bool(earlier) and is_ahead(old, earlier[-1])
        ):
            rows.append(mention.row)
    return list(dict.fromkeys(rows))
