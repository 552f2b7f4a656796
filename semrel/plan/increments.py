"""A unit's version after an increment, or as the user gave it, in a spelling that every member can write."""

import re

from semrel.ecosystems.schemes import PEP440, SEMVER, Number, VersionError, cleaned
from semrel.errors import InputError, ReleaseError
from semrel.plan.request import LEVELS, Request
from semrel.settings.reading import Settings
from semrel.words import nearest
from semrel.workspace.unit import Unit


def incremented(unit: Unit, previous: str, level: str, request: Request, settings: Settings) -> str:
    base = settings.identifier_base if request.identifier_base is None else request.identifier_base
    number = unit.scheme.read(previous)
    continues = level == "prerelease" and number is not None and number.prerelease
    preid = request.preid or (None if continues else settings.preid or unit.scheme.default_preid)
    if preid and not re.fullmatch(r"[0-9A-Za-z.-]+", preid):
        raise InputError(
            f"{preid!r} cannot be a preid.", "Use letters, digits and hyphens, as in: --preid rc"
        )
    if level == "release" and not (number and number.prerelease):
        message = f"{unit.name} {previous} is no prerelease, so there is none to end."
        raise ReleaseError(message, "Choose patch, minor or major.")
    try:
        return _spelled(unit, unit.spelling.increment(previous, level, preid, base))
    except VersionError as error:
        asked = f"{level} with the preid {preid}" if preid and level.startswith("pre") else level
        remedy = "Choose another level or --preid, or give the version."
        raise ReleaseError(f"{unit.name} {previous} has no {asked}: {error}.", remedy) from None


def level_for(size: str, after: Number | None) -> str:
    """Below 1.0.0, a breaking change raises the minor number."""
    return "minor" if size == "major" and not (after and after.release[0]) else size


def given(unit: Unit, text: str) -> str:
    version = cleaned(text)
    if not version[:1].isdigit():
        remedy = nearest(text.lower(), LEVELS)
        if text.lower() in ("alpha", "beta", "rc"):
            remedy = f"For a prerelease, use: --preid {text.lower()}"
        elif not remedy.startswith("Did you mean"):
            remedy += " To name a package, use --package."
        raise InputError(f"{text!r} is neither a level nor a version.", remedy)
    # An ecosystem's own spelling is understood wherever one of its packages is among the members.
    try:
        is_whole = "." in version or (unit.number and len(unit.number.release) == 1)
        (unit.tag_scheme if is_whole and not SEMVER.read(version) else SEMVER).parse(version)
    except VersionError as error:
        raise InputError(
            f"{text!r} is not a version: {error}.", "Give one such as 1.2.3, or a level."
        ) from None
    return _spelled(unit, version)


def line_of(unit: Unit, version: str) -> str | None:
    """The name of a prerelease's line, such as `rc`. None for a stable version, or a bare number."""
    if unit.spelling is PEP440:
        parsed = PEP440.parse(version).key
        return parsed.pre[0] if parsed.pre else "dev" if parsed.is_devrelease else None
    if "-" not in version and (word := re.match(r"[0-9.]+([A-Za-z]+)", version)):
        return word[1]  # As in Ruby's 1.3.0.rc1.
    suffix = version.partition("+")[0].partition("-")[2]
    return re.sub(r"(^|\.)[0-9]+$", "", suffix) or None


def _spelled(unit: Unit, version: str) -> str:
    for scheme in dict.fromkeys([unit.scheme, unit.spelling, *(place.scheme for place in unit.sources)]):
        try:
            scheme.spell(version)
        except VersionError as error:
            raise ReleaseError(
                f"{unit.name} cannot have the version {version}: {error}.",
                "Choose another version or prerelease name, for example: --preid rc",
            ) from None
    return unit.spelling.spell(version)
