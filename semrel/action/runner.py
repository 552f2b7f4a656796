"""Speaks to the runner: outputs, the job summary, the log and annotations."""

import os
import re
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from semrel.action.report import Report
from semrel.action.summary import summary
from semrel.commands import reports, terminal
from semrel.errors import SemrelError

_OPTIONS = r"--(package|all|preid|allow-dirty)\b"
_OWN_WORDS = {
    "--forge-release": "`github-release`",
    "token from GITHUB_TOKEN": "input `token`",
    "`semrel pr`": "`command: pr`",
}


@contextmanager
def commands_stopped() -> Iterator[None]:
    """The runner would obey a command in a commit's subject or in a program's output, even in mid-line."""
    pause = secrets.token_hex(16)
    print(f"::stop-commands::{pause}", flush=True)
    try:
        # The runner reads the two streams apart, so a line on stderr could come after the pause has ended.
        os.dup2(sys.stdout.fileno(), sys.stderr.fileno())
        yield
    finally:
        print(f"\n::{pause}::", flush=True)


def show_log(report: Report) -> None:
    for finding in report.findings:
        terminal.show(
            f"- {finding.path}:{finding.line}: {finding.severity}[{finding.rule}] {finding.message}"
        )
    for line in (report.headline, *report.log):
        terminal.show(line)


def deliver(report: Report) -> None:
    error = explained(report.error) if report.error else ""
    _append("GITHUB_OUTPUT", "".join(_output(name, value) for name, value in report.outputs().items()))
    _append("GITHUB_STEP_SUMMARY", summary(report, error))
    if report.findings:
        reports.as_github(report.findings, (), report.root)
    for level, texts in (("notice", report.notices), ("warning", report.warnings), ("error", [error])):
        for text in filter(None, texts):
            lines = map(terminal.safe, text.replace("\r\n", "\n").split("\n"))
            print(reports.annotation(level, "\n".join(lines), title="semrel"))


def explained(error: SemrelError) -> str:
    """The command line's message, and how to follow its advice in a workflow."""
    text = f"{error.message}\n{error.remedy}".strip()
    for words, own in _OWN_WORDS.items():
        text = text.replace(words, own)
    if names := dict.fromkeys(re.findall(_OPTIONS, text)):
        text += f"\nIn a workflow, give {' or '.join(f'`{name}`' for name in names)} under `with:`."
    return text


def _output(name: str, value: str) -> str:
    delimiter = secrets.token_hex(16)
    return f"{name}<<{delimiter}\n{value}\n{delimiter}\n"


def _append(variable: str, text: str) -> None:
    if path := os.environ.get(variable):
        with open(path, "a", encoding="utf-8", errors="replace", newline="\n") as file:
            file.write(text)
