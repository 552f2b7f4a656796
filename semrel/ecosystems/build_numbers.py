"""A number such as Android's versionCode, which must rise. It counts releases, or spells the version."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from semrel.dialects.syntax import padded
from semrel.ecosystems.model import NewRelease, Place
from semrel.ecosystems.schemes import Number
from semrel.errors import FileError

_HIGHEST = 2_100_000_000
_LEAST_SPELLED = 100  # Below this a count and a version are alike by chance.


class _Layout(NamedTuple):
    """How many digits the minor number, the patch number and the end of a code take."""

    minor: int
    patch: int
    end: int

    def code(self, number: Number) -> int:
        major, minor, patch = padded(number.release, 3)
        return int(((major * 10**self.minor + minor) * 10**self.patch + patch) * 10**self.end)


def is_code(place: Place) -> bool:
    return bool(re.fullmatch(r"[0-9][0-9_]{0,15}", place.version))


def is_pinned(code: Place, release: NewRelease) -> bool:
    """Whether releases have been made without raising it, so that something else must be setting it."""
    earlier = release.earlier(code)
    return len(earlier) > 1 and set(earlier) == {code.version}


def next_code(
    code: Place, source: Place, release: NewRelease, called: str = "versionCode"
) -> tuple[str, str] | None:
    """The new text, and why. A release without a tag is the next snapshot, which a count does not follow."""
    now, new, old = (
        _number(code.version),
        source.scheme.parse(release.version),
        source.scheme.parse(source.version),
    )
    texts = zip(release.earlier(source), release.earlier(code), strict=True)
    past = [
        (source.scheme.read(version or ""), _number(text))
        for version, text in texts
        if text and text[0].isdigit()
    ]
    used = [value for _, value in past]
    pairs = [(number, value) for number, value in past[:2] if number]
    # A snapshot may keep the code of the last release, or of an earlier wish.
    layout = next(_layouts(pairs if old.in_development and pairs else [(old, now), *pairs]), None)
    if layout:
        ends = (
            value - layout.code(number) for number, value in [*pairs, (old, now)] if not number.prerelease
        )
        end = next(ends, 0)
        value = layout.code(new) + (min(end, 1) if new.prerelease and release.tag else end)
        if not release.tag and not 0 <= now - layout.code(old) < 10**layout.end:
            return None
        value, reason = max([value, *(one + 1 for one in used)]), f"the {called} spells the version"
    elif not release.tag:
        return None
    else:
        steps = {later - former for later, former in pairwise(used)}
        step = max(*steps, 1) if len(steps) == 1 and len(used) > 2 else 1
        ahead = (old.in_development or old.key == new.key) and now > max(used, default=0)
        value, reason = now if ahead else max([now, *used]) + step, f"the {called} rises with each release"
    if value > _HIGHEST:
        cause = f"would get the {called} {value}, and Google Play takes none above {_HIGHEST}"
        raise FileError(code.path, cause, "Choose a lower version, or change the code by hand.", code.line)
    return _grouped_like(code.version, str(value)), reason


def _layouts(pairs: Sequence[tuple[Number, int]]) -> Iterator[_Layout]:
    """Those that give each code from its version, the likeliest first."""
    widths = [(2, 2), (3, 3), (2, 3), (3, 2), (1, 2), (2, 1), (1, 1)]
    for end, (minor, patch) in product(range(5), widths):
        layout = _Layout(minor, patch, end)
        spelled = [(layout.code(number), code) for number, code in pairs]
        if all(start >= _LEAST_SPELLED and 0 <= code - start < 10**end for start, code in spelled):
            yield layout


def _number(text: str) -> int:
    return int(re.sub(r"[^0-9]", "", text)[:16] or 0)


def _grouped_like(model: str, digits: str) -> str:
    """`1_02_03` keeps its underscores."""
    groups = []
    for group in reversed(model.split("_")[1:]):
        if 0 < len(group) < len(digits):
            digits, last = digits[: -len(group)], digits[-len(group) :]
            groups.append(last)
    return "_".join([digits, *reversed(groups)])
