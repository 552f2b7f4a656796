"""An edit as a unified diff."""

from collections.abc import Iterator, Sequence

from semrel import formats
from semrel.commands.terminal import paint, show
from semrel.decisions import Decision
from semrel.plan.edits import Edit

_CONTEXT = 2
_WIDEST = 400
_COLOURS = {"+": "green", "-": "red", "@": "cyan"}


def show_diffs(edits: Sequence[Edit], decisions: Sequence[Decision]) -> None:
    """Under each file stands why its learned lines are written."""
    learned: dict[str, list[Decision]] = {}
    for decision in decisions:
        if (decision.topic, decision.setting) == ("file", "keep-files") and decision.place:
            learned.setdefault(decision.subject, []).append(decision)
    for edit in edits:
        show()
        show_diff(edit)
        _show_learned([decision for decision in learned.get(edit.path, ()) if decision.place in edit.values])


def _show_learned(decisions: Sequence[Decision]) -> None:
    lines: dict[str, set[int]] = {}
    for decision in decisions:
        assert decision.place
        lines.setdefault(decision.reason, set()).add(decision.place.line)
    for reason, numbers in lines.items():
        where = f"line{'s' if len(numbers) > 1 else ''} {', '.join(map(str, sorted(numbers)))}"
        show(paint(f"learned: {where}: {reason} (to leave this file alone, list it in keep-files)", "yellow"))


def show_diff(edit: Edit) -> None:
    old, new = (
        formats.decode(edit.path, raw).text.splitlines() if raw else [] for raw in (edit.before, edit.after)
    )
    show(paint("--- /dev/null" if edit.before is None else f"--- a/{edit.path}", "bold"))
    show(paint(f"+++ b/{edit.path}", "bold"))
    for line in _changed_in_place(old, new) if len(old) == len(new) else _searched(old, new):
        shown = line if len(line) <= _WIDEST else f"{line[:_WIDEST]}..."
        show(paint(shown, _COLOURS[line[0]]) if line[0] in _COLOURS else shown)


def _searched(old: list[str], new: list[str]) -> list[str]:
    import difflib

    return list(difflib.unified_diff(old, new, n=_CONTEXT, lineterm=""))[2:]


def _changed_in_place(old: list[str], new: list[str]) -> Iterator[str]:
    """difflib's search is quadratic in a lockfile's repeated lines, and is not needed where no line moves."""
    stretches: list[list[int]] = []
    for number in (number for number, line in enumerate(old) if line != new[number]):
        if not stretches or number - _CONTEXT > stretches[-1][1]:
            stretches.append([max(0, number - _CONTEXT), 0])
        stretches[-1][1] = min(len(old), number + _CONTEXT + 1)
    for start, end in stretches:
        yield f"@@ -{start + 1},{end - start} +{start + 1},{end - start} @@"
        for before, after in zip(old[start:end], new[start:end], strict=True):
            yield from [f" {before}"] if before == after else [f"-{before}", f"+{after}"]
