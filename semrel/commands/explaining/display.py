"""Decisions as text: a block for each unit, and a row for each decision."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from semrel.commands import terminal
from semrel.commands.explaining.gathering import NOTHING, REFUSED
from semrel.commands.terminal import paint
from semrel.decisions import Decision
from semrel.plan.edits import WRITTEN
from semrel.words import counted
from semrel.workspace.learning.result import UNSURE
from semrel.workspace.packages.discovery import NO_PACKAGE
from semrel.workspace.unit import Unit

_LABELS = (
    "Package",
    "Not a package",
    "Together",
    "Tags",
    "Last release",
    "Next",
    "Writes",
    "Unsure",
    "Leaves",
    "New tag",
    "Commit",
    "Then",
)
_BY_TOPIC = {
    "package": "Package",
    "group": "Together",
    "tags": "Tags",
    "last-release": "Last release",
    "next": "Next",
    "tag": "New tag",
    "commit": "Commit",
    "snapshot": "Then",
}
_WIDEST_VALUE = 44
_SHOWN_COMMITS = 3
_SHOWN_PACKAGES = 15
_SHOWN_AS_EXAMPLES = 5
_SHOWN_LINES = 4
_SHOWN_ALIKE = 8


class Row(NamedTuple):
    label: str
    value: str
    reason: str
    setting: str | None
    is_detail: bool = False  # It stands under the row before it, outside the columns.


def show_block(heading: str, decisions: Sequence[Decision], *, brief: bool) -> None:
    """With `brief`, long lists are cut short."""
    rows = sorted(_rows(decisions, brief), key=lambda row: _LABELS.index(row.label))
    rows = list(_shortened(rows)) if brief else rows
    labels = max((len(row.label) for row in rows), default=0)
    values = max(
        (len(row.value) for row in rows if len(row.value) <= _WIDEST_VALUE and not row.is_detail), default=0
    )
    terminal.show(paint(heading, "bold"))
    above = Row("", "", "", None)
    for row in rows:
        label = "" if row.label == above.label else row.label
        repeated = row.label == above.label and row.reason == above.reason
        reason, value = "" if repeated else row.reason, row.value
        setting = (
            f"  ({row.setting})" if row.setting and reason and (label or row.setting != above.setting) else ""
        )
        if row.is_detail:
            terminal.show(f"  {label:{labels}}    {value} {row.reason}".rstrip())
            continue
        if len(value) > values and reason:
            terminal.show(f"  {label:{labels}}  {value}")
            label = value = ""
        terminal.show(
            f"  {label:{labels}}  {value:{values}}  {reason}".rstrip(),
            paint(setting, "dim") if setting else "",
        )
        above = row


def show_next_versions(nexts: Sequence[tuple[Unit, Decision]], notes: Sequence[str], *, more: bool) -> None:
    """A row for each of many units. Refusals come first, then what is due."""
    due = [pair for pair in nexts if pair[1].decision != NOTHING]
    ordered = sorted(nexts, key=lambda pair: (pair[1].decision != REFUSED, pair[1].decision == NOTHING))
    shown = len(nexts)
    if shown > _SHOWN_PACKAGES:
        refused = sum(one.decision == REFUSED for _, one in due)
        shown = max(refused, min(len(due), _SHOWN_PACKAGES), _SHOWN_AS_EXAMPLES)
    rows = [
        (
            unit.name,
            unit.version_of(unit.packages[0]) or "-",
            unit.last_tag.name if unit.last_tag else "-",
            NOTHING if one.decision == NOTHING else f"{one.decision}: {one.reason.splitlines()[0]}",
        )
        for unit, one in ordered[:shown]
    ]
    packages = counted(len(nexts), "more package" if more else "package")
    terminal.show(paint(f"{packages}, each released on its own", "bold"))
    terminal.show_table(("Package", "Version", "Last release", "Next"), rows)
    if len(ordered) > len(rows):
        rest = ", with nothing to release" if len(due) <= len(rows) else ""
        terminal.show(f"and {len(ordered) - len(rows)} more{rest}. To list them: semrel status")
    for note in notes:
        terminal.show(note)
    terminal.show(f"For the tags, files and commits of one: semrel explain {rows[0][0]}")


def show_passed_over(decisions: Sequence[Decision]) -> None:
    by_reason: dict[str, list[str]] = {}
    for decision in decisions:
        by_reason.setdefault(decision.reason, []).append(decision.subject)
    verb = "is not a package" if len(decisions) == 1 else "are not packages"
    terminal.show(paint(f"{counted(len(decisions), 'manifest')} {verb}", "bold"))
    for reason, paths in by_reason.items():
        more = f" and {len(paths) - 1} more" if paths[1:] else ""
        terminal.show(f"  {min(paths, key=len)}{more}: {reason}")


def _shortened(rows: Sequence[Row]) -> Iterator[Row]:
    for (label, _), alike in groupby(rows, lambda row: (row.label, row.reason)):
        first, *rest = alike
        if len(rest) < _SHOWN_ALIKE or label == "Next":
            yield from (first, *rest)
        else:
            yield from (first, *rest[:2], first._replace(value=f"and {len(rest) - 2} more"))


def _rows(decisions: Iterable[Decision], brief: bool) -> list[Row]:
    rows: list[Row] = []
    lines: dict[Row, list[int]] = {}
    commits: dict[str, int] = {}
    for decision in decisions:
        topic, subject, outcome, reason, setting, _, place = decision
        if topic == "file":
            label = "Writes" if outcome == WRITTEN else "Unsure" if outcome == UNSURE else "Leaves"
            lines.setdefault(Row(label, subject, reason, setting), []).extend([place.line] if place else [])
        elif _is_commit(decision):
            commits[outcome] = commits.get(outcome, 0) + 1
            if not brief or commits[outcome] <= _SHOWN_COMMITS:
                value = subject[:7] if outcome == "counts" else f"{subject[:7]} {outcome}:"
                rows.append(Row("Next", value, reason, setting, is_detail=True))
        else:
            label = "Not a package" if outcome == NO_PACKAGE else _BY_TOPIC[topic]
            rows.append(Row(label, _value(decision), reason, setting))
    for outcome, count in commits.items() if brief else ():
        if count > _SHOWN_COMMITS:
            reason = "" if outcome == "counts" else outcome
            rows.append(Row("Next", f"and {count - _SHOWN_COMMITS} more", reason, None, is_detail=True))
    order = {reason: position for position, reason in enumerate(dict.fromkeys(row.reason for row in lines))}
    files = sorted(lines, key=lambda row: (row.reason != "it has the version", order[row.reason]))
    return [*rows, *(row._replace(value=row.value + _numbers(lines[row])) for row in files)]


def _is_commit(decision: Decision) -> bool:
    return (
        decision.topic == "next"
        and len(decision.subject) >= 40
        and not decision.subject.strip("0123456789abcdef")
    )


def _value(decision: Decision) -> str:
    if decision.topic in ("tags", "tag") or decision.decision == NO_PACKAGE:
        return decision.subject
    return f"{decision.subject} {decision.decision}" if decision.topic == "package" else decision.decision


def _numbers(lines: list[int]) -> str:
    lines = sorted(set(lines))
    more = f" and {len(lines) - _SHOWN_LINES} more" if lines[_SHOWN_LINES:] else ""
    return f":{','.join(map(str, lines[:_SHOWN_LINES]))}{more}" if lines else ""
