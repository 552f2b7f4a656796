"""Who will own the plain tags of a repository that has none. Only equal versions hint at a group there."""

from collections.abc import Sequence

from semrel.workspace.groups.signs import with_equals
from semrel.workspace.unit import Unit


def first_owners(units: Sequence[Unit], *, apart: bool) -> list[Unit]:
    """The leading unit first. With `apart`, equal versions are not enough."""
    untagged = [unit for unit in units if not unit.read_tags(unit.series)]
    roots = [unit for unit in untagged if unit.at_root and unit.published]
    if len(units) == 1:
        return untagged
    if len(untagged) < len(units):
        return roots[:1]
    loose = apart or any(package.project.independent for unit in units for package in unit.packages)
    others = [] if loose else units
    if roots:
        lead = next((unit for unit in roots if unit.source), roots[0])
        return [*with_equals(lead, others), *(unit for unit in roots if not unit.source)]
    published = [unit for unit in units if unit.published]
    if not published:
        root = next((unit for unit in units if unit.at_root and unit.source), None)
        return with_equals(root, others) if root else []
    if not all(unit.takes_plain_tags for unit in published):
        return []
    lead = published[0]
    if len(published) == 1:
        return with_equals(lead, others)
    # Charts all start at one version, and are released one by one.
    if loose or lead.packages[0].traits.wraps_other_software or len({unit.version for unit in published}) > 1:
        return []
    return with_equals(lead, units) if lead.source else published
