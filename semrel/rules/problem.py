"""A finding, with what it takes to silence or fix it."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel.ecosystems.model import Place
from semrel.errors import FileError
from semrel.findings import Finding, Severity
from semrel.formats import Key


class Fix(NamedTuple):
    """A new value for a place, which brings it in line with the version at `source`.

    `admitted` is set for a range: the version that it was raised to admit.
    """

    place: Place
    text: str
    source: Place
    admitted: str = ""


class Problem(NamedTuple):
    """`key` tells apart two findings on one line. `dependency` is the name that `ignore` goes by."""

    finding: Finding
    key: Key = ()
    dependency: str = ""
    fixes: Sequence[Fix] = ()


def at(
    place: Place,
    rule: str,
    severity: Severity,
    message: str,
    remedy: str,
    *,
    dependency: str = "",
    fixes: Sequence[Fix] = (),
) -> Problem:
    finding = Finding(rule, severity, place.path, place.line, message, remedy, bool(fixes))
    return Problem(finding, place.key, dependency, fixes)


def unreadable(error: FileError) -> Problem:
    message = f"the file {error.cause}"
    return Problem(Finding("invalid-manifest", "error", error.path, error.line, message, error.remedy))


def is_template(text: str) -> bool:
    """Whether a build step fills the value in, as with `${VERSION}`, `{{ version }}` or `@VERSION@`."""
    enclosed = len(text) > 2 and text[0] == text[-1] and text[0] in "@%_"
    return enclosed or any(mark in text for mark in ("${", "{{", "$(", "<%"))
