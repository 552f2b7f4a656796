"""The ranges of package.json, the catalogs that they may point to, and the overrides that overrule them."""

import re
from collections.abc import Iterator
from typing import Literal

from semrel.ecosystems.model import Place, Requirement, table_at
from semrel.ecosystems.npm import overrides
from semrel.formats import Document

Kind = Literal["runtime", "dev", "peer"]
Catalogs = dict[tuple[str, str], Requirement]

_SECTIONS: dict[str, Kind] = {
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
            if found := _looked_up(Place(document, (section, alias)), alias, catalogs, section, kind):
                yield found


def of_override(override: overrides.Override, catalogs: Catalogs) -> Requirement | None:
    place = override.referred or override.value
    found = _looked_up(place, override.target.name, catalogs, overrides.SECTION[0], "dev")
    return found._replace(marker="?") if found else None


def of_extensions(yarn: Document | None) -> Iterator[Requirement]:
    """The dependencies that Yarn's `packageExtensions` add to other packages."""
    for parent in table_at(yarn, "packageExtensions"):
        key = ("packageExtensions", parent, "dependencies")
        for alias, text in table_at(yarn, *key).items():
            if yarn and isinstance(text, str):
                found = _requirement(Place(yarn, (*key, alias)), alias, text, overrides.SECTION[0], "dev")
                yield found._replace(marker="?")


def in_key(name: str, place: Place) -> Requirement:
    return Requirement(name, name, place, "npm", overrides.SECTION, "dev", marker="?")


def catalog_name(text: str) -> str | None:
    return (text.removeprefix("catalog:").strip() or "default") if text.startswith("catalog:") else None


def _looked_up(place: Place, alias: str, catalogs: Catalogs, section: str, kind: Kind) -> Requirement | None:
    text = place.text
    if (catalog := catalog_name(text)) is None:
        return _requirement(place, alias, text, section, kind)
    entry = catalogs.get((catalog, alias))
    return entry._replace(section=(section,), kind=kind) if entry else None


def _requirement(place: Place, alias: str, text: str, section: str, kind: Kind) -> Requirement:
    # Yarn takes `npm:^1.2.3` for `^1.2.3`, and so links a member that fits.
    if ":" not in text or re.fullmatch(r"npm:([\^~<>=*]|[0-9]+\.)[^@:]*", text):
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
