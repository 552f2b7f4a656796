"""Decides whose the plain tags (`v1.2.3`) are. Their owners are released together."""

from collections import Counter
from collections.abc import Sequence

from semrel.ecosystems.model import Package, Project
from semrel.ecosystems.schemes import PEP440, SEMVER, same
from semrel.workspace.config import Config
from semrel.workspace.grouping import follows, last_release, stands_alone
from semrel.workspace.past import Past
from semrel.workspace.tags import Series, Tag, TagIndex, in_order
from semrel.workspace.unit import Unit, is_placeholder

# How many of the latest releases show what a manifest has been doing.
_RECENT = 5


def assign_plain_tags(
    units: list[Unit], index: TagIndex, config: Config, past: Past, *, own_name: str, apart: bool
) -> list[Unit]:
    """The units, with the owners of the plain tags made one, which comes first.

    Before the first release only equal versions hint at a group. With `apart`, that is not enough.
    """
    series = [one for one in index.series.values() if one.plain and one.refs]
    recent = _recent(series, units)
    owners = _owners(units, recent, past) if recent else _first_owners(units, apart=apart)
    if not owners and (recent or not units):
        project = Project("plain", ".")
        package = Package(project, own_name, ".", "", None)
        package.from_tags = True
        owners = [Unit([package])]
    if not owners:
        return units
    lead = owners[0]
    alone = config.independent is True or any(stands_alone(package, config) for package in lead.packages)
    joined = [] if alone else [u for u in owners[1:] if not any(stands_alone(p, config) for p in u.packages)]
    for unit in joined:
        lead.absorb(unit)
    lead.plain = True
    lead.series += series
    taken = {lead, *joined}
    return [lead, *(unit for unit in units if unit not in taken)]


def adopt_unclaimed(units: Sequence[Unit], index: TagIndex, past: Past) -> None:
    """A prefix that names no package belongs to the one whose version has lately followed it."""
    by_version: dict[str, list[Unit]] = {}
    for unit in units:
        if unit.source:
            by_version.setdefault(unit.source.version, []).append(unit)
    for series in index.series.values():
        top = None if series.plain or series.claimants else last_release(series.tags(SEMVER))
        if top is None:
            continue
        takers = [
            unit
            for unit in (units if len(units) == 1 else by_version.get(top.number.text, ()))
            if unit.source
            and all(tag.number.release < top.number.release for tag in unit.read_tags(unit.series)[-1:])
            and past.held(unit.source, top.commit, top.number.text)
        ]
        if len(takers) == 1:
            takers[0].series.append(series)


def _recent(series: Sequence[Series], units: Sequence[Unit]) -> list[Tag]:
    """The latest plain releases, highest first. Prereleases count only where there is nothing else."""
    scheme = PEP440 if any(unit.scheme is PEP440 for unit in units) else SEMVER
    tags = in_order(tag for one in series for tag in one.tags(scheme) or one.tags(SEMVER))
    tags = [tag for tag in tags if tag.reachable] or tags
    tags = [tag for tag in tags if not tag.number.prerelease] or tags
    return tags[: -_RECENT - 1 : -1]


def _owners(units: Sequence[Unit], recent: Sequence[Tag], past: Past) -> list[Unit]:
    """The leading unit first."""
    if len(units) == 1 and units[0].at_root:
        return list(units)
    top = recent[0]
    free = [unit for unit in units if not _has_own_line(unit, top)]
    written = [unit for unit in free if _is_written(unit)]
    held = [unit for unit in free if not _is_written(unit) and unit.published and _takes_plain_tags(unit)]
    held_root = [unit for unit in units if unit.at_root and not _is_written(unit) and unit.published]
    public_root = [unit for unit in units if unit.at_root and unit.published]
    followers = [unit for unit in written if follows(unit, top, past)]
    if not followers:
        doubly_tagged = [
            unit for unit in units if _is_written(unit) and unit not in written and follows(unit, top, past)
        ]
        earlier = [
            unit for unit in written if _loyalty(unit, recent[1:], past) and (unit.at_root or not public_root)
        ]
        followers = earlier or sorted(doubly_tagged, key=lambda unit: not unit.at_root)[:1]
    if followers:
        scm = [unit for unit in held if unit.source is None]
        return list(dict.fromkeys([*_lockstep(followers, written, recent, past), *held_root, *scm]))
    if held_root or (held and not public_root):
        return list(dict.fromkeys([*held_root, *held]))
    members = [unit for unit in written if unit.published and unit.packages[0].project.path == "."]
    lead = public_root[:1] or (members if len({_version(unit) for unit in members}) == 1 else [])
    lead = lead or [unit for unit in units if unit.at_root][:1]
    return _with_equals(lead[0], written) if lead else []


