"""The entries of the version catalog that a project ships."""

import re
from collections.abc import Iterator
from functools import partial

from semrel.ecosystems.gradle.build import Module
from semrel.ecosystems.model import list_at, table_at, text_at
from semrel.ecosystems.sharing import SharedRange
from semrel.formats import Document

_USE = rb"(?m)(?:^|[{;])\s*(\w*?(?i:api|implementation|runtimeOnly))[ (]+(?:\w+\()?libs\.([\w.]+)"


def shared_ranges(module: Module) -> Iterator[SharedRange]:
    catalog = module.build.catalog
    script = module.build.files.read(module.script_path) if catalog and module.script_path else None
    if not (catalog and script):
        return
    used = {
        name.decode().removesuffix(".get")
        for configuration, name in re.findall(_USE, script.replace(b"\0", b""))
        if b"test" not in configuration.lower()
    }
    for bundle in table_at(catalog, "bundles"):
        if f"bundles.{_accessor(bundle)}" in used:
            used.update(_accessor(str(alias)) for alias in list_at(catalog, "bundles", bundle))
    for alias in table_at(catalog, "libraries"):
        if _accessor(alias) in used:
            yield SharedRange(alias, catalog, partial(_entry, alias))


def _accessor(alias: str) -> str:
    return re.sub("[-_]", ".", alias)


def _entry(alias: str, catalog: Document) -> object:
    shared = text_at(catalog, "libraries", alias, "version", "ref")
    return catalog.get("versions", shared) if shared else catalog.get("libraries", alias)
