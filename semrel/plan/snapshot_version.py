"""Which snapshot follows a release."""

import re
from collections.abc import Sequence

from semrel.dialects.syntax import dotted, following, padded
from semrel.ecosystems.schemes import Number
from semrel.plan.past_snapshots import Sequel, without_snapshot
from semrel.words import listed
from semrel.workspace.unit import Unit

_PLACES = {"patch": 3, "minor": 2, "major": 1}


def next_snapshot(
    unit: Unit, released: Number, wish: Number | None, sequels: Sequence[Sequel], chosen: str | None
) -> tuple[str, str]:
    """The version, and why. `chosen` is the number that the settings raise."""
    if wish and wish.key > released.key and not chosen and not _is_taken(unit, wish.release):
        return wish.text, f"{released.text} is below it, so the work on it goes on"
    ending = _ending(unit, wish)
    if released.prerelease:
        if wish and unit.scheme.parse(without_snapshot(wish.text)).key == released.key:
            following_stage = unit.scheme.increment(released.text, "prerelease", None, 1)
            return following_stage + ending, "the last snapshot named a prerelease too"
        return dotted(released.release) + ending, f"{released.text} is a prerelease of it"
    number, reason = (chosen, f"the settings raise the {chosen} number") if chosen else _habit(unit, sequels)
    numbers = _raised(released, number)
    if _is_taken(unit, numbers):
        reason = f"{dotted(numbers)} is released already, so the patch number rises"
        numbers = _raised(released, "patch")
    while _is_taken(unit, numbers):
        numbers = following(numbers, len(numbers))
    # A project that writes 13.10-SNAPSHOT after 13.9.3 goes on so.
    length = len((wish or released).release)
    while len(numbers) > length and not numbers[-1]:
        numbers = numbers[:-1]
    return _in_widths(numbers, released) + ending, reason


def _habit(unit: Unit, sequels: Sequence[Sequel]) -> tuple[str, str]:
    """The number that most of the last releases raised. Among equals, the latest decides."""
    traits = unit.packages[0].traits
    stable = [sequel for sequel in sequels if not sequel.released.prerelease]

    def fits(number: str) -> list[bool]:
        return [padded(_raised(one.released, number), 8) == padded(one.snapshot.release, 8) for one in stable]

    best = max([traits.next_snapshot, "last", *_PLACES], key=lambda number: (sum(fits(number)), fits(number)))
    if tags := [sequel.tag for sequel, fit in zip(stable, fits(best), strict=True) if fit]:
        return best, f"the {best} number rose after {listed(tags)}"
    return best, f"it is usual in {traits.name} to raise the {best} number"


def _raised(released: Number, number: str) -> tuple[int, ...]:
    numbers = released.release
    above = following(numbers, _PLACES.get(number, len(numbers)))
    return padded(above, max(len(above), len(numbers)))


def _is_taken(unit: Unit, numbers: tuple[int, ...]) -> bool:
    wanted = padded(numbers, 8)
    return any(padded(tag.number.release, 8) == wanted for tag in unit.tags if not tag.number.prerelease)


def _ending(unit: Unit, wish: Number | None) -> str:
    """`.Final-SNAPSHOT` stays whole, and of `-rc1-SNAPSHOT` only the last word does."""
    if wish is None:
        return "-SNAPSHOT"
    stem = without_snapshot(wish.text)
    staged = unit.scheme.read(stem)
    if staged and staged.prerelease and not stem.endswith(".BUILD"):
        return wish.text.removeprefix(stem)
    return re.sub(r"^[0-9]+(\.[0-9]+)*", "", wish.text)


def _in_widths(numbers: tuple[int, ...], model: Number) -> str:
    """2024.01 is followed by 2024.02."""
    widths = [len(part) if part.startswith("0") else 1 for part in re.findall("[0-9]+", model.text)]
    return ".".join(
        str(n).zfill(w) for n, w in zip(numbers, [*widths[: len(model.release)], 1, 1], strict=False)
    )
