"""Ruby's versions: any count of numbers, and a prerelease after a dot, as in 1.3.0.rc1."""

import re

from semrel.dialects import rubygems_order as order
from semrel.dialects.syntax import dotted, padded
from semrel.ecosystems.schemes import SEMVER, Number, Scheme, VersionError


class Gem(Scheme):
    """Exactly as RubyGems reads it, to which a dash is `.pre.`."""

    title = "RubyGems"
    default_preid = "rc"

    def parse(self, text: str) -> Number:
        if len(text) > order.LONGEST:
            raise VersionError(f"longer than {order.LONGEST} characters")
        start = order.VERSION.match(text)
        if start is None:
            raise VersionError("it does not start with a number")
        if start.end() < len(text):
            raise VersionError(f"RubyGems allows no {text[start.end() :]!r} after {start[0]}")
        return Number(text, order.key(text), order.release(text), bool(text.strip("0123456789.")))

    def spell(self, text: str) -> str:
        return self.parse(text).text

    def increment(self, text: str, level: str, preid: str | None, base: int | bool) -> str:
        """node-semver's increment, in the shape of `text`: 1.2 stays short, and rc.1 keeps its dot."""
        number = self.parse(text)
        suffix = re.sub(r"^[0-9]+(\.[0-9]+)*", "", text)
        words = [word.lstrip("0") or "0" for word in re.findall(r"[0-9]+|[A-Za-z]+", suffix)]
        line = dotted(padded(number.release, 3)) + (f"-{'.'.join(words)}" if words else "")
        core, _, stage = SEMVER.increment(line, level, preid, base).partition("-")
        if core == line.partition("-")[0]:
            core = text.removesuffix(suffix)
        elif len(number.release) < 3:
            core = core.removesuffix(".0")
        if not stage:
            return core
        if not re.search(r"[-.][0-9]+$", suffix):
            stage = _joined(stage)
        result = self._with_stage(core, stage)
        # To RubyGems, rc0 is no higher than rc.
        return result if self.parse(result).key != number.key else result.removesuffix("0") + "1"

    def _with_stage(self, core: str, stage: str) -> str:
        return f"{core}-{stage}"


class Ruby(Gem):
    """As gems are written by habit. It takes SemVer's 1.3.0-rc.1, of a tag or a user, for 1.3.0.rc1."""

    def parse(self, text: str) -> Number:
        number = super().parse(text)
        return number._replace(key=order.key(text.replace("-", "."))) if _is_named(text) else number

    def spell(self, text: str) -> str:
        core, dash, stage = super().spell(text).partition("-")
        return self._with_stage(core, _joined(stage)) if dash and not core.strip("0123456789.") else text

    def _with_stage(self, core: str, stage: str) -> str:
        if not stage[0].isalpha():
            raise VersionError("a Ruby prerelease starts with a letter, as in 1.3.0.rc1")
        return f"{core}.{stage.replace('-', '.')}"


class Locked(Gem):
    """As Bundler writes it."""

    def spell(self, text: str) -> str:
        return order.normal(super().spell(text))


def _is_named(text: str) -> bool:
    return bool(re.match(r"[0-9.]+-[A-Za-z]", text))


def _joined(stage: str) -> str:
    return re.sub(r"^([A-Za-z]+)\.([0-9]+)$", r"\1\2", stage)


GEM = Gem()
RUBY = Ruby()
LOCKED = Locked()
