"""Decides each unit's next version: from a level, a given version, or the commits since its last tag."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from semrel.ecosystems.schemes import PEP440, SEMVER, Number, VersionError, cleaned, same
from semrel.errors import InputError, ReleaseError
from semrel.notes.commits import Change, largest
from semrel.release.request import LEVELS, Request
from semrel.workspace import history
from semrel.workspace.config import Config, nearest
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class Step(NamedTuple):
    """`version` is None where there is nothing to release. `changes` are what decided the level."""

    unit: Unit
    previous: str
    version: str | None
    reason: str = ""
    changes: Sequence[Change] = ()


def decide(workspace: Workspace, units: Sequence[Unit], request: Request) -> list[Step]:
    level = request.level
    if level not in LEVELS:
        return [Step(unit, current_version(unit), _given(unit, level)) for unit in units]
    if level != "auto":
        history.require_last_tags(workspace, units)
        return [by_level(unit, level, request, workspace.config) for unit in units]
    if workspace.repository.shallow:
        history.whole_logs(workspace, [(unit, unit.last_tag) for unit in units])
    tagged = [unit for unit in units if not is_pending(unit)]
    logs = dict(
        zip(tagged, history.whole_logs(workspace, [(unit, unit.last_tag) for unit in tagged]), strict=True)
    )
    return [
        by_commits(unit, logs[unit].changes if unit in logs else (), request, workspace.config)
        for unit in units
    ]


def current_version(unit: Unit) -> str:
    number = unit.require_number()
    return number.text if number else "0.0.0"


def is_pending(unit: Unit) -> bool:
    """Whether the manifest has a version that is still to be released."""
    number = unit.require_number() if unit.source else None
    if number is None or number.placeholder or any(tag.number.key == number.key for tag in unit.tags):
        return False
    return unit.last_tag is None or number.in_development or unit.last_tag.number.key < number.key


def by_level(unit: Unit, level: str, request: Request, config: Config, reason: str = "") -> Step:
    previous = current_version(unit)
    _refuse_disagreement(unit)
    version = _increment(unit, previous, level, request, config)
    _refuse_behind(unit, version)
    _refuse_lower(unit, version)
    return Step(unit, previous, version, reason)


def by_commits(unit: Unit, changes: Sequence[Change], request: Request, config: Config) -> Step:
    previous, number = current_version(unit), unit.number
    _refuse_behind(unit, None)
    if number and is_pending(unit):
        return _as_written(unit, number, request, config)
    size = largest(changes)
    if size is None:
        since = f"since {unit.last_tag.name}" if unit.last_tag else "yet"
        return Step(unit, previous, None, f"no commit {since} calls for a release")
    deciding = [change for change in changes if change.size == size]
    level: str = "minor" if size == "major" and not (number and number.release[0]) else size
    reason = f"{level}, since a breaking change below 1.0.0 is one" if level != size else level
    if number and number.prerelease:
        # inc() drops the prerelease and no more where the line is already big enough.
        within = same(
            _increment(unit, previous, level, request, config),
            _increment(unit, previous, "release", request, config),
            unit.scheme,
        )
        level = "prerelease" if within else f"pre{level}"
        request = request._replace(preid=request.preid or (None if within else line_of(unit, previous)))
    elif request.preid:
        level = f"pre{level}"
    return by_level(unit, level, request, config, reason)._replace(changes=deciding)


def _as_written(unit: Unit, number: Number, request: Request, config: Config) -> Step:
    _refuse_disagreement(unit)
    version = (
        _increment(unit, number.text, "release", request, config) if number.in_development else number.text
    )
    if request.preid and not (number.prerelease and line_of(unit, number.text) == request.preid):
        # The written version is unreleased, so its candidates may come first, after any that are tagged.
        line = [
            tag.number.text
            for tag in unit.tags
            if tag.number.prerelease and tag.number.release == number.release
        ]
        version = _increment(
            unit,
            line[-1] if line else f"{'.'.join(map(str, number.release))}-dev.0",
            "prerelease",
            request,
            config,
        )
    why = "the version in development" if number.in_development else "written but not yet tagged"
    return Step(unit, number.text, _spelled(unit, version), why)


def line_of(unit: Unit, version: str) -> str | None:
    """The name of a prerelease line, such as `rc`."""
    suffix = (
        SEMVER.spell(version)
        if unit.spelling is PEP440 and len(PEP440.parse(version).release) < 4
        else version
    )
    named = re.match(r"[0-9.]+-(.*?[A-Za-z-].*?)(\.[0-9]+)?(\+.*)?$", suffix)
    return named[1] if named else None


def _increment(unit: Unit, previous: str, level: str, request: Request, config: Config) -> str:
    base = config.identifier_base if request.identifier_base is None else request.identifier_base
    preid = request.preid
    number = unit.scheme.read(previous)
    if not preid and level.startswith("pre") and not (level == "prerelease" and number and number.prerelease):
        preid = config.preid or unit.scheme.default_preid
    if preid and not SEMVER.read(f"0.0.0-{preid}"):
        raise InputError(
            f"{preid!r} cannot be a preid.", "Use letters, digits and hyphens, as in: --preid rc"
        )
    try:
        return _spelled(unit, unit.spelling.increment(previous, level, preid, base))
    except VersionError as error:
        remedy = (
            "Choose a level such as patch."
            if level == "release"
            else "Choose another --preid, or give the version."
        )
        raise ReleaseError(
            f"{unit.name} {previous} has no next version by {level}: {error}.", remedy
        ) from None


def _given(unit: Unit, text: str) -> str:
    version = cleaned(text)
    if not version[:1].isdigit():
        raise InputError(f"{text!r} is neither a level nor a version.", nearest(text, LEVELS))
    try:
        # Python's spelling is understood wherever a Python package is among the members.
        if unit.scheme is PEP440 and "." in version and not SEMVER.read(version):
            PEP440.parse(version)
        else:
            SEMVER.parse(version)
    except VersionError as error:
        raise InputError(
            f"{text!r} is not a version: {error}.", "Give one such as 1.2.3, or a level."
        ) from None
    version = _spelled(unit, version)
    _refuse_lower(unit, version)
    return version


def _spelled(unit: Unit, version: str) -> str:
    """The version in the unit's spelling, once it is known that every member can write it."""
    for scheme in dict.fromkeys([unit.scheme, unit.spelling, *(place.scheme for place in unit.sources)]):
        try:
            scheme.spell(version)
        except VersionError as error:
            message = (
                f"{unit.name} cannot have the version {version}, which {scheme.title} cannot spell: {error}."
            )
            raise ReleaseError(message, "Choose another version or preid, for example: --preid rc") from None
    return unit.spelling.spell(version)


