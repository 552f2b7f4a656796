"""A pubspec.yaml, in which the two halves of an app's `1.2.3+41` can be read and changed apart."""

from collections.abc import Mapping
from typing import Any

from semrel.formats.document import Key
from semrel.formats.yaml import YamlDocument

NAME: Key = ("version name",)
BUILD: Key = ("build number",)
_WHOLE: Key = ("version",)


class PubspecDocument(YamlDocument):
    def get(self, *key: str | int) -> Any:
        if key not in (NAME, BUILD):
            return super().get(*key)
        whole = super().get(*_WHOLE)
        name, _, build = whole.partition("+") if isinstance(whole, str) else ("", "", "")
        return (name if key == NAME else build) or None

    def line(self, key: Key) -> int:
        return super().line(_WHOLE if key in (NAME, BUILD) else key)

    def replace(self, changes: Mapping[Key, str]) -> bytes:
        others = {key: value for key, value in changes.items() if key not in (NAME, BUILD)}
        if len(others) < len(changes):
            name, build = (changes.get(key, self.get(*key)) for key in (NAME, BUILD))
            others[_WHOLE] = name if "+" in name or not build else f"{name}+{build}"
        return super().replace(others)
