"""The rule that compares a manifest with the releases before it."""

from collections.abc import Iterator

from semrel.ecosystems.model import Place
from semrel.ecosystems.schemes import Number
from semrel.findings import Severity
from semrel.rules.problem import Problem, at
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_RECENT = 3


def behind_tags(workspace: Workspace) -> Iterator[Problem]:
    for unit in workspace.units:
        source, number, last = unit.source, unit.number, unit.last_stable
        if source and number and last and number.key < last.number.key:
            certain = _followed_tags(workspace, unit, source) and not _started_over(
                workspace, unit, number, last
            )
            severity: Severity = "error" if certain else "warning"
            remedy = (
                f"set it to {last.number.text} or above; "
                "if the tag is not a release, list it under `ignore-tags` in the settings"
            )
            yield at(source, "behind-tag", severity, f"has {number.text}, below the tag {last.name}", remedy)


def hides_last_tag(workspace: Workspace) -> bool:
    """Whether a shallow clone leaves some manifest with no tag to compare it with."""
    return workspace.repository.shallow and any(
        unit.source and not unit.last_stable for unit in workspace.units
    )


def _followed_tags(workspace: Workspace, unit: Unit, source: Place) -> bool:
    recent = [tag for tag in unit.tags if tag.reachable and not tag.number.prerelease][-_RECENT:]
    return any(workspace.past.held(source, tag.commit, tag.number.text) for tag in recent)


def _started_over(workspace: Workspace, unit: Unit, number: Number, highest: Tag) -> bool:
    """Whether a lower version was released after the highest, as when a stray tag is left behind."""
    own = [tag for tag in unit.tags if tag.reachable and tag.number.key <= number.key]
    if not own or own[-1].commit == highest.commit:
        return False
    return workspace.repository.is_ancestor(highest.commit, own[-1].commit)
