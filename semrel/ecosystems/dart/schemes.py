"""Dart's versions: SemVer in which a number may start with a zero, and a library's build counts."""

import re

from semrel.dialects import pub
from semrel.ecosystems.schemes import Number, Scheme
from semrel.semver._keys import with_build


class _Number(Number):
    @property
    def in_development(self) -> bool:
        """`-dev.1` is how Dart spells a prerelease that is published."""
        return self.text.endswith(("-wip", "-dev"))


class AppVersion(Scheme):
    """An app's build number is no part of its version."""

    title = "for pub"

    def parse(self, text: str) -> Number:
        return _Number(*super().parse(_strict(text)))._replace(text=text)

    def spell(self, text: str) -> str:
        return text if pub.key(text) else super().spell(text)

    def increment(self, text: str, level: str, preid: str | None, base: int | bool) -> str:
        return super().increment(_strict(text), level, preid, base)


class LibraryVersion(AppVersion):
    """1.2.3+1 is a release of its own, between 1.2.3 and 1.2.4."""

    def parse(self, text: str) -> Number:
        number = super().parse(text)
        return number._replace(key=with_build(number.key, text))


def _strict(text: str) -> str:
    return re.sub(r"(?<![0-9A-Za-z])0+(?=[0-9]+(?:[-+.]|$))", "", text) if pub.key(text) else text


APP = AppVersion()
LIBRARY = LibraryVersion()
