"""A distribution's requirements: PEP 508 lines wherever they are listed, and Poetry's tables."""

import re
from collections.abc import Iterator
from typing import Literal

from semrel.dialects import RangeError
from semrel.ecosystems import folders
from semrel.ecosystems.model import Place, Requirement, list_at, table_at, text_at
from semrel.ecosystems.python.manifests import Manifests, normalized
from semrel.ecosystems.python.setup_cfg import requirement_lines
from semrel.formats import Document, Key

Kind = Literal["runtime", "dev"]
_NAME = r"\s*([A-Za-z0-9][\w.-]*)(?:\s*\[[^\]]*\])?\s*"
_CONDITIONS = ("python", "platform", "markers")


def of_manifests(manifests: Manifests, root: Document | None) -> Iterator[Requirement]:
    document = manifests.pyproject
    if document:
        sources = _sources(root) | _sources(document)
        for section, kind in _lists(document):
            for requirement in _lines(document, section, kind):
                yield _sourced(requirement, sources)
        for section, kind in _poetry_tables(document):
            yield from _poetry(document, section, kind)
    if manifests.path.endswith("setup.py") and manifests.setup_py:
        yield from _lines(manifests.setup_py, ("setup()", "install_requires"), "runtime")
    if manifests.path.endswith("setup.cfg") and (lines := manifests.files.document(manifests.path, "lines")):
        found = (_line(place, section, "runtime") for section, place in requirement_lines(lines))
        yield from filter(None, found)


def overridden(root: Document | None) -> set[str]:
    lines = list_at(root, "tool", "uv", "override-dependencies")
    return {normalized(name[1]) for line in lines if (name := re.match(_NAME, str(line)))}


def _lists(document: Document) -> Iterator[tuple[tuple[str, ...], Kind]]:
    yield ("project", "dependencies"), "runtime"
    for extra in table_at(document, "project", "optional-dependencies"):
        yield ("project", "optional-dependencies", extra), "runtime"
    for group in table_at(document, "dependency-groups"):
        yield ("dependency-groups", group), "dev"
    yield ("tool", "uv", "dev-dependencies"), "dev"
    for group in table_at(document, "tool", "pdm", "dev-dependencies"):
        yield ("tool", "pdm", "dev-dependencies", group), "dev"


def _lines(document: Document, section: tuple[str, ...], kind: Kind) -> Iterator[Requirement]:
    for position, text in enumerate(list_at(document, *section)):
        if isinstance(text, str) and (found := _line(Place(document, (*section, position)), section, kind)):
            yield found


def _line(whole: Place, section: tuple[str, ...], kind: Kind) -> Requirement | None:
    from semrel.dialects import pep508

    # Hatch, PDM, Poetry and setup.cfg expand fields such as {root:uri}, ${TOKEN} and %(extra)s before a line
    # is parsed. PDM also lists `-e PATH`, which starts with no name.
    text = whole.text
    if "{" in text or "%(" in text or not (named := re.match(_NAME, text)):
        return None
    name = normalized(named[1])
    try:
        line = pep508.split(text)
    except RangeError:  # Kept with all that follows the name as its range, which then fails to parse.
        return Requirement(
            name, name, whole._replace(before=whole.before + named[0]), "pep440", section, kind
        )
    place = whole._replace(before=whole.before + line.before, after=line.after + whole.after)
    return None if line.url else Requirement(name, name, place, "pep440", section, kind, marker=line.marker)


def _sources(document: Document | None) -> dict[str, str | None]:
    """uv's sources: a folder, "" for a workspace member, and None for anything else."""
    found: dict[str, str | None] = {}
    for name, source in table_at(document, "tool", "uv", "sources").items():
        first = source[0] if isinstance(source, list) and source else source
        found[normalized(name)] = None
        if document and isinstance(first, dict) and (first.get("workspace") or "path" in first):
            path = first.get("path")
            found[normalized(name)] = folders.join(folders.parent(document.path), str(path)) if path else ""
    return found


def _sourced(requirement: Requirement, sources: dict[str, str | None]) -> Requirement:
    if requirement.name not in sources:
        return requirement
    folder = sources[requirement.name]
    if folder is None:
        return requirement._replace(reach="registry")
    return requirement._replace(reach="local", folder=folder or None)


def _poetry_tables(document: Document) -> Iterator[tuple[tuple[str, ...], Kind]]:
    yield ("tool", "poetry", "dependencies"), "runtime"
    yield ("tool", "poetry", "dev-dependencies"), "dev"
    for group in table_at(document, "tool", "poetry", "group"):
        yield ("tool", "poetry", "group", group, "dependencies"), "dev"


def _poetry(document: Document, section: tuple[str, ...], kind: Kind) -> Iterator[Requirement]:
    for alias, value in table_at(document, *section).items():
        entries: list[Key] = (
            [(*section, alias, n) for n in range(len(value))]
            if isinstance(value, list)
            else [(*section, alias)]
        )
        for entry in entries:
            details = table_at(document, *entry)
            key = (*entry, "version") if details else entry
            if text_at(document, *key) and not details.keys() & {"path", "git", "url"}:
                marker = "?" if details.keys() & _CONDITIONS else ""
                yield Requirement(
                    normalized(alias), alias, Place(document, key), "poetry", section, kind, marker=marker
                )
