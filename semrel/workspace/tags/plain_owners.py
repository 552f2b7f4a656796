"""Decides whose the plain tags (`v1.2.3`) are. Their owners are released together."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from semrel.ecosystems import plain
from semrel.ecosystems.schemes import PEP440, SEMVER, same
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups.partition import together
from semrel.workspace.groups.signs import follows, is_free, with_equals
from semrel.workspace.past import Past
from semrel.workspace.tags.first_owners import first_owners
from semrel.workspace.tags.index import Series, Tag, in_order, last_release
from semrel.workspace.unit import Unit

# How many of the latest releases show what a manifest has been doing.
_RECENT = 5
# Plain tags were given up if one of this many packages got a tag of its own a year after the last of them.
_SAMPLE = 20
_YEAR = 365 * 24 * 60 * 60
EQUAL_SO_FAR = "their versions are equal, and no release shows otherwise yet"


def assign_plain_tags(evidence: Evidence, units: Units) -> Inferred:
    """The owners of the plain tags become one unit, which comes first.

    Before the first release only equal versions hint at a group. With `apart`, or settings that
    tag packages one by one, that is not enough.
    """
    settings, past = evidence.settings, evidence.past
    tags = _plain_tags(evidence.tag_index.plain, units)
    if not units:
        owners, reason = [_whole_repository(evidence)], "no manifest has a version"
    elif not tags:
        apart = evidence.apart or settings.independent is True or settings.tag_format.count("{") > 1
        owners, reason = first_owners(units, apart=apart), EQUAL_SO_FAR
    elif len(units) == 1 and units[0].at_root:
        owners, reason = list(units), "it is the only package"
    elif _given_up(tags, units, past):
        return _left_to_past_owner(evidence, _latest(tags)[0], units)
    else:
        owners, reason = _owners(units, tags, past)
        if not owners:
            owners, reason = [_whole_repository(evidence)], "no package's version has followed them"
    return _united(owners, units, evidence, reason) if owners else (units, ())


def _owners(units: Units, tags: list[Tag], past: Past) -> tuple[list[Unit], str]:
    recent, latest = _latest([tag for tag in tags if tag.reachable] or tags), _latest(tags)
    owners = _by_history(units, recent, past)
    if not latest[0].reachable:
        # Where each release has a branch of its own, the tags that HEAD reaches may all be old.
        likely = owners or _by_history(units, latest, past)
        if likely and _has_reached(likely[0], latest[0]):
            kept = [unit for unit in likely if not _has_parted(unit, likely[0], past)]
            return kept, f"the version has followed the tags up to {latest[0].name}, on another branch"
    if owners:
        return owners, f"the version has followed the tags up to {recent[0].name}"
    return _by_position(units, recent[0]), f"no other package had the version of {recent[0].name}"


def _has_parted(unit: Unit, lead: Unit, past: Past) -> bool:
    """Whether the two differ, and already did at the last commit."""
    if not (unit.written and unit.source and lead.source) or same(unit.version, lead.version, lead.scheme):
        return False
    return not past.agreed(unit.source, lead.source, past.head)


def _plain_tags(series: Sequence[Series], units: Units) -> list[Tag]:
    own = [scheme for unit in units if (scheme := unit.tag_scheme) is not SEMVER]
    scheme = PEP440 if PEP440 in own else own[0] if own else SEMVER
    each = [one.tags(scheme) or one.tags(SEMVER) for one in series]
    return list(each[0]) if len(each) == 1 else in_order(tag for tags in each for tag in tags)


def _latest(tags: list[Tag]) -> list[Tag]:
    """Highest first. Prereleases count only where there is nothing else."""
    stable = [tag for tag in tags if not tag.number.prerelease]
    return (stable or tags)[::-1][:_RECENT]


def _whole_repository(evidence: Evidence) -> Unit:
    return Unit.of(plain.tag_only(evidence.repository_name, ".").packages)


def _united(owners: list[Unit], units: Units, evidence: Evidence, reason: str) -> Inferred:
    lead, *others = dict.fromkeys(owners)
    settings, series = evidence.settings, evidence.tag_index.plain
    joined = [unit for unit in others if is_free(unit, settings)] if is_free(lead, settings) else []
    whole = lead.joined(joined).with_series(*series)._replace(plain=True)
    decisions = [
        whole.decided("tags", one.glob, "are its tags", reason, "tag-format")
        for one in series
        if reason != EQUAL_SO_FAR
    ]
    if joined:
        decisions.append(together(whole, [lead, *joined], reason, "independent"))
    taken = {lead, *joined}
    return [whole, *(unit for unit in units if unit not in taken)], decisions


def _given_up(tags: list[Tag], units: Units, past: Past) -> bool:
    """Whether the plain tags are from the time before each package got tags of its own."""
    named = (tag for unit in units if (tag := last_release(unit.read_tags(unit.series))))
    sample = list(islice(named, _SAMPLE))
    if not sample or any(unit.at_root and unit.published for unit in units):
        return False
    top = _latest(tags)[0]
    last_used = max(past.time(top.commit), past.time(tags[-1].commit))
    if all(past.time(tag.commit) < last_used + _YEAR for tag in sample):
        return False
    # A package that is seldom released may still be using them.
    return not any(_held(unit, top, past) and not _has_own_line(unit, top) for unit in units)


def _left_to_past_owner(evidence: Evidence, top: Tag, units: Units) -> Inferred:
    """Tags that were given up stay in the history of the package that they were made for."""
    owners, series = [unit for unit in units if _held(unit, top, evidence.past)], evidence.tag_index.plain
    if len(owners) != 1:
        return units, ()
    reason = f"it had the version of {top.name}, before each package got tags of its own"
    decisions = [
        owners[0].decided("tags", one.glob, "are its old tags", reason, "ignore-tags") for one in series
    ]
    return [unit.with_series(*series) if unit is owners[0] else unit for unit in units], decisions


def _held(unit: Unit, tag: Tag, past: Past) -> bool:
    return bool(unit.published and unit.source and past.held(unit.source, tag.commit, tag.number.text))


def _by_history(units: Units, recent: Sequence[Tag], past: Past) -> list[Unit]:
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


def _lapsed_followers(units: Units, written: list[Unit], earlier: Sequence[Tag], past: Past) -> list[Unit]:
    """Those that missed only the last tag. Beside a published root, only the root gets that benefit."""
    public_root = any(unit.at_root and unit.published for unit in units)
    return [unit for unit in written if (unit.at_root or not public_root) and _kept_up(unit, earlier, past)]


def _doubly_tagged(units: Units, top: Tag, past: Past) -> list[Unit]:
    """A package whose releases get a plain tag beside its own."""
    found = [unit for unit in units if unit.written and follows(unit, top, past)]
    return sorted(found, key=lambda unit: not unit.at_root)[:1]


def _lockstep(followers: list[Unit], written: list[Unit], recent: Sequence[Tag], past: Past) -> list[Unit]:
    """The followers that go on together. One that differs now stays in only if it never trailed before."""
    if len({unit.written for unit in followers}) == 1:
        return with_equals(max(followers, key=lambda unit: (unit.published, unit.at_root)), written)
    steady = [unit for unit in followers if (unit.published or unit.at_root) and _kept_up(unit, recent, past)]
    votes = Counter(unit.written for unit in steady or followers)

    def weight(unit: Unit) -> tuple[bool, bool, int, tuple[int, ...]]:
        return unit.published, unit.at_root, votes[unit.written], unit.number.release if unit.number else ()

    return [*with_equals(max(steady or followers, key=weight), written), *steady]


def _by_position(units: Units, top: Tag) -> list[Unit]:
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


def _unwritten(units: Units) -> list[Unit]:
    """The published units whose version only plain tags could hold."""
    return [unit for unit in units if not unit.written and unit.published and unit.takes_plain_tags]