def _lockstep(followers: list[Unit], written: list[Unit], recent: Sequence[Tag], past: Past) -> list[Unit]:
    """The followers that go on together. One that differs now stays in only if it never trailed before."""
    if len({_version(unit) for unit in followers}) == 1:
        return _with_equals(min(followers, key=lambda unit: (not unit.published, not unit.at_root)), written)
    loyal = [unit for unit in followers if (unit.published or unit.at_root) and _loyalty(unit, recent, past)]
    pool = loyal or followers
    votes = Counter(_version(unit) for unit in pool)
    lead = max(
        pool, key=lambda u: (u.published, u.at_root, votes[_version(u)], u.number.release if u.number else ())
    )
    return list(dict.fromkeys([*_with_equals(lead, written), *loyal]))


def _first_owners(units: Sequence[Unit], *, apart: bool) -> list[Unit]:
    """Who will own the plain tags of a repository that has none."""
    untagged = [unit for unit in units if not unit.read_tags(unit.series)]
    published = [unit for unit in units if unit.published]
    roots = [unit for unit in untagged if unit.at_root and unit.published]
    if len(units) == 1:
        return untagged
    if len(untagged) < len(units):
        return roots[:1]
    loose = apart or any(package.project.independent for unit in units for package in unit.packages)
    if roots:
        lead = next((unit for unit in roots if unit.source), roots[0])
        return [
            *_with_equals(lead, [] if loose else units),
            *(unit for unit in roots if unit is not lead and not unit.source),
        ]
    if len(published) == 1 and _takes_plain_tags(published[0]):
        return _with_equals(published[0], [] if loose else units)
    lockstep = len({_version(unit) for unit in published}) == 1 and all(map(_takes_plain_tags, published))
    if lockstep and not loose and not any(p.ecosystem == "helm" for p in published[0].packages):
        return _with_equals(published[0], units) if published[0].source else published
    root = [] if published else [unit for unit in units if unit.at_root and unit.source]
    return _with_equals(root[0], [] if loose else units) if root else []


def _with_equals(lead: Unit, units: Sequence[Unit]) -> list[Unit]:
    version, scheme = _version(lead), lead.scheme
    equals = (
        u for u in units if u is not lead and u.source and same(_version(u), version, u.source.scheme, scheme)
    )
    return [lead, *equals]


def _loyalty(unit: Unit, tags: Sequence[Tag], past: Past) -> bool:
    """Whether the unit had the version of each tag at which it existed, and existed at some."""
    source = unit.source
    seen = (
        [past.held(source, tag.commit, tag.number.text) for tag in tags if past.version(source, tag.commit)]
        if source
        else []
    )
    return bool(seen) and all(seen)


def _has_own_line(unit: Unit, top: Tag) -> bool:
    """False for a unit that has no tags of its own, or has left them for the plain ones."""
    own = unit.read_tags(unit.series)
    if not own or not unit.source:
        return bool(own)
    return own[-1].number.release >= top.number.release or same(
        own[-1].number.text, _version(unit), unit.scheme
    )


def _takes_plain_tags(unit: Unit) -> bool:
    """Go finds a module in a subfolder only by tags that start with that folder."""
    return unit.at_root or all(package.ecosystem != "go" for package in unit.packages)


def _is_written(unit: Unit) -> bool:
    return unit.source is not None and not is_placeholder(unit.source)


def _version(unit: Unit) -> str:
    return unit.source.version if unit.source else ""
