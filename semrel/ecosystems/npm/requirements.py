"""The ranges of package.json, the catalogs that they may point to, and the overrides that overrule them."""

import re
from collections.abc import Iterator
from typing import Any, Literal

from semrel.ecosystems.model import Place, Requirement, table_at
from semrel.formats import Document

Catalogs = dict[tuple[str, str], Requirement]

_SECTIONS: dict[str, Literal["runtime", "dev", "peer"]] = {
    "dependencies": "runtime",
    "optionalDependencies": "runtime",
    "devDependencies": "dev",
    "peerDependencies": "peer",
}


def of_manifest(document: Document, catalogs: Catalogs) -> Iterator[Requirement]:
    for section, kind in _SECTIONS.items():
        for alias, text in table_at(document, section).items():
            if not isinstance(text, str) or alias.startswith("//"):  # "//" is how people write comments.
                continue
            if not text.startswith("catalog:"):
                yield _requirement(Place(document, (section, alias)), alias, text, section, kind)
            elif entry := catalogs.get((text.removeprefix("catalog:").strip() or "default", alias)):
                yield entry._replace(section=(section,), kind=kind)


def _requirement(
    place: Place, alias: str, text: str, section: str, kind: Literal["runtime", "dev", "peer"]
) -> Requirement:
    if ":" not in text:
        return Requirement(alias, alias, place, "npm", (section,), kind)
    from semrel.dialects.npm import target

    reach: Literal["local", "registry"] = "local" if text.startswith("workspace:") else "registry"
    return Requirement(target(alias, text), alias, place, "npm", (section,), kind, reach)


def catalogs(root: Document | None, pnpm: Document | None, yarn: Document | None) -> Catalogs:
    """Entries by catalog and dependency. Bun keeps its catalogs in package.json."""
    found = {}
    for document, above in ((root, ()), (root, ("workspaces",)), (yarn, ()), (pnpm, ())):
        if document is None:
            continue
        named = {name: (*above, "catalogs", name) for name in table_at(document, *above, "catalogs")}
        for catalog, key in [("default", (*above, "catalog")), *named.items()]:
            for alias, text in table_at(document, *key).items():
                if isinstance(text, str):
                    place = Place(document, (*key, alias))
                    found[catalog, alias] = _requirement(place, alias, text, "catalog", "runtime")
    return found


def overridden(root: Document | None, pnpm: Document | None) -> set[str]:
    tables = [table_at(root, "overrides"), table_at(root, "resolutions"), table_at(root, "pnpm", "overrides")]
    return {name for table in (*tables, table_at(pnpm, "overrides")) for name in _selected(table)}


def _selected(table: dict[str, Any]) -> Iterator[str]:
    """Every package that a selector such as `a@1>@scope/b` or `**/b` mentions, at any depth."""
    for selector, value in table.items():
        yield from re.findall(r"(?:^|[>/ ])((?:@[\w.-]+/)?[\w.-]+)", selector)
        if isinstance(value, dict):
            yield from _selected(value)
