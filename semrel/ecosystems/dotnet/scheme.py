"""Versions as NuGet reads them: 3.10, 1.2.3-rc.1, 2.18.4.1."""

import re

from semrel.dialects import RangeError, nuget_order
from semrel.ecosystems.schemes import SEMVER, Number, Scheme, VersionError


class NuGet(Scheme):
    title = "NuGet"
    default_preid = "rc"

    def parse(self, text: str) -> Number:
        try:
            version = nuget_order.parse(text)
        except RangeError as error:
            raise VersionError(str(error)) from None
        return Number(text, version.key, version.numbers, bool(version.labels))

    def spell(self, text: str) -> str:
        return self.parse(text).text if self.read(text) else self.parse(SEMVER.spell(text)).text

    def increment(self, text: str, level: str, preid: str | None, base: int | bool) -> str:
        """node-semver's increment, in the shape of `text`: 3.10 stays short, and 1.2.3.4 becomes 1.2.4.0."""
        number, written = self.parse(text), re.split("[-+]", text)[0].split(".")
        stage = text.partition("+")[0].partition("-")[2]
        line = re.sub(r"\.?[0-9]*$", "", stage)
        if level == "prerelease" and stage and (preid or line).lower() == line.lower():
            if following := self._counted_on(f"{'.'.join(written)}-{stage}"):
                return following
            preid = None
        three = (*number.release, 0, 0)[:3]
        # 1.2.3.4-rc.1 is beyond 1.2.3, so it leads only to 1.2.3.4.
        is_beyond = any(number.release[3:]) and level in ("minor", "major")
        start = ".".join(map(str, three)) + (f"-{stage}" if stage and not is_beyond else "")
        release, dash, new_stage = SEMVER.increment(start, level, preid, base).partition("-")
        numbers = [*map(int, release.split(".")), 0]
        if tuple(numbers[:3]) == three:
            return ".".join(written) + dash + new_stage
        while len(numbers) > len(written) and not numbers[-1]:
            numbers.pop()
        widths = [len(part) if part.startswith("0") else 1 for part in written] + [1, 1]
        digits = ".".join(str(part).zfill(width) for part, width in zip(numbers, widths, strict=False))
        return self.parse(digits + dash + new_stage).text

    def _counted_on(self, text: str) -> str | None:
        """`beta1` is followed by `beta2`. Not so `beta9`, since NuGet sorts `beta10` below it."""
        count = re.search(r"(?<=[A-Za-z])-?([0-9]+)$", text)
        following = count and text[: count.start(1)] + str(int(count[1]) + 1).zfill(len(count[1]))
        return following if following and self.parse(following).key > self.parse(text).key else None


NUGET = NuGet()
