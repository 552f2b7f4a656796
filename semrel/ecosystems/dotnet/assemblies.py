"""AssemblyVersion, FileVersion and their like, which follow the version only where they have done so."""

import re
from collections.abc import Iterator, Sequence

from semrel.dialects.syntax import dotted, padded
from semrel.ecosystems.dotnet.evaluation import Evaluation
from semrel.ecosystems.dotnet.scheme import NUGET
from semrel.ecosystems.dotnet.versions import Found, written_at
from semrel.ecosystems.model import Copy, NewRelease, Place
from semrel.errors import ReleaseError

_NUMBERS_ONLY = ("AssemblyVersion", "FileVersion", "ApplicationDisplayVersion")
_WHOLE = ("Version", "InformationalVersion")


def copies(project: Evaluation, version: Found) -> list[Copy]:
    return [Copy(place, "while-equal") for _, place in _own_places(project, version, _WHOLE)]


def moved(project: Evaluation, version: Found, release: NewRelease) -> Iterator[tuple[Place, str, str]]:
    """Each place with its new text, and the reason."""
    for name, place in _own_places(project, version, (*_NUMBERS_ONLY, "VersionPrefix")):
        if version.place and (count := _numbers_followed(name, place, version.place, release)):
            numbers = padded(_numbers(release.version)[:count], max(len(_numbers(place.text)), 2))
            numbers += _numbers(release.version)[len(numbers) : count]
            how = {1: "the major number", 2: "the major and minor numbers"}.get(count, "the version")
            yield place, dotted(numbers), f"{name} has followed {how}"


def left(project: Evaluation, version: Found, release: NewRelease) -> Iterator[str]:
    """One that equals the version and stays might be taken for forgotten."""
    for name, place in _own_places(project, version, _NUMBERS_ONLY):
        is_equal = padded(_numbers(place.text), 4) == padded(_numbers(release.previous), 4)
        if is_equal and version.place and not _numbers_followed(name, place, version.place, release):
            yield (
                f"{place.path}:{place.line}: {name} stays at {place.text}, as no past release shows that it "
                "follows the version. If it should, remove it: the SDK then takes it from the version."
            )


def refuse_prerelease_in_numbers(project: Evaluation, version: Found, release: NewRelease) -> None:
    """Without a property for the suffix, a prerelease goes into the last that holds a number."""
    holder = version.steps[-1] if version.steps else None
    if (
        holder is None
        or not re.fullmatch(r"[0-9.]+", holder.element.text)
        or "{-" in str(version.place and version.place.key)
    ):
        return
    for name in _NUMBERS_ONLY if "-" in release.version else ():
        if any(part.step == holder for part in project.parts(name)):
            where = f"{holder.document.path}:{holder.document.line(holder.element.text_key)}"
            raise ReleaseError(
                f"{where}: {holder.element.name} cannot hold {release.version}, since {name} is made from it "
                "and takes only numbers.",
                "Keep the numbers in <VersionPrefix>, add an empty <VersionSuffix></VersionSuffix> after it, "
                f"and make {name} from $(VersionPrefix).",
            )


def _own_places(project: Evaluation, version: Found, names: Sequence[str]) -> Iterator[tuple[str, Place]]:
    for name in names if version.place else ():
        found = written_at(project, project.parts(name))
        if (
            found.place
            and found.place.number
            and found.steps
            and not any(s in version.steps for s in found.steps)
        ):
            yield name, found.place


def _numbers(text: str | None) -> tuple[int, ...]:
    number = NUGET.read(text or "")
    return number.release if number else ()


def _numbers_followed(name: str, place: Place, source: Place, release: NewRelease) -> int:
    """How many of the version's numbers it has, with zeros after them. None at all if it is pinned."""
    earlier = zip(release.earlier(place), release.earlier(source), strict=True)
    pairs = [(_numbers(own), _numbers(version)) for own, version in earlier if own and version]
    now = _numbers(place.text)
    if not pairs or pairs[0][0] != now:  # Else the version may have been written ahead of it.
        pairs.append((now, _numbers(release.previous)))
    counts = [
        count
        for count in (1, 2, 3, 4)
        if all(padded(own, 4) == padded(version[:count], 4) for own, version in pairs)
    ]
    if name != "AssemblyVersion":
        return max(counts, default=0) if len({own for own, _ in pairs}) > 1 or 4 in counts else 0
    # A change of AssemblyVersion breaks those who bind to it, so it moves no more than it has been seen to.
    has_moved = len({own for own, _ in pairs}) > 1
    return min(counts, default=0) if has_moved or (3 in counts and any(now[1:])) else 0
