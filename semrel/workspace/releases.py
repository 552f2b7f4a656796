"""Finds each unit's last release among its tags."""

import re
from collections.abc import Callable, Mapping, Sequence

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import SEMVER
from semrel.workspace.past import Past
from semrel.workspace.tags import Tag
from semrel.workspace.unit import Unit, is_placeholder

Graph = Mapping[str, Sequence[str]]


def find_releases(units: Sequence[Unit], past: Past, graph: Callable[[], Graph]) -> None:
    for unit in units:
        unit.tags = unit.read_tags(unit.series)
        if unit.source and is_placeholder(unit.source):
            told = re.search("develop|semantic|managed|placeholder", unit.source.version)
            higher = (
                not unit.tags[-1].number.placeholder if unit.tags else past.shallow
            )  # Or it may hide some.
            if told or higher:
                unit.source = None
        reachable = [tag for tag in unit.tags if tag.reachable]
        above = []
        while reachable and reachable[-1].number.prerelease:
            above.append(reachable.pop())
        unit.last_stable = reachable[-1] if reachable else None
        unit.last_tag = _in_progress(unit, above, past, graph) or unit.last_stable
        unit.trailing.update(_waiting(unit))
    _borrow_plain_tags(units, past)


def _waiting(unit: Unit) -> list[Package]:
    """Some projects mark only the main package as in development, and move the others at the release."""
    if not (len(unit.packages) > 1 and unit.source and unit.last_tag and unit.number):
        return []
    home, released = folders.parent(unit.source.path), unit.last_tag.number.text
    others = unit.packages if unit.number.in_development else []
    return [package for package in others if package.path != home and package.version == released]


def _in_progress(
    unit: Unit, prereleases: Sequence[Tag], past: Past, graph: Callable[[], Graph]
) -> Tag | None:
    """The highest prerelease, unless a release of a lower line came after it: then it was abandoned."""
    tags = [*prereleases, *filter(None, [unit.last_stable])]
    written = unit.number if unit.source else None
    followers: dict[str, int] | None = None
    stable = unit.last_stable
    for tag in prereleases:
        if written and stable and stable.commit == tag.commit and stable.number.key == written.key:
            continue  # Of two tags on one commit, the manifest tells which holds.
        lower = [
            n
            for n, other in enumerate(tags)
            if other.number.release < tag.number.release and other.commit != tag.commit
        ]
        if not lower or tag.commit == past.head or (written and written.release == tag.number.release):
            return tag
        from semrel.git.history import reached_from

        followers = followers or reached_from([other.commit for other in tags], graph())
        if not any(followers.get(tag.commit, 0) >> n & 1 for n in lower):
            return tag
    return None


def _borrow_plain_tags(units: Sequence[Unit], past: Past) -> None:
    """A package that has dropped out of the group was last released under the plain tag of its version."""
    untagged = [unit for unit in units if unit.source and unit.published and not unit.tags and not unit.plain]
    plain = (
        {tag.number.text: tag for tag in units[0].tags if tag.reachable}
        if untagged and units[0].plain
        else {}
    )
    for unit in untagged:
        assert unit.source
        tag = plain.get(unit.source.version)
        number = tag and (unit.number or SEMVER.read(tag.number.text))
        if tag and number and past.held(unit.source, tag.commit, tag.number.text):
            unit.last_tag = tag._replace(number=number)
            unit.last_stable = None if number.prerelease else unit.last_tag
