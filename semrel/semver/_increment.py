"""The rules of `inc`."""

from ._errors import InvalidIncrement, quoted
from ._keys import Key, spell
from ._text import DOTTED, PRERELEASE, pattern

RELEASE_TYPES = ("major", "premajor", "minor", "preminor", "patch", "prepatch", "prerelease")
PLACES = {"major": 0, "minor": 1, "patch": 2}

# What JavaScript takes for a number, and npm therefore for the counter after a preid.
_COUNTER = "-?(?:[0-9]+(?:[eE]-?[0-9]+)?|Infinity)|0[xX][0-9a-fA-F]+|0[oO][0-7]+|0[bB][01]+"


def incremented(key: Key, level: str, preid: str | None, base: int, loose: bool) -> str:
    """The text of the next version."""
    numbers, identifiers = key[:3], [str(part) for part in key[5::2]]
    if level == "release":
        if not identifiers:
            raise InvalidIncrement(spell(key), "it is not a prerelease, so there is nothing to release")
        return _dotted(numbers)
    if level in PLACES:
        place = PLACES[level]
        reached = identifiers and not any(numbers[place + 1 :])
        return _dotted(numbers if reached else _raised(numbers, place))
    if level not in RELEASE_TYPES and level != "pre":
        levels = ", ".join(RELEASE_TYPES)
        raise InvalidIncrement(spell(key), f"the level {quoted(level)} is not one of {levels} or release")
    if level[3:] in PLACES:
        numbers, identifiers = _raised(numbers, PLACES[level[3:]]), []
    elif level == "prerelease" and not identifiers:
        numbers = _raised(numbers, PLACES["patch"])
    if fault := _preid_fault(identifiers, preid, base, loose):
        raise InvalidIncrement(spell(key), fault)
    return f"{_dotted(numbers)}-{'.'.join(_next_prerelease(identifiers, preid, base))}"


def _dotted(numbers: tuple[int, ...]) -> str:
    return ".".join(map(str, numbers))


def _raised(numbers: tuple[int, ...], place: int) -> tuple[int, ...]:
    return (*numbers[:place], numbers[place] + 1, 0, 0)[:3]


def _preid_fault(identifiers: list[str], preid: str | None, base: int, loose: bool) -> str | None:
    if not preid:
        return "a prerelease without a number needs a preid" if base is False else None
    if not pattern(DOTTED if loose else PRERELEASE).fullmatch(preid):
        return f"the preid {quoted(preid)} is not a valid prerelease"
    if base is False and preid == ".".join(identifiers) and not any(map(str.isdigit, identifiers)):
        return f"it is already the prerelease {quoted(preid)}, which has no number to raise"
    return None


def _next_prerelease(identifiers: list[str], preid: str | None, base: int) -> list[str]:
    first = "1" if base and base != "0" else "0"  # type: ignore[comparison-overlap]  # npm's manual passes text.
    counters = [index for index, part in enumerate(identifiers) if part.isdigit()]
    if counters:
        last = counters[-1]
        counted = [*identifiers[:last], str(int(identifiers[last]) + 1), *identifiers[last + 1 :]]
    else:
        counted = [*identifiers, first]
    if not preid:
        return counted
    name = [part.lstrip("0") or "0" if part.isdigit() else part for part in preid.split(".")]
    following = counted[len(name) :]
    if counted[: len(name)] == name and following and pattern(_COUNTER).fullmatch(following[0]):
        return counted
    return [preid] if base is False else [preid, first]
