"""Values that a file puts together from its own variables, as in `${major}.${minor}${suffix}`."""

import re
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from semrel.errors import FileError
from semrel.formats.document import Document, Key

# A key that starts with this is not in the data. The document works out which values it stands for.
DERIVED = "#"
VARIABLE = re.compile(r"\$\{([^${}]+)\}")

Parts = Sequence[str | Key]


class TemplateDocument(Document):
    """The key `(DERIVED, template)` reads and writes the variables of a template as one value."""

    @abstractmethod
    def variable(self, name: str) -> Key | None:
        """Where the file gives a variable its value."""

    def parts(self, key: Key) -> Parts:
        """The text and the keys that a derived key stands for. Empty if one of them is missing."""
        pieces = VARIABLE.split(str(key[1]))
        parts = [self.variable(piece) if n % 2 else piece for n, piece in enumerate(pieces) if piece]
        return [] if None in parts else [part for part in parts if part]

    def get(self, *key: str | int) -> Any:
        if key[:1] != (DERIVED,):
            return super().get(*key)
        parts = self.parts(key)
        return "".join(map(self._text_of, parts)) if parts else None

    def line(self, key: Key) -> int:
        if key[:1] == (DERIVED,):
            key = next((part for part in self.parts(key) if not isinstance(part, str)), ())
        return super().line(key)

    def replace(self, changes: Mapping[Key, str]) -> bytes:
        """Other keys come first, since one may be the template itself."""
        raw = super().replace({key: value for key, value in changes.items() if key[0] != DERIVED})
        derived = {key: value for key, value in changes.items() if key[0] == DERIVED}
        if not derived:
            return raw
        document = self if raw == self.raw else type(self)(self.path, raw)
        shares: dict[Key, str] = {}
        for key, value in derived.items():
            found = document.shares(key, value)
            if found is None:
                cause = f"puts {self.get(*key)} together from parts that cannot spell {value}"
                remedy = "Choose another version, or write it in one piece."
                raise FileError(self.path, cause, remedy, self.line(key))
            shares |= found
        return document.replace(shares)

    def shares(self, key: Key, version: str) -> dict[Key, str] | None:
        """Each variable's share of a version. None if only a change to the template could spell it."""
        parts = self.parts(key)
        variables = [part for part in parts if not isinstance(part, str)]
        if len(parts) == len(variables) == 1:
            return {variables[0]: version}
        texts = {part: self._text_of(part) for part in variables}
        numbers = [part for part in variables if texts[part][:1].isdigit()]
        others = [part for part in variables if part not in numbers]
        # The suffix goes where one is now, else into the last variable.
        suffix = next((part for part in others if texts[part]), variables[-1]) if variables else None

        def pattern(part: str | Key) -> str:
            if isinstance(part, str):
                return re.escape(part)
            if part == suffix:
                return "([0-9]+)" if texts[part].isdigit() else "(.*)"
            if part in others:
                return "()"
            more = f"{{{texts[part].count('.')}}}" if part != numbers[-1] or texts[part].isdigit() else "*"
            return rf"([0-9]+(?:\.[0-9]+){more}+)"

        found = re.fullmatch("".join(map(pattern, parts)), version)
        return dict(zip(variables, found.groups(), strict=True)) if found else None

    def _text_of(self, part: str | Key) -> str:
        return part if isinstance(part, str) else str(super().get(*part))
