"""Finds each unit's last release among its tags."""

import re
from collections.abc import Mapping, Sequence

from semrel.decisions import Decision
from semrel.ecosystems import folders
from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import SEMVER
from semrel.errors import SemrelError
from semrel.git.repository import Repository
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.past import Past
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit, is_placeholder

_SUSPECTS = (
    5  # Of a unit's higher tags off the branch, this many of the highest and of the lowest are compared.
)


def find_last_releases(evidence: Evidence, units: Units) -> Inferred:
    past = evidence.past
    found = [_with_last_release(_with_tags(unit, past), past, {}) for unit in units]
    try:
        elsewhere = released_elsewhere(past.repository, past.head, found)
    except SemrelError:  # A partial clone. Planning asks again, and refuses.
        elsewhere = {}
    found = [_with_last_release(unit, past, elsewhere) if elsewhere else unit for unit in found]
    return found, [_decision(unit, elsewhere) for unit in found if unit.tags]


def released_elsewhere(repository: Repository, commit: str | None, units: Units) -> dict[str, str]:
    """Where no file holds the version, the higher tags whose releases this branch has under other ids."""
    suspects: list[Tag] = []
    for unit in (unit for unit in units if unit.source is None):
        last = unit.last_tag
        apart = [t for t in unit.tags if not t.reachable and (not last or t.number.key > last.number.key)]
        suspects += dict.fromkeys([*apart[:_SUSPECTS], *apart[-_SUSPECTS:]])
    if not (suspects and commit) or repository.shallow:
        return {}
    from semrel.workspace.commits.elsewhere import releases_here

    return releases_here(repository, commit, suspects)


def _with_tags(unit: Unit, past: Past) -> Unit:
    tags, source = unit.read_tags(unit.series), unit.source
    if source and is_placeholder(source):
        told = re.search("develop|semantic|managed|placeholder", source.version)
        higher = not tags[-1].number.placeholder if tags else past.shallow  # Or it may hide some.
        if told or higher:
            source = None
    return unit._replace(source=source, tags=tags)


def _with_last_release(unit: Unit, past: Past, elsewhere: Mapping[str, str]) -> Unit:
    """A tag off the branch counts if the manifest has its version, or if it is among those `elsewhere`."""
    written = unit.number if unit.source else None
    here = [
        tag
        for tag in unit.tags
        if tag.reachable or tag.name in elsewhere or (written and tag.number.key == written.key)
    ]
    above = []
    while here and here[-1].number.prerelease:
        above.append(here.pop())
    stable = here[-1] if here else None
    if stable and not stable.reachable:  # Of two names for one release, the one on this branch is better.
        stable = next((t for t in here if t.reachable and t.number.key == stable.number.key), stable)
    unit = unit._replace(last_stable=stable)
    unit = unit._replace(last_tag=_in_progress(unit, above, past) or unit.last_stable)
    return unit._replace(trailing=unit.trailing.union(_waiting(unit)))


def _decision(unit: Unit, elsewhere: Mapping[str, str]) -> Decision:
    last, highest = unit.last_tag, unit.tags[-1]
    if last is None:
        reason = "none of its tags is on this branch"
    elif not last.reachable:
        sign = f"{unit.source.path} has its version" if unit.source else elsewhere[last.name]
        reason = f"the tag is not on this branch, but {sign}"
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
