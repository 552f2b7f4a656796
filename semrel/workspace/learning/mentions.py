"""Finds what looks like a version in any text, and spells another version in the same way."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from semrel.ecosystems.schemes import PEP440, SEMVER, Number, VersionError

Form = Literal["whole", "short", "major", "parts"]

# These may follow the last release's own numbers, as in `1.2.3+dev`, and still mean what came after it.
_DEVELOPMENT = r"dev(?:el(?:op(?:ment)?)?)?|(?<=[-+])(?:git|head|main|master|trunk)"
_STAGE = (
    rf"{_DEVELOPMENT}|alpha|beta|preview|pre|rc|cr|snapshot|next|canary|nightly|unreleased|wip|post"
    r"|[abm](?=[0-9])"
)
_SUFFIX = rf"(?:(?:\+(?={_DEVELOPMENT})|[-._]?)(?:{_STAGE})(?![a-z])(?:[-.]?[0-9]{{1,14}})?){{1,3}}"
_NUMBER = "[0-9]{1,9}"
_HAS_NUMBERS = re.compile(r"""[0-9][._,"' ]{1,4}[0-9]|@v""")  # Most lines need no closer look.
_DOTTED = re.compile(
    rf"(?i)(?<![0-9])(?<![0-9]\.){_NUMBER}(?:\.{_NUMBER}){{1,3}}(?![0-9]|\.[0-9])({_SUFFIX}|-[0-9](?![\w.-]))?"
)
_LISTED = re.compile(
    rf"(?<![0-9.])(?<![0-9][,_])({_NUMBER})(_|, ?|[\"'], ?[\"'])({_NUMBER})\2({_NUMBER})(?![0-9.])"
)
_MAJOR = re.compile(rf"@v({_NUMBER})(?![\w.-])")
_PART = re.compile(
    rf"(?i)(major|minor|patch|micro|tiny|teeny|revision|bugfix|release|build)\w{{0,12}}"
    rf"(?:: ?\w{{1,8}} ?=| \w{{3,5}} +=)?[\s\"'=:?>(]{{1,40}}({_NUMBER})(?![\w.])"
)
_PARTS_APART = 8
_CHANGING = re.compile(
    r"(?i)\b(?:[0-9a-f]{7,128}|[0-9]+(?:st|nd|rd|th)?|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
    r"|(?:mon|tue|wed|thu|fri|sat|sun)(?:[a-z]{0,3}day)?)\b"
)


class Spot(NamedTuple):
    row: int
    start: int
    end: int


class Mention(NamedTuple):
    """A version in a text. One in parts has a spot for each number, and `text` joins them with dots."""

    form: Form
    text: str
    spots: tuple[Spot, ...]

    @property
    def row(self) -> int:
        return self.spots[0].row


