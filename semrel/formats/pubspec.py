"""pubspec.yaml and pubspec.lock, in which the halves of an app's `1.2.3+41` can be read and changed apart."""

import re
from collections.abc import Mapping
from typing import Any

from semrel.formats.decoding import line_at
from semrel.formats.document import Key
from semrel.formats.yaml import YamlDocument

# After the key of a version, each of these stands for a half of it.
NAME = "version name"
BUILD = "build number"


class PubspecDocument(YamlDocument):
    def _parse(self, source: str) -> Any:
        """A merge may leave two versions. YAML's readers take the last, but pub refuses the file."""
        data = super()._parse(source)
        for again in list(re.finditer(r"(?m)^version *:", source))[1:]:
            line = line_at(source, again.start())
            raise self._invalid("it has a second version", line, "Remove one of the two.")
        return data

    def get(self, *key: str | int) -> Any:
        if not _is_half(key):
            return super().get(*key)
        whole = super().get(*key[:-1])
        name, _, build = whole.partition("+") if isinstance(whole, str) else ("", "", "")
        return (name if key[-1] == NAME else build) or None

    def replace(self, changes: Mapping[Key, str]) -> bytes:
        wholes = {key: value for key, value in changes.items() if not _is_half(key)}
        for key in (key[:-1] for key in changes if _is_half(key)):
            name, build = (changes.get((*key, half), self.get(*key, half)) for half in (NAME, BUILD))
            wholes[key] = name if "+" in name or not build else f"{name}+{build}"
        return super().replace(wholes)


def _is_half(key: Key) -> bool:
    return key[-1:] in ((NAME,), (BUILD,))
