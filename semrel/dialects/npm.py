"""What may stand as a dependency's value in package.json, for npm, Yarn and pnpm."""

import re
from functools import partial
from typing import NamedTuple

from semrel.dialects import RangeError, raising
from semrel.dialects.semver_set import SemverSet
from semrel.dialects.syntax import reader
from semrel.semver import InvalidRange, Range, Version, VersionSet, valid

_PROTOCOL = re.compile(r"(npm|workspace):(?:((?:@[^@/\s]+/)?[^@./\s][^@/:\s]*)@)?", re.I)
# A protocol, a path, a git shorthand, an archive, or a reference to another dependency.
_ELSEWHERE = re.compile(r"[:/\\]|^[.$]|\.(?:tgz|tar|tar\.gz)$", re.I)
_TAG = re.compile(r"[\w.!~*'()-]+", re.A)
# Mistakes that cost a range one of its bounds, since loose reading drops a faulty term without a word.
_LOST = re.compile(r"(?<![^\s|])[^\s,|]*[,&]|[<>]=?\s*(?=\||$)")
_loose_version = partial(Version, loose=True)


class _Value(NamedTuple):
    prefix: str
    protocol: str
    package: str | None
    rest: str


def parse(text: str) -> SemverSet | None:
    value = _split(text)
    if _ELSEWHERE.search(value.rest):
        return None
    if value.protocol == "workspace" and value.rest.strip() in ("", "*", "^", "~"):
        return None
    return _range(value.rest)


def raised(text: str, version: str) -> str | None:
    value = _split(text)
    style = raising.Style(lambda rest: parse(value.prefix + rest), partial_is_wildcard=True)
    rest = raising.raised(value.rest, version, style)
    return None if rest is None else value.prefix + rest


def target(name: str, text: str) -> str:
    """The package that the dependency `name` installs, which under an alias is another one."""
    value = _split(text)
    if value.package:
        return value.package
    unversioned = value.protocol == "npm" and re.fullmatch(r"(@[\w.-]+/)?\w[\w.-]*", value.rest)
    # To Yarn, `npm:1.2.3` is a range.
    return value.rest if unversioned and not re.match(r"v?\d+(\.|$)", value.rest) else name


def _split(text: str) -> _Value:
    match = _PROTOCOL.match(text)
    if match is None:
        return _Value("", "", None, text)
    return _Value(match[0], match[1].lower(), match[2], text[match.end() :])


@reader
def _range(text: str) -> SemverSet | None:
    text = text.strip()
    if text in ("", "*"):  # npm takes any version here, without asking node-semver.
        return SemverSet(VersionSet.everything(prereleases=True), _loose_version)
    try:
        versions = Range(text, loose=True).versions
    except InvalidRange as error:
        if _TAG.fullmatch(text) or valid(text, loose=True):
            return None
        raise RangeError(f"{text!r} is neither a range nor a tag: {_reason(error)}") from None
    if term := _LOST.search(text):
        raise RangeError(
            f"npm would pass over {term[0].strip()!r}; terms are whole, and joined by spaces alone"
        )
    return SemverSet(versions, _loose_version)


def _reason(error: InvalidRange) -> str:
    """Loose reading skips faulty terms until none is left; strict reading names the first."""
    try:
        Range(str(error.text))
    except InvalidRange as strict:
        return strict.reason
    return error.reason