def _refuse_lower(unit: Unit, version: str) -> None:
    current = unit.require_number()
    wanted = unit.scheme.parse(version)
    # SemVer sorts `dev` and `SNAPSHOT` among the other prereleases, though they come before all of them.
    leaves_development = current and current.in_development and current.release == wanted.release
    if current and wanted.key < current.key and not (leaves_development and is_pending(unit)):
        raise ReleaseError(
            f"{version} is below {unit.name}'s current version, {current.text}.",
            "Choose a higher version or preid.",
        )


def _refuse_behind(unit: Unit, version: str | None) -> None:
    """A manifest that trails only a prerelease tag may still go to a version above it."""
    source, current = unit.source, unit.number
    if not (source and current and unit.last_tag):
        return
    passes = version is None or unit.last_tag.number.key < unit.scheme.parse(version).key
    tag = unit.last_stable if passes else unit.last_tag
    if tag and current.key < tag.number.key:
        raise ReleaseError(
            f"{source.path}:{source.line} has {current.text}, which is behind the tag {tag.name}.",
            f"Give the next version yourself: semrel bump VERSION\n"
            f"If {tag.name} is no release of {unit.name}, list it under ignore-tags in semrel.toml.",
        )


def _refuse_disagreement(unit: Unit) -> None:
    source = unit.source
    trailing = {package.source for package in unit.trailing}
    for place in unit.sources:
        if source and place not in trailing and not same(place.version, source.version, unit.scheme):
            raise ReleaseError(
                f"{source.path} has {source.version} and {place.path} has {place.version}, "
                "but they share one version.",
                "Give the next version yourself, and both will get it: semrel bump VERSION",
            )
