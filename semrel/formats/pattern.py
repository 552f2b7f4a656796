"""Versions in any text, found by the literal text around them."""

import re
from typing import Any

from semrel.errors import FileError
from semrel.formats.document import Span
from semrel.formats.text import TextDocument

_EXTENSION = (
    "7z|aar|apk|appimage|asc|bin|bz2|crate|css|deb|dll|dmg|egg|exe|gem|gz|html?|img|iso|jar|json|[cm]?js|md|min"
    "|msi|nupkg|pdf|phar|pkg|png|pom|rpm|sh|sha256|sig|snap|so|svg|tar|tgz|toml|txt|vsix|war|wasm|whl|xml|xz"
    "|ya?ml|zip|zst"
)
# Every repeat is bounded, so that the time is linear in the text.
_NUMBERS = r"(?:\d{1,9}!)?\d{1,32}(?:\.\d{1,32}){1,15}"
_WORD = r"[a-z\d](?:[a-z\d-]{0,62}[a-z\d])?"
_WORDS = rf"{_WORD}(?:\.(?!(?:{_EXTENSION})\b){_WORD}){{0,15}}"
_PHASE = r"[._]?(?:alpha|beta|preview|pre|post|rev|dev|rc|[abcr](?=\d))|[abcr]"
_PEP_440 = rf"(?:(?:{_PHASE})(?![a-z])(?:\.?\d{{1,32}})?){{1,3}}"
_VERSION = rf"(?i:{_NUMBERS}(?:-{_WORDS}|{_PEP_440})?(?:\+{_WORDS})?)"


class PatternDocument(TextDocument):
    def __init__(self, path: str, raw: bytes, pattern: str) -> None:
        if pattern.count("{version}") != 1:
            cause = f"cannot be searched for {pattern!r}, which needs exactly one {{version}}"
            raise FileError(path, cause, "Correct the pattern in the settings.")
        self._matches = _compile(*pattern.split("{version}")).finditer
        super().__init__(path, raw)

    def _parse(self, source: str) -> Any:
        return [found[1] for found in self._matches(source)]

    def _locate(self) -> Span:
        return Span(0, 0, [Span(*found.span(1)) for found in self._matches(self._source)])


def _compile(before: str, after: str) -> re.Pattern[str]:
    start = r"(?<![A-Za-z\d])" if before[:1].isalnum() else ""
    if after:
        # The version may give back what the pattern needs, as in `{version}-linux` or `{version}.0`.
        rest = rf"({_VERSION}){_literal(after)}(?!(?<=[\d.])\d|(?<=\d)\.\d)"
    else:
        rest = rf"((?>{_VERSION}))(?![A-Za-z\d]|\.(?:[\d*]|[xX]\b))"
    return re.compile(rf"{start}{_literal(before)}(?<!\d)(?<!\d\.){rest}", re.ASCII)


def _literal(text: str) -> str:
    return r"\r?\n".join(map(re.escape, re.split(r"\r?\n", text)))
