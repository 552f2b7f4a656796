"""Finds each unit's last release among its tags."""

import re
from collections.abc import Sequence

from semrel.decisions import Decision
from semrel.ecosystems import folders
from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import SEMVER
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.past import Past
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit, is_placeholder


def find_last_releases(evidence: Evidence, units: Units) -> Inferred:
    found = [_with_last_release(unit, evidence.past) for unit in units]
    return found, [_decision(unit) for unit in found if unit.tags]


def _with_last_release(unit: Unit, past: Past) -> Unit:
    tags, source = unit.read_tags(unit.series), unit.source
    if source and is_placeholder(source):
        told = re.search("develop|semantic|managed|placeholder", source.version)
        higher = not tags[-1].number.placeholder if tags else past.shallow  # Or it may hide some.
        if told or higher:
            source = None
    reachable = [tag for tag in tags if tag.reachable]
    above = []
    while reachable and reachable[-1].number.prerelease:
        above.append(reachable.pop())
    unit = unit._replace(source=source, tags=tags, last_stable=reachable[-1] if reachable else None)
    unit = unit._replace(last_tag=_in_progress(unit, above, past) or unit.last_stable)
    return unit._replace(trailing=unit.trailing.union(_waiting(unit)))


def _decision(unit: Unit) -> Decision:
    last, highest = unit.last_tag, unit.tags[-1]
    if last is None:
        reason = "none of its tags is on this branch"
    elif last is highest:
        reason = "its highest tag"
    elif highest.reachable:
        reason = f"it was released after the higher prerelease {highest.name}"
    else:
        reason = f"its highest tag on this branch, which does not have {highest.name}"
    return unit.decided("last-release", unit.name, last.name if last else "none", reason, "ignore-tags")


def _waiting(unit: Unit) -> list[Package]:
    """Some projects mark only the main package as in development, and move the others at the release."""
    if not (len(unit.packages) > 1 and unit.source and unit.last_tag and unit.number):
        return []
    home, released = folders.parent(unit.source.path), unit.last_tag.number.text
    others = unit.packages if unit.number.in_development else []
    return [package for package in others if package.path != home and package.version == released]


def _in_progress(unit: Unit, prereleases: Sequence[Tag], past: Past) -> Tag | None:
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
        from semrel.git.log import reached_from

        followers = followers or reached_from([other.commit for other in tags], past.graph)
        if not any(followers.get(tag.commit, 0) >> n & 1 for n in lower):
            return tag
    return None


def borrow_plain_tags(evidence: Evidence, units: Units) -> Inferred:
    """A package that has dropped out of the group was last released under the plain tag of its version."""
    untagged = [unit for unit in units if unit.source and unit.published and not unit.tags and not unit.plain]
    if not (untagged and units[0].plain):
        return units, ()
    plain = {tag.number.text: tag for tag in units[0].tags if tag.reachable}
    found, decisions = {}, []
    for unit in untagged:
        assert unit.source
        tag = plain.get(unit.source.version)
        number = tag and (unit.number or SEMVER.read(tag.number.text))
        if tag and number and evidence.past.held(unit.source, tag.commit, tag.number.text):
            last = tag._replace(number=number)
            found[unit] = unit._replace(last_tag=last, last_stable=None if number.prerelease else last)
            reason = "it had that tag's version, and has had no release since"
            decisions.append(unit.decided("last-release", unit.name, tag.name, reason, "groups"))
    return [found.get(unit, unit) for unit in units], decisions
