"""Decides whose the plain tags (`v1.2.3`) are. Their owners are released together."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from semrel.ecosystems import plain
from semrel.ecosystems.schemes import PEP440, SEMVER, same
from semrel.workspace.config import Config
from semrel.workspace.first_owners import first_owners
from semrel.workspace.grouping import follows, is_free, with_equals
from semrel.workspace.past import Past
from semrel.workspace.tags import Series, Tag, TagIndex, in_order, last_release
from semrel.workspace.unit import Unit

# How many of the latest releases show what a manifest has been doing.
_RECENT = 5
# Plain tags were given up if one of this many packages got a tag of its own a year after the last of them.
_SAMPLE = 20
_YEAR = 365 * 24 * 60 * 60


def assign_plain_tags(
    units: list[Unit], index: TagIndex, config: Config, past: Past, *, own_name: str, apart: bool
) -> list[Unit]:
    """The units, with the owners of the plain tags made one, which comes first.

    Before the first release only equal versions hint at a group. With `apart`, or settings that
    tag packages one by one, that is not enough.
    """
    series = [one for one in index.series.values() if one.plain and one.refs]
    tags = _plain_tags(series, units)
    if not tags:
        apart = apart or config.independent is True or config.tag_format.count("{") > 1
        owners = first_owners(units, apart=apart) if units else [_whole_repository(own_name)]
    elif len(units) == 1 and units[0].at_root:
        owners = units
    elif _given_up(tags, units, past):
        _bequeath(series, _latest(tags)[0], units, past)
        return units
    else:
        owners = _owners(units, tags, past) or [_whole_repository(own_name)]
    return _united(owners, units, series, config) if owners else units


def _owners(units: Sequence[Unit], tags: list[Tag], past: Past) -> list[Unit]:
    recent, latest = _latest([tag for tag in tags if tag.reachable] or tags), _latest(tags)
    owners = _by_history(units, recent, past)
    if not latest[0].reachable:
        # Where each release has a branch of its own, the tags that HEAD reaches may all be old.
        likely = owners or _by_history(units, latest, past)
        if likely and _has_reached(likely[0], latest[0]):
            return [unit for unit in likely if not _has_parted(unit, likely[0], past)]
    return owners or _by_position(units, recent[0])


def _has_parted(unit: Unit, lead: Unit, past: Past) -> bool:
    """Whether the two differ, and already did at the last commit."""
    if not (unit.written and unit.source and lead.source) or same(unit.version, lead.version, lead.scheme):
        return False
    return not past.agreed(unit.source, lead.source, past.head)


def _plain_tags(series: Sequence[Series], units: Sequence[Unit]) -> list[Tag]:
    scheme = PEP440 if any(unit.scheme is PEP440 for unit in units) else SEMVER
    return in_order(tag for one in series for tag in one.tags(scheme) or one.tags(SEMVER))


def _latest(tags: list[Tag]) -> list[Tag]:
    """Highest first. Prereleases count only where there is nothing else."""
    stable = [tag for tag in tags if not tag.number.prerelease]
    return (stable or tags)[::-1][:_RECENT]


def _whole_repository(name: str) -> Unit:
    return Unit(plain.tag_only(name, ".").packages)


def _united(owners: list[Unit], units: list[Unit], series: list[Series], config: Config) -> list[Unit]:
    lead, *others = dict.fromkeys(owners)
    joined = [unit for unit in others if is_free(unit, config)] if is_free(lead, config) else []
    lead.absorb(joined)
    lead.plain = True
    lead.series += series
    taken = {lead, *joined}
    return [lead, *(unit for unit in units if unit not in taken)]


def _given_up(tags: list[Tag], units: Sequence[Unit], past: Past) -> bool:
    """Whether the plain tags are from the time before each package got tags of its own."""
    named = (tag for unit in units if (tag := last_release(unit.read_tags(unit.series))))
    sample = list(islice(named, _SAMPLE))
    if not sample or any(unit.at_root and unit.published for unit in units):
        return False
    top = _latest(tags)[0]
    last_used = max(past.time(top), past.time(tags[-1]))
    if all(past.time(tag) < last_used + _YEAR for tag in sample):
        return False
    # A package that is seldom released may still be using them.
    return not any(_held(unit, top, past) and not _has_own_line(unit, top) for unit in units)


def _bequeath(series: list[Series], top: Tag, units: Sequence[Unit], past: Past) -> None:
    """Tags that were given up stay in the history of the package that they were made for."""
    heirs = [unit for unit in units if _held(unit, top, past)]
    if len(heirs) == 1:
        heirs[0].series += series


def _held(unit: Unit, tag: Tag, past: Past) -> bool:
    return bool(unit.published and unit.source and past.held(unit.source, tag.commit, tag.number.text))


def _by_history(units: Sequence[Unit], recent: Sequence[Tag], past: Past) -> list[Unit]:
    """The units whose version the tags have followed, the leading one first. Those without one go along."""
    top = recent[0]
    free = [unit for unit in units if not _has_own_line(unit, top)]
    written = [unit for unit in free if unit.written and not _was_overtaken(unit, recent, past)]
    followers = (
        [unit for unit in written if follows(unit, top, past)]
        or _lapsed_followers(units, written, recent[1:], past)
        or _doubly_tagged(units, top, past)
    )
    if not followers:
        return []
    from_tags = [unit for unit in _unwritten(free) if unit.source is None]
    root = [unit for unit in _unwritten(units) if unit.at_root]
    return [*_lockstep(followers, written, recent, past), *root, *from_tags]


def _was_overtaken(unit: Unit, recent: Sequence[Tag], past: Past) -> bool:
    """Whether the tags have merely passed by the version of a package that takes no part in them."""
    return unit.source is not None and past.stood_still(unit.source, recent[::-1])


def _has_reached(unit: Unit, tag: Tag) -> bool:
    return bool(unit.number and unit.number.release >= tag.number.release)


def _lapsed_followers(
    units: Sequence[Unit], written: list[Unit], earlier: Sequence[Tag], past: Past
) -> list[Unit]:
    """Those that missed only the last tag. Beside a published root, only the root gets that benefit."""
    public_root = any(unit.at_root and unit.published for unit in units)
    return [unit for unit in written if (unit.at_root or not public_root) and _kept_up(unit, earlier, past)]


def _doubly_tagged(units: Sequence[Unit], top: Tag, past: Past) -> list[Unit]:
    """A package whose releases get a plain tag beside its own."""
    found = [unit for unit in units if unit.written and follows(unit, top, past)]
    return sorted(found, key=lambda unit: not unit.at_root)[:1]


def _lockstep(followers: list[Unit], written: list[Unit], recent: Sequence[Tag], past: Past) -> list[Unit]:
    """The followers that go on together. One that differs now stays in only if it never trailed before."""
    if len({unit.written for unit in followers}) == 1:
        return with_equals(max(followers, key=lambda unit: (unit.published, unit.at_root)), written)
    loyal = [unit for unit in followers if (unit.published or unit.at_root) and _kept_up(unit, recent, past)]
    votes = Counter(unit.written for unit in loyal or followers)

    def weight(unit: Unit) -> tuple[bool, bool, int, tuple[int, ...]]:
        return unit.published, unit.at_root, votes[unit.written], unit.number.release if unit.number else ()

    return [*with_equals(max(loyal or followers, key=weight), written), *loyal]


def _by_position(units: Sequence[Unit], top: Tag) -> list[Unit]:
    """Where no manifest has followed the tags: the root, else the members, else a private root."""
    free = [unit for unit in units if not _has_own_line(unit, top)]
    written = [unit for unit in free if unit.written]
    roots = [unit for unit in units if unit.at_root]
    public_roots = [unit for unit in roots if unit.published]
    if _unwritten(roots) or (_unwritten(free) and not public_roots):
        return _unwritten([*roots, *free])
    members = [unit for unit in written if unit.published and unit.packages[0].project.path == "."]
    # Members and private roots that are below tags which they never followed have nothing to do with them.
    in_step = len({unit.written for unit in members}) == 1 and _has_reached(members[0], top)
    private_roots = [unit for unit in roots if not unit.written or _has_reached(unit, top)]
    leads = public_roots or (members if in_step else private_roots)
    return with_equals(leads[0], written) if leads else []


def _kept_up(unit: Unit, tags: Sequence[Tag], past: Past) -> bool:
    return unit.source is not None and past.kept_up(unit.source, tags)


def _has_own_line(unit: Unit, top: Tag) -> bool:
    """False for a unit that has no tags of its own, or has left them for the plain ones."""
    own = unit.read_tags(unit.series)
    if not own or not unit.source:
        return bool(own)
    last = own[-1].number
    return last.release >= top.number.release or same(last.text, unit.version, unit.scheme)


def _unwritten(units: Sequence[Unit]) -> list[Unit]:
    """The published units whose version only plain tags could hold."""
    return [unit for unit in units if not unit.written and unit.published and unit.takes_plain_tags]