class Page:
    """The lines of one revision of a file. Empty lines are left out."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.lines = lines
        self._shapes: dict[int, str] = {}
        self._counts: dict[tuple[str, Form, str], int] = {}

    @cached_property
    def rows(self) -> dict[int, list[Mention]]:
        """The mentions by the row that each starts in."""
        found: dict[int, list[Mention]] = {}
        for mention in (*self._in_one_line(), *self._in_parts()):
            found.setdefault(mention.row, []).append(mention)
        return dict(sorted(found.items()))

    @property
    def mentions(self) -> Iterator[Mention]:
        return (mention for row in self.rows.values() for mention in row)

    def shape(self, row: int) -> str:
        """The line without what changes from release to release: versions, dates, numbers and hashes."""
        if row not in self._shapes:
            line = self.lines[row] if 0 <= row < len(self.lines) else ""
            self._shapes[row] = "".join(_CHANGING.sub("#", _LISTED.sub("#", _DOTTED.sub("\0", line))).split())
        return self._shapes[row]

    def count_like(self, shape: str, form: Form, version: Number) -> int:
        """How many mentions of that form, in lines of that shape, have the version."""
        if (key := (shape, form, version.text)) not in self._counts:
            alike = self._by_shape.get(shape, ())
            self._counts[key] = sum(one.form == form and holds(one, version) for one in alike)
        return self._counts[key]

    @cached_property
    def _by_shape(self) -> dict[str, list[Mention]]:
        found: dict[str, list[Mention]] = {}
        for row, mentions in self.rows.items():
            found.setdefault(self.shape(row), []).extend(mentions)
        return found

    def before(self, mention: Mention) -> str:
        return self.lines[mention.row][: mention.spots[0].start]

    def after(self, mention: Mention) -> str:
        return self.lines[mention.spots[-1].row][mention.spots[-1].end :]

    def _in_one_line(self) -> Iterator[Mention]:
        for row, line in enumerate(self.lines):
            if not _HAS_NUMBERS.search(line):
                continue
            for found in _DOTTED.finditer(line):
                short = found[0].count(".") == 1 and not found[1]
                yield Mention("short" if short else "whole", found[0], (Spot(row, *found.span()),))
            for found in _LISTED.finditer(line):
                spots = tuple(Spot(row, *found.span(group)) for group in (1, 3, 4))
                yield Mention("parts", ".".join(found.group(1, 3, 4)), spots)
            for found in _MAJOR.finditer(line) if "@v" in line else ():
                yield Mention("major", found[1], (Spot(row, *found.span(1)),))

    def _in_parts(self) -> Iterator[Mention]:
        """A major, a minor and a third number that follow one another closely."""
        parts = [
            (found[1].lower(), found[2], Spot(row, *found.span(2)))
            for first, line in enumerate(self.lines)
            if "major" in line.lower()
            for row in range(first, min(first + _PARTS_APART, len(self.lines)))
            for found in _PART.finditer(self.lines[row])
        ]
        parts = list(dict.fromkeys(parts))
        for major, minor, third in zip(parts, parts[1:], parts[2:], strict=False):
            named = (major[0], minor[0]) == ("major", "minor") and third[0] not in ("major", "minor")
            if named and third[2].row - major[2].row < _PARTS_APART:
                yield Mention("parts", f"{major[1]}.{minor[1]}.{third[1]}", (major[2], minor[2], third[2]))


def spellings(version: Number) -> list[str]:
    """The ways to write a whole version: as it is, and as SemVer and PEP 440 do."""
    found = [version.text]
    for scheme in (SEMVER, PEP440) if version.prerelease else ():
        try:
            found.append(scheme.spell(version.text))
        except VersionError:
            continue
    return found


def holds(mention: Mention, version: Number) -> bool:
    if mention.form == "whole" and "+" in mention.text:
        return mention.text == version.text
    if mention.form == "whole":
        return (
            _plain(mention.text) in map(_plain, spellings(version))
            or mention.text == f"{_numbers(version, 3)}.0"
        )
    if mention.form == "short" and len(version.release) == 2:
        return mention.text == version.text
    return mention.text == _numbers(version, {"parts": 3, "short": 2, "major": 1}[mention.form])


def is_ahead(mention: Mention, release: Number) -> bool:
    """Whether it is a development version, or a prerelease, of something above the release."""
    numbers = re.match(r"[0-9.]*[0-9]", mention.text)
    if mention.form != "whole" or not numbers or numbers[0] == mention.text or "post" in mention.text:
        return False
    line = tuple(map(int, numbers[0].split(".")))
    if line == release.release:
        return release.prerelease or bool(re.search(_DEVELOPMENT, mention.text.lower()))
    return line > release.release


def respelled(mention: Mention, version: Number, last: Number, model: str) -> list[str]:
    """The new text for each of its spots. `model` is how the place once spelled a prerelease, if it did."""
    if mention.form == "parts":
        return _numbers(version, 3).split(".")
    if mention.form == "major" or (mention.form == "short" and len(last.release) > 2):
        return [_numbers(version, 1 if mention.form == "major" else 2)]
    if re.fullmatch(r"([0-9]+\.){3}0", mention.text) and len(last.release) < 4:
        return [f"{_numbers(version, 3)}.0"]
    if version.prerelease and model:
        dashed = bool(re.match(r"[0-9.]+-", model))
        return [next((text for text in spellings(version) if ("-" in text) == dashed), version.text)]
    return [version.text]


def _numbers(version: Number, count: int) -> str:
    return ".".join(map(str, (*version.release, 0, 0)[:count]))


def _plain(text: str) -> str:
    """So that `1.3.0.RC1` is `1.3.0-rc.1`. Build metadata is no part of a mention."""
    return re.sub(r"[-._](?=[a-z])|(?<=[a-z])[-.]", "", text.partition("+")[0].lower())
