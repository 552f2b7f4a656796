"""The job summary, in Markdown."""

from collections.abc import Iterable, Iterator, Sequence

from semrel.action.report import Report
from semrel.commands.reports import remedy
from semrel.hosted.texts import shortened
from semrel.notes.markup import MARKDOWN, visible

_MAX_BYTES = 1_000_000  # GitHub drops a summary above 1 MiB.


def summary(report: Report, error: str) -> str:
    return shortened("\n\n".join(_blocks(report, error)), _MAX_BYTES) + "\n"


def _blocks(report: Report, error: str) -> Iterator[str]:
    yield f"## semrel: {_text(report.headline)}"
    if error:
        yield "\n".join(MARKDOWN.code_block(visible(error).splitlines()))
    yield from (f"> **Warning:** {_text(warning)}" for warning in report.warnings)
    yield from (f"> **Note:** {_text(notice)}" for notice in report.notices)
    if report.findings:
        rows = ((f.severity, f"{f.path}:{f.line}", f.rule, f.message, remedy(f)) for f in report.findings)
        yield _table(("Severity", "Where", "Rule", "Finding", "Fix"), rows)
    if releases := report.json.get("releases"):
        keys = ("name", "previous", "version", "diff", "tag")
        cells = ([release[key] or "" for key in keys] for release in releases)
        yield _table(("Package", "From", "To", "Change", "Tag"), cells)
    if report.log:
        yield "\n".join(f"- {_text(line)}" for line in report.log)
    if report.notes:
        yield report.notes


def _table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    cells = [[_text(cell).replace("|", "\\|") for cell in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in (heading, ["---"] * len(heading), *cells))


def _text(text: str) -> str:
    return MARKDOWN.text(text, None)
