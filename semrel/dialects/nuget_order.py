"""NuGet's versions: SemVer with one to four numbers, in which case does not count."""

import re
from typing import Any, NamedTuple

from semrel.dialects import RangeError
from semrel.dialects.maven_intervals import LONGEST_VERSION

_LARGEST = 2**31 - 1


class Version(NamedTuple):
    numbers: tuple[int, ...]
    labels: tuple[str, ...]

    @property
    def key(self) -> Any:
        return (*self.numbers, 0, 0, 0)[:4], not self.labels, tuple(map(_label_key, self.labels))

    @property
    def normal(self) -> str:
        """As lockfiles spell it: `1.2` and `1.2.0.0` are `1.2.0`."""
        numbers = self.key[0] if self.key[0][3] else self.key[0][:3]
        return ".".join(map(str, numbers)) + (f"-{'.'.join(self.labels)}" if self.labels else "")


def parse(text: str) -> Version:
    if len(text) > LONGEST_VERSION:
        raise RangeError(f"it is longer than {LONGEST_VERSION} characters")
    release, plus, build = text.partition("+")
    written, dash, stage = release.partition("-")
    if not re.fullmatch(r"[0-9]+(\.[0-9]+){0,3}", written):
        raise RangeError(f"{written!r} is not one to four numbers")
    numbers = tuple(map(int, written.split(".")))
    if max(numbers) > _LARGEST:
        raise RangeError(f"a number is above {_LARGEST}")
    labels = stage.split(".") if dash else []
    for label in labels + (build.split(".") if plus else []):
        if not re.fullmatch("[0-9A-Za-z-]+", label):
            raise RangeError(f"{label!r} is not letters, digits and hyphens" if label else "a label is empty")
    if padded := next((label for label in labels if re.fullmatch("0[0-9]+", label)), None):
        raise RangeError(f"leading zero in the label {padded}")
    return Version(numbers, tuple(labels))


def _label_key(label: str) -> tuple[int, int | str]:
    """A label is a number if .NET reads it as a 32-bit one, which `-1` is too."""
    is_number = re.fullmatch("-?[0-9]+", label) and -_LARGEST - 1 <= int(label) <= _LARGEST
    return (0, int(label)) if is_number else (1, label.upper())
