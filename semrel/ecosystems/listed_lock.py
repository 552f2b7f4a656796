"""What Cargo.lock, uv.lock and poetry.lock share: a TOML list of `[[package]]` entries."""

from functools import cached_property

from semrel.ecosystems.model import Lock, list_at


class ListedLock(Lock):
    kind = "toml"

    def entries(self, name: str) -> list[int]:
        return self._by_name.get(self._normalized(name), [])

    def _normalized(self, name: str) -> str:
        return name

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for position, entry in enumerate(list_at(self.document, "package")):
            if isinstance(entry, dict):
                found.setdefault(self._normalized(str(entry.get("name"))), []).append(position)
        return found
