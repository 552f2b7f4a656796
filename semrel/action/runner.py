"""Speaks to the runner: outputs, the job summary, the log and annotations."""

import os
import re
import secrets
from collections.abc import Iterator

from semrel.action.report import Report
from semrel.action.summary import summary
from semrel.commands import reports, terminal
from semrel.errors import SemrelError

_OPTIONS = r"--(package|all|preid|allow-dirty)\b"


def deliver(report: Report) -> None:
    error = explained(report.error) if report.error else ""
    _append("GITHUB_OUTPUT", "".join(_output(name, value) for name, value in report.outputs().items()))
    _append("GITHUB_STEP_SUMMARY", summary(report, error))
    # The runner would obey a command in a commit's subject or a tag's name, even in mid-line.
    pause = secrets.token_hex(16)
    print(f"::stop-commands::{pause}")
    for line in _log(report):
        terminal.show(line)
    print(f"::{pause}::")
    if report.findings:
        reports.as_github(report.findings, (), report.root)
    for level, texts in (("notice", report.notices), ("warning", report.warnings), ("error", [error])):
        for text in filter(None, texts):
            lines = map(terminal.safe, text.replace("\r\n", "\n").split("\n"))
            print(reports.annotation(level, "\n".join(lines), title="semrel"))


def explained(error: SemrelError) -> str:
    """The command line's message, and how to follow its advice in a workflow."""
    text = f"{error.message}\n{error.remedy}".strip()
    if names := dict.fromkeys(re.findall(_OPTIONS, text)):
        text += f"\nIn a workflow, give {' or '.join(f'`{name}`' for name in names)} under `with:`."
    return text


def _log(report: Report) -> Iterator[str]:
    for finding in report.findings:
        yield f"- {finding.path}:{finding.line}: {finding.severity}[{finding.rule}] {finding.message}"
    yield report.headline
    yield from report.log


def _output(name: str, value: str) -> str:
    delimiter = secrets.token_hex(16)
    return f"{name}<<{delimiter}\n{value}\n{delimiter}\n"


def _append(variable: str, text: str) -> None:
    if path := os.environ.get(variable):
        with open(path, "a", encoding="utf-8", errors="replace", newline="\n") as file:
            file.write(text)
