"""Leaves alone a manifest whose version has stood still while the tags went on."""

from semrel.decisions import Decision
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.past import Past
from semrel.workspace.unit import Unit

_COMPARED = 3


def leave_unfollowed(evidence: Evidence, units: Units) -> Inferred:
    found, decisions = [], []
    for unit in units:
        if evidence.settings.learn and unit.source and (tags := _passed_by(unit, evidence.past)):
            reason = f"it had {unit.version} at {' and '.join(tags)} too, so the tags alone hold the version"
            decisions.append(
                Decision(
                    "file", unit.source.path, "left alone", reason, "learn", unit.packages[0], unit.source
                )
            )
            unit = unit._replace(source=None)
        found.append(unit)
    return found, decisions


def _passed_by(unit: Unit, past: Past) -> list[str]:
    """The last two releases, if the manifest had its present version at them, and that was not theirs."""
    source, number, last = unit.source, unit.number, unit.last_stable
    if not (source and number and last) or number.key == last.number.key or unit.mismatched_places:
        return []
    seen = (tag for tag in unit.tags if tag.reachable or (past.shallow and tag.number.key <= last.number.key))
    stable = {tag.number.key: tag for tag in seen if not tag.number.prerelease}
    recent = list(stable.values())[::-1][:_COMPARED]
    # One that missed only the last two was forgotten, and the user must say what comes next.
    if len(recent) < 2 or any(tag.number.key == number.key for tag in recent):
        return []
    stood_still = all(past.held(source, tag.commit, source.version) for tag in recent[:2])
    return [tag.name for tag in recent[:2]] if stood_still else []
