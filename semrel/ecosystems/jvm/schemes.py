"""Versions as Maven and Gradle projects write them: 13.14, 2.18.4.1, 1.3.0-RC1, 4.1.9.Final-SNAPSHOT."""

import re
from abc import ABC, abstractmethod
from typing import Any

from semrel.dialects import gradle, maven_order
from semrel.dialects.maven_intervals import LONGEST_VERSION
from semrel.ecosystems.schemes import Number, Scheme, VersionError

_NUMBERS = re.compile(r"[0-9]+(?:\.[0-9]+)*")
_SNAPSHOT = re.compile(r"(?i)[-._]?snapshot$")
# Maven does not know these words, and sorts them above the release. Those who tag them mean the opposite.
_EARLY = re.compile(r"(?i)[-._]?(dev|pre|preview|ea|nightly|canary|next)(?![a-z])")
_LEVELS = ("major", "minor", "patch")


class JvmScheme(Scheme, ABC):
    """Numbers, then a suffix in the tool's own order. 1.3 and 1.3.0 are the same release."""

    default_preid = "rc"

    def parse(self, text: str) -> Number:
        written, suffix = _split(text)
        release = tuple(map(int, written))
        significant = list(release)
        while significant and not significant[-1]:
            significant.pop()
        key = (tuple(significant), self._suffix_key(suffix))
        return Number(text, key, release, self._is_early(suffix) or bool(_SNAPSHOT.search(suffix)))

    def spell(self, text: str) -> str:
        return self.parse(text).text

    def increment(self, text: str, level: str, preid: str | None, base: int | bool) -> str:
        """As node-semver does it, in the shape of `text`: 13.14 stays short, and 4.1.9.Final stays final."""
        number = self.parse(text)
        written, suffix = _split(text)
        stage = _SNAPSHOT.sub("", re.sub(r"(?i)(?<=\.)build-(?=snapshot$)", "RELEASE-", suffix))
        variant = "" if self._is_early(stage) or re.fullmatch(r"-[0-9]+", stage) else stage
        if level == "release":
            if not number.prerelease:
                raise VersionError(f"{text} is no prerelease")
            return ".".join(written) + (variant if stage == suffix else stage)
        if level == "prerelease" and number.prerelease:
            return self._next_stage(".".join(written), stage, preid, base, taken=stage == suffix)
        place = _LEVELS.index("patch" if level == "prerelease" else level.removeprefix("pre"))
        if level.startswith("pre"):
            return self._next_stage(raised(written, place), "", preid, base)
        reached = number.prerelease and not any(number.release[place + 1 :])
        return (".".join(written) if reached else raised(written, place)) + variant

    def _next_stage(
        self, numbers: str, stage: str, preid: str | None, base: int | bool, *, taken: bool = True
    ) -> str:
        """`-RC1` is followed by `-RC2`. The stage of `-RC1-SNAPSHOT` is not `taken` yet."""
        parts = re.fullmatch(r"([-._]?)(.*?)(?:([-._]?)([0-9]+))?", stage if self._is_early(stage) else "")
        assert parts
        lead, line, joint, count = parts.groups()
        if line and (preid or line).lower() == line.lower():
            if not taken:
                return numbers + stage
            if count:
                return f"{numbers}{lead}{line}{joint}{str(int(count) + 1).zfill(len(count))}"
            if base is False:
                raise VersionError("the prerelease would not be new")
            return f"{numbers}{stage}.{max(int(base), 1)}"  # To Maven, `rc.0` is `rc`.
        start = "" if base is False else f"{joint if count else '.'}{int(base)}"
        new = f"{lead or '-'}{preid or self.default_preid}{start}"
        if not self._sorts_below(new):
            raise VersionError(f"{self.title} does not sort {numbers}{new} below {numbers}")
        return self.parse(numbers + new).text

    def _is_early(self, suffix: str) -> bool:
        return self._sorts_below(suffix)

    @abstractmethod
    def _sorts_below(self, suffix: str) -> bool: ...

    @abstractmethod
    def _suffix_key(self, suffix: str) -> Any: ...


class Maven(JvmScheme):
    title = "Maven"

    def _is_early(self, suffix: str) -> bool:
        return bool(_EARLY.match(suffix)) or self._sorts_below(suffix)

    def _sorts_below(self, suffix: str) -> bool:
        return maven_order.sort_key(f"1{suffix}") < maven_order.sort_key("1")

    def _suffix_key(self, suffix: str) -> Any:
        return not _EARLY.match(suffix), maven_order.sort_key(f"1{suffix}")


class Gradle(JvmScheme):
    title = "Gradle"

    def _sorts_below(self, suffix: str) -> bool:
        """Gradle sorts every word below the bare numbers, but `Final` and its like do name a release."""
        named = re.match(r"(?i)\+|[-._]?(final|ga|release|sp|jre|android)(?![a-z])", suffix)
        return not named and gradle.sort_key(suffix) < gradle.sort_key("")

    def _suffix_key(self, suffix: str) -> Any:
        return gradle.sort_key(suffix)


MAVEN = Maven()
GRADLE = Gradle()


def is_stand_in(version: str) -> bool:
    """HEAD-SNAPSHOT, 1.0-HEAD-SNAPSHOT and 999-SNAPSHOT say nothing of the next release."""
    return not version[:1].isdigit() or bool(re.fullmatch(r"(9{3,}[-.]|.*-HEAD-).*SNAPSHOT", version))


def raised(written: list[str], place: int) -> str:
    """The numbers with one of them raised, and those after it at zero. 2024.01 keeps its width."""
    numbers = written + ["0"] * (place + 1 - len(written))
    width = len(numbers[place]) if numbers[place].startswith("0") else 1
    zeros = ["0"] * len(numbers[place + 1 :])
    return ".".join([*numbers[:place], str(int(numbers[place]) + 1).zfill(width), *zeros])


def _split(text: str) -> tuple[list[str], str]:
    if len(text) > LONGEST_VERSION:
        raise VersionError(f"longer than {LONGEST_VERSION} characters")
    numbers = _NUMBERS.match(text)
    if not numbers:
        raise VersionError("it does not start with a number")
    suffix = text[numbers.end() :]
    if foreign := re.search(r"[^0-9A-Za-z._+-]", suffix):
        raise VersionError(f"{foreign[0]!r} cannot be part of a version")
    if re.search(r"(?i)^\.x(?![a-z])|[-._+]$|\.\.", suffix):
        raise VersionError(f"a number or a word is missing after {numbers[0]}")
    return numbers[0].split("."), suffix
