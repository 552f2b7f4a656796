"""Findings as text, JSON, GitHub annotations or SARIF."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from semrel import __version__
from semrel.commands import terminal
from semrel.commands.terminal import paint
from semrel.findings import RULES, Finding
from semrel.words import counted


def as_text(findings: Sequence[Finding], fixed: Sequence[str], root: Path) -> None:
    for finding in findings:
        label = paint(
            f"{finding.severity}[{finding.rule}]", "red" if finding.severity == "error" else "yellow"
        )
        terminal.show(paint(f"{finding.path}:{finding.line}:", "bold"), " ", label, " ", finding.message)
        terminal.show("  fix: ", remedy(finding))
    terminal.say(tally(findings))


def as_json(findings: Sequence[Finding], fixed: Sequence[str], root: Path) -> None:
    terminal.show_json({"findings": [finding._asdict() for finding in findings], "fixed": list(fixed)})


def as_github(findings: Sequence[Finding], fixed: Sequence[str], root: Path) -> None:
    """GitHub wants paths from its workspace, which need not be the repository's root."""
    base = Path(os.environ.get("GITHUB_WORKSPACE") or root).resolve()
    prefix = root.relative_to(base) if root.is_relative_to(base) else Path()
    for finding in findings:
        properties = {
            "file": (prefix / finding.path).as_posix(),
            "line": finding.line,
            "title": f"semrel {finding.rule}",
        }
        print(
            annotation(
                finding.severity,
                f"{terminal.safe(finding.message)}\nfix: {terminal.safe(remedy(finding))}",
                **properties,
            )
        )
    terminal.say(tally(findings))


def as_sarif(findings: Sequence[Finding], fixed: Sequence[str], root: Path) -> None:
    from urllib.parse import quote

    results = [
        {
            "ruleId": finding.rule,
            "ruleIndex": list(RULES).index(finding.rule),
            "level": finding.severity,
            # Braces mark placeholders in SARIF, and square brackets links.
            "message": {"text": f"{finding.message}. Fix: {remedy(finding)}".translate(_SARIF_ESCAPES)},
            "locations": [
                {
                    "physicalLocation": {
                        "artifactLocation": {
                            "uri": quote(os.fsencode(finding.path)),
                            "uriBaseId": "%SRCROOT%",
                        },
                        "region": {"startLine": finding.line},
                    }
                }
            ],
        }
        for finding in findings
    ]
    rules = [{"id": name, "shortDescription": {"text": summary}} for name, summary in RULES.items()]
    run = {"tool": {"driver": {"name": "semrel", "version": __version__, "rules": rules}}, "results": results}
    terminal.show_json(
        {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    )


def annotation(level: str, message: str, **properties: object) -> str:
    """A workflow command whose message and properties cannot end it or start another."""
    listed = ",".join(
        f"{name}={_escaped(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for name, value in properties.items()
    )
    return f"::{level}{' ' if listed else ''}{listed}::{_escaped(message)}"


def remedy(finding: Finding) -> str:
    return finding.remedy + (" (semrel check --fix)" if finding.fixable else "")


def tally(findings: Sequence[Finding]) -> str:
    errors = sum(finding.severity == "error" for finding in findings)
    counts = [
        counted(number, noun)
        for number, noun in ((errors, "error"), (len(findings) - errors, "warning"))
        if number
    ]
    return f"{', '.join(counts)}." if counts else "No findings."


def _escaped(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


_SARIF_ESCAPES = str.maketrans({"{": "{{", "}": "}}", "[": "\\[", "]": "\\]"})

FORMATS: dict[str, Callable[[Sequence[Finding], Sequence[str], Path], None]] = {
    "text": as_text,
    "json": as_json,
    "github": as_github,
    "sarif": as_sarif,
}
