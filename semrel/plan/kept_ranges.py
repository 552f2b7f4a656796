"""Ranges on siblings that past releases did not raise stay as they are, while they allow the new version."""

from collections.abc import Iterable

from semrel import dialects
from semrel.decisions import Decision
from semrel.ecosystems.model import Place
from semrel.formats import Document
from semrel.plan.dependents import Raise
from semrel.workspace.workspace import Workspace

_COMPARED = 2


def split(workspace: Workspace, raises: Iterable[Raise]) -> tuple[list[Raise], list[Decision]]:
    """Those that are still to be made, and the reason for each of the others."""
    made, kept = [], {}
    for raised in raises:
        place = raised.use.requirement.place
        if workspace.settings.learn and (tags := _passed_by(workspace, raised)):
            reason = f"the range allows {raised.version}, and {' and '.join(tags)} did not raise it either"
            kept[place] = Decision(
                "file", place.path, "left alone", reason, "learn", raised.use.sibling, place
            )
        else:
            made.append(raised)
    return made, list(kept.values())


def _passed_by(workspace: Workspace, raised: Raise) -> list[str]:
    """The sibling's last two releases, if they released the range's package too, and left the range."""
    requirement, unit = raised.use.requirement, workspace.unit_of.get(raised.use.sibling)
    user = workspace.unit_of.get(raised.use.package) if raised.use.package else unit
    if not (unit and user and requirement.admits(raised.version)):
        return []
    stable = {tag.number.key: tag for tag in unit.tags[-50:] if tag.reachable and not tag.number.prerelease}
    tags = list(stable.values())[::-1][:_COMPARED]
    place, dialect = requirement.place, dialects.dialect(requirement.dialect)
    shared = {tag.commit for tag in user.tags[-50:]}
    if len(tags) < _COMPARED or any(tag.commit not in shared for tag in tags):
        return []
    if dialect.raised(place.text, tags[0].number.text) in (None, place.text):
        return []
    last, earlier = (workspace.past.document(place.document, tag.commit) for tag in tags)
    if not _has_the_same(last, place) or (earlier and not _has_the_same(earlier, place)):
        return []
    return [tag.name for tag in tags[: 2 if earlier else 1]]


def _has_the_same(then: Document | None, place: Place) -> bool:
    """An entry of a list may have had another position."""
    value, around = place.document.get(*place.key), then and then.get(*place.key[:-1])
    return value in around if isinstance(around, list) else bool(then and then.get(*place.key) == value)
