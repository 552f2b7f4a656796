"""What a run of the Action came to. The outputs, the log and the summary are all made from it."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from semrel.ecosystems.schemes import Number
from semrel.errors import SemrelError
from semrel.findings import Finding
from semrel.workspace.unit import Unit

MAX_NOTES = 120_000  # In bytes. Linux takes 128 KiB for a variable, and so for a step's `env:`.

State = Literal[
    "checked",
    "planned",
    "proposed",
    "released",
    "already-released",
    "nothing-to-release",
    "superseded",
    "failed",
]


class Version(NamedTuple):
    """The version that the outputs tell of: the first release's, or else the current one."""

    number: Number
    previous: str
    tag: str
    diff: str


class Report(NamedTuple):
    state: State
    headline: str
    json: Mapping[str, Any]
    version: Version | None = None
    notes: str = ""
    log: Sequence[str] = ()
    notices: Sequence[str] = ()
    warnings: Sequence[str] = ()
    error: SemrelError | None = None
    findings: Sequence[Finding] = ()
    root: Path = Path()  # What the paths of findings start from.

    @property
    def exit_code(self) -> int:
        return self.error.exit_code if self.error else int(self.state == "failed")

    def warned(self, *warnings: str) -> "Report":
        return self._replace(warnings=[*self.warnings, *warnings])

    def outputs(self) -> dict[str, str]:
        version, pull = self.version, self.json.get("pull_request") or {}
        numbers = [*map(str, version.number.release), "0", "0"] if version else ["", "", ""]
        return {
            "state": self.state,
            "released": json.dumps(self.json.get("released", False)),
            "version": version.number.text if version else "",
            "previous-version": version.previous if version else "",
            "tag": version.tag if version else "",
            "major": numbers[0],
            "minor": numbers[1],
            "patch": numbers[2],
            "diff": version.diff if version else "",
            "prerelease": json.dumps(bool(version and version.number.prerelease)),
            "commit": self.json.get("commit") or "",
            "notes": self.notes,
            "pull-request-url": pull.get("url") or "",
            "pull-request-number": str(pull.get("number") or ""),
            "json": json.dumps(self.json),
        }


def current(unit: Unit) -> Version:
    number = unit.require_number() or unit.scheme.parse("0.0.0")
    tag = next((tag.name for tag in unit.tags if tag.number.key == number.key), "")
    return Version(number, number.text, tag, "")


def failure(error: SemrelError) -> Report:
    """For a run that did not get as far as a version."""
    return Report("failed", "Failed", {"released": False, "releases": [], "findings": []}, error=error)
