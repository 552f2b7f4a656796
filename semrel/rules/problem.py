"""A finding, with what it takes to silence or fix it."""

from typing import NamedTuple

from semrel.ecosystems.model import Place
from semrel.errors import FileError
from semrel.findings import Finding, Severity
from semrel.formats import Key


class Fix(NamedTuple):
    """A new value for a place. `version` is set for a range: the one that it was raised to admit."""

    place: Place
    text: str
    version: str = ""


class Problem(NamedTuple):
    finding: Finding
    key: Key = ()
    dependency: str = ""
    fix: Fix | None = None


def at(
    place: Place,
    rule: str,
    severity: Severity,
    message: str,
    remedy: str,
    *,
    dependency: str = "",
    fix: Fix | None = None,
) -> Problem:
    return Problem(
        Finding(rule, severity, place.path, place.line, message, remedy, fix is not None),
        place.key,
        dependency,
        fix,
    )


def unreadable(error: FileError) -> Problem:
    return Problem(
        Finding("invalid-manifest", "error", error.path, error.line, f"the file {error.cause}", error.remedy)
    )
