"""One version, read and spelled by the rules of each ecosystem."""

import re
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from semrel import semver

if TYPE_CHECKING:
    from packaging.version import Version

_LONGEST = 256
_STAGES = {"a": "alpha", "b": "beta", "rc": "rc"}
_NUMBERS = re.compile(r"(?:[0-9]+!)?[0-9]+(?:\.[0-9]+)*")


class VersionError(ValueError):
    """The message is the reason, and names the faulty part."""


class Number(NamedTuple):
    """A version as it was written. Keys of one scheme sort in its order."""

    text: str
    key: Any
    release: tuple[int, ...]
    prerelease: bool

    @property
    def in_development(self) -> bool:
        """Whether a suffix such as `.dev0` or `-SNAPSHOT` marks work towards the release."""
        return bool(re.search(r"[0-9][-._]?dev[-._]?[0-9]*$|snapshot$", self.text, re.IGNORECASE))

    @property
    def placeholder(self) -> bool:
        return not any(self.release)


class Scheme:
    """SemVer 2.0.0, and the base of the other schemes."""

    title = "SemVer"
    default_preid: str | None = None

    def parse(self, text: str) -> Number:
        try:
            version = semver.Version(text)
        except semver.InvalidVersion as error:
            raise VersionError(error.reason) from None
        return Number(
            text, version.sort_key, (version.major, version.minor, version.patch), bool(version.prerelease)
        )

    def read(self, text: str) -> Number | None:
        try:
            return self.parse(text)
        except VersionError:
            return None

    def spell(self, text: str) -> str:
        """This scheme's spelling of a version from any scheme."""
        if SEMVER.read(text):
            return text
        version = PEP440.parse(text).key
        if version.epoch or version.is_postrelease or len(version.release) > 3:
            raise VersionError("SemVer has no epoch, post-release or fourth number")
        stages = [f"{_STAGES[version.pre[0]]}.{version.pre[1]}"] if version.pre else []
        stages += [f"dev.{version.dev}"] if version.is_devrelease else []
        spelled = f"{version.major}.{version.minor}.{version.micro}"
        spelled += f"-{'.'.join(stages)}" if stages else ""
        return SEMVER.parse(spelled + (f"+{version.local}" if version.local else "")).text

    def increment(self, text: str, level: str, preid: str | None, base: int | bool) -> str:
        result = semver.inc(self.spell(text), level, preid, base)
        if result is None:
            raise VersionError(
                f"{text} is no prerelease"
                if level == "release"
                else "the prerelease would not be valid or new"
            )
        return result


class Lenient(Scheme):
    """SemVer as Helm and Composer allow it: numbers may be left out at the end, or start with zeros."""

    def parse(self, text: str) -> Number:
        return super().parse(self._strict(text))._replace(text=text)

    def spell(self, text: str) -> str:
        return super().spell(self._strict(text))

    def _strict(self, text: str) -> str:
        loose = re.fullmatch(r"([0-9]+)(?:\.([0-9]+))?(?:\.([0-9]+))?([-+].*)?", text)
        if not loose:
            return text
        return ".".join((number or "").lstrip("0") or "0" for number in loose.groups()[:3]) + (loose[4] or "")


class Composer(Lenient):
    title = "Composer"
    default_preid = "rc"

    def spell(self, text: str) -> str:
        spelled = super().spell(text)
        if not re.fullmatch(r"(?i)[0-9.]+(-(dev|(alpha|a|beta|b|rc)(\.?[0-9]+)*))?(\+.*)?", spelled):
            raise VersionError("Composer spells only alpha, beta and rc prereleases")
        return spelled

    def _strict(self, text: str) -> str:
        """Composer also takes `1.0.0RC1` and `1.0.0-beta.01`."""
        stage = re.fullmatch(r"(?i)([0-9.]*[0-9])[-._]?((?:alpha|a|beta|b|rc)\.?)0*([0-9]+)", text)
        return super()._strict(f"{stage[1]}-{stage[2]}{stage[3]}" if stage else text)


class Pep440(Scheme):
    title = "PEP 440"
    default_preid = "rc"

    @cached_property
    def _version(self) -> type["Version"]:
        """Imported once, on first use: an import statement for each of 5,000 tags is slow."""
        from packaging.version import Version

        return Version

    def parse(self, text: str) -> Number:
        if len(text) > _LONGEST:
            raise VersionError(f"longer than {_LONGEST} characters")
        try:
            version = self._version(text)
        except ValueError:
            numbers = _NUMBERS.match(text)
            raise VersionError(
                f"{text[numbers.end() :]!r} after {numbers[0]} is not a pre-, post- or dev-release"
                if numbers
                else "it does not start with a number"
            ) from None
        return Number(text, version, version.release, version.is_prerelease)

    def spell(self, text: str) -> str:
        number, foreign = self.read(text), SEMVER.read(text)
        if foreign and foreign.prerelease and not (number and number.prerelease):
            raise VersionError(
                "PEP 440 spells only alpha, beta, rc and dev prereleases, each with one number"
            )
        return str(self.parse(text).key) if "-" in text or not number else text

    def increment(self, text: str, level: str, preid: str | None, base: int | bool) -> str:
        """node-semver's increment, in the shape of `text`: 1.2 stays short, and 2024.01 keeps its zero."""
        version = self.parse(text).key
        if version.is_devrelease and (version.pre or version.is_postrelease) and level == "release":
            return re.sub(r"(?i)[-._]?dev.*", "", text)  # 1.0b1.dev0 is the work towards 1.0b1.
        line = f"{version.major}.{version.minor}.{version.micro}"
        if version.pre:
            line += f"-{_STAGES[version.pre[0]]}.{version.pre[1]}"
        elif version.is_devrelease and not version.is_postrelease:
            line += f"-dev.{version.dev}"
        result = self.parse(
            self.spell(SEMVER.increment(line, level, _STAGES.get(preid or "", preid), base))
        ).key
        written = _NUMBERS.search(text)
        assert written
        epoch, mark, shape = written[0].rpartition("!")
        parts = shape.split(".")
        same_release = result.release == (version.major, version.minor, version.micro)
        numbers = list(version.release if same_release else result.release)
        while len(numbers) > len(parts) and not numbers[-1]:
            numbers.pop()
        numbers += [0] * (len(parts) - len(numbers))
        widths = [len(part) if part.startswith("0") else 1 for part in parts] + [1, 1]
        digits = ".".join(str(number).zfill(width) for number, width in zip(numbers, widths, strict=False))
        return epoch + mark + digits + str(result).removeprefix(result.base_version)


class NormalPep440(Pep440):
    """As lockfiles write it."""

    def spell(self, text: str) -> str:
        return str(self.parse(super().spell(text)).key)


SEMVER = Scheme()
LENIENT = Lenient()
COMPOSER = Composer()
PEP440 = Pep440()
NORMAL_PEP440 = NormalPep440()


def cleaned(text: str) -> str:
    """Without the blanks, `=` and `v` that people put around a version."""
    return re.sub(r"^[=vV\s]+(?=[0-9])", "", text.strip())


def same(one: str, other: str, *schemes: Scheme) -> bool:
    """Whether two texts are one version. Of the schemes, the one with the widest equality decides."""
    if one == other:
        return True
    widest = (scheme for kind in (Pep440, Lenient) for scheme in schemes if isinstance(scheme, kind))
    scheme = next(widest, None) or next((own for own in schemes if own is not SEMVER), SEMVER)
    first, second = scheme.read(one), scheme.read(other)
    return bool(first and second and first.key == second.key)
