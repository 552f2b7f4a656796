"""A unit's ranges on siblings that have changed since one of its releases, mostly through theirs."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from semrel import dialects
from semrel.ecosystems.model import Package, Place, Requirement, text_at
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_SHORTHAND = r"workspace:(?:@?[^@]+@)?(?:([~^])|\*?|\.\.?/.*)"


class ChangedRange(NamedTuple):
    """The sibling has `version` now. `forced` if the range as it was released does not admit that."""

    sibling: Package
    version: str
    forced: bool


def changed_ranges(
    workspace: Workspace, unit: Unit, since: Tag | None, until: Tag | None = None
) -> Iterator[ChangedRange]:
    """Up to `until`, or else to the present files."""
    if since is None or len(workspace.units) == 1:
        return
    revision = cache(workspace.past.document)

    def at(place: Place, tag: Tag | None) -> Place | None:
        if tag is None:
            return place
        document = revision(place.document, tag.commit)
        value = text_at(document, *place.key)
        # In a list, another requirement may have stood at this position.
        same_line = document and value and value.startswith(place.before) and value.endswith(place.after)
        return place._replace(document=document) if document and same_line else None

    for sibling, requirement in _on_siblings(workspace, unit):
        old, new = at(requirement.place, since), at(requirement.place, until)
        version = (
            workspace.past.version(sibling.source, until.commit)
            if until and sibling.source
            else sibling.version
        )
        if not (old and new and version and old.text and new.text):
            continue
        released = requirement._replace(place=old)
        if re.fullmatch(_SHORTHAND, old.text):
            then = workspace.past.version(sibling.source, since.commit) if sibling.source else None
            if then and then != version:
                yield ChangedRange(sibling, version, shorthand_admits(released, then, version) is False)
        elif old.text != new.text:
            yield ChangedRange(sibling, version, released.admits(version) is False)


def shorthand_admits(requirement: Requirement, published_with: str, version: str) -> bool | None:
    """`workspace:^` beside 1.4.0 is published as `^1.4.0`, and `workspace:*` as `1.4.0`."""
    shorthand = re.fullmatch(_SHORTHAND, requirement.place.text)
    if not shorthand:
        return None
    published = dialects.dialect(requirement.dialect).parse((shorthand[1] or "") + published_with)
    return published.admits(version) if published else None


def dependencies(
    workspace: Workspace, unit: Unit, since: Tag | None, until: Tag | None = None
) -> dict[str, str]:
    """The changed ranges, as release notes list them."""
    return {change.sibling.name: change.version for change in changed_ranges(workspace, unit, since, until)}


def _on_siblings(workspace: Workspace, unit: Unit) -> Iterator[tuple[Package, Requirement]]:
    for package in (package for package in unit.packages if not package.private):
        for requirement in package.requirements:
            sibling = workspace.sibling(package.project, requirement) if requirement.kind != "dev" else None
            if sibling and workspace.unit_of.get(sibling, unit) is not unit:
                yield sibling, requirement
