"""JSON with comments and trailing commas, as Deno reads it."""

import re
from typing import Any

from semrel.formats.decoding import line_at
from semrel.formats.document import Span
from semrel.formats.json import JsonDocument

# A string that is left open runs to the end of its line, so that no text is scanned twice.
_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
_COMMENTS = re.compile(rf"{_STRING}|//[^\n]*|/\*(?s:.*?)(?:(\*/)|\Z)")
_COMMAS = re.compile(rf"{_STRING}|[\[{{,]\s*+,|,(?=\s*+[\]}}])")


class JsoncDocument(JsonDocument):
    _language = "JSON with comments"

    def _parse(self, source: str) -> Any:
        strict = self._strict(source)
        is_optional = self.path.rpartition("/")[2].startswith("deno.")  # Deno takes an empty one.
        return {} if is_optional and not strict.strip() else super()._parse(strict)

    def _locate(self) -> Span:
        self._source = self._strict(self._source)
        return super()._locate()

    def _strict(self, source: str) -> str:
        """Plain JSON, with each value at the same offset and on the same line."""

        def blanked(found: re.Match[str]) -> str:
            if found[0].startswith("/*") and not found[1]:
                raise self._invalid(
                    "a comment is left open", line_at(source, found.start()), "End it with */"
                )
            return found[0] if found[0].startswith('"') else re.sub(r"[^\n]", " ", found[0])

        return _COMMAS.sub(lambda found: " " if found[0] == "," else found[0], _COMMENTS.sub(blanked, source))
