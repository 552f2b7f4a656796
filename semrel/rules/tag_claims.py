"""The rule that compares one tag with the manifests: the tag claims that they have its version."""

import shlex
from collections.abc import Sequence
from typing import NamedTuple

from semrel.ecosystems.model import Place
from semrel.ecosystems.schemes import same
from semrel.rules.mismatches import weight
from semrel.rules.problem import Problem, at, is_template
from semrel.workspace.tags.index import Series
from semrel.workspace.unit import Unit, is_placeholder
from semrel.workspace.workspace import Workspace


class Claim(NamedTuple):
    """`places` should have `version`. There are none where tags alone hold it."""

    unit: Unit
    version: str
    places: Sequence[Place]

    def unmet(self) -> list[Place]:
        scheme = self.unit.scheme
        return [place for place in self.places if not same(place.version, self.version, scheme, place.scheme)]

    def is_met_at(self, workspace: Workspace, commit: str) -> bool:
        """Whether the same places had the version at another commit. A member may be younger than that."""
        written = [version for place in self.places if (version := workspace.past.version(place, commit))]
        return not self.places or (
            bool(written) and all(same(v, self.version, self.unit.scheme) for v in written)
        )


def claims(workspace: Workspace, name: str) -> list[Claim]:
    """What a tag may mean, the likeliest first. Nothing, if it is not the tag of a release."""
    series = None if workspace.tag_index.ignores(name) else workspace.tag_index.series_of(name)
    if series is None:
        return []
    version = name.removeprefix(series.prefix)
    units = _plain_owners(workspace) if series.plain else _named_owners(workspace, series)
    return [Claim(unit, version, _places(unit, series)) for unit in units if _is_release(unit, version)]


def tag_mismatches(
    workspace: Workspace, name: str, meanings: Sequence[Claim], *, made: bool
) -> list[Problem]:
    """A tag is right if any of its meanings is. `made` is false for one that does not exist yet."""
    if not meanings or not all(claim.unmet() for claim in meanings):
        return []
    claim, unmet = meanings[0], meanings[0].unmet()
    members = [place for place in claim.places if place in claim.unit.sources]
    only_some = set(unmet) < set(members)
    severity = weight(workspace, claim.unit, unmet) if only_some else "error"
    words = _about_made if made else _about_unmade
    return [
        at(place, "tag-mismatch", severity, *words(name, claim.version, place.version)) for place in unmet
    ]


def _about_made(name: str, claimed: str, written: str) -> tuple[str, str]:
    remedy = f"delete the tag (git tag -d {shlex.quote(name)}), and tag a commit that has {claimed}"
    return f"has {written} at the tag {name}", remedy


def _about_unmade(name: str, claimed: str, written: str) -> tuple[str, str]:
    return (
        f"has {written}, but the tag is to be {name}",
        f"set it to {claimed} first, or tag {written} instead",
    )


def _named_owners(workspace: Workspace, series: Series) -> list[Unit]:
    owners = [unit for unit in workspace.units if series in unit.series]
    return owners or [
        workspace.unit_of[package] for package in series.named_packages if package in workspace.unit_of
    ]


def _plain_owners(workspace: Workspace) -> list[Unit]:
    """Before the first release, or in a shallow clone, no other tag shows whose `v1.2.3` is."""
    owners = [unit for unit in workspace.units if unit.plain]
    if any(series.plain and series.tags(unit.tag_scheme) for unit in owners for series in unit.series):
        return owners
    if not (owners or workspace.repository.shallow or any(unit.tags for unit in workspace.units)):
        owners = list(workspace.units)
    likely = [unit for unit in owners if _may_lead(unit)]
    written = [unit for unit in workspace.units if unit.source and not is_placeholder(unit.source)]
    return [*likely, *written] if likely else []


def _may_lead(unit: Unit) -> bool:
    """A chart or a private front end in a subfolder often goes with a program that has no manifest."""
    released = unit.published and any(not package.traits.wraps_other_software for package in unit.packages)
    return released or (unit.plain and unit.at_root)


def _is_release(unit: Unit, version: str) -> bool:
    """A tag such as v1.2 floats, unless the package's own versions are as short."""
    number = unit.tag_scheme.read(version)
    if number is None:
        return False
    return len(number.release) > 2 or number.prerelease or bool(unit.number and len(unit.number.release) == 2)


def _places(unit: Unit, series: Series) -> list[Place]:
    """A tag with a member's name speaks for that member alone, which in a group may trail."""
    named = {package.source for package in series.named_packages}
    trailing = {package.source for package in unit.trailing} - {unit.source}
    places = [place for place in unit.sources if place in named]
    places = places or [place for place in unit.sources if place not in trailing]
    # Once the tag is the last release, a copy that it left behind would no longer be known for one.
    places += [copy.place for copy in unit.copies if places and copy.role == "always"]
    return [place for place in places if not is_placeholder(place) and not is_template(place.text)]
