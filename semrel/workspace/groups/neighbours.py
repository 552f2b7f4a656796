"""Joins the manifests of one folder that share a version."""

from collections.abc import Sequence
from itertools import combinations

from semrel.ecosystems.schemes import same
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups.partition import Partition, grouped
from semrel.workspace.groups.signs import is_independent
from semrel.workspace.past import Past
from semrel.workspace.tags.index import Series, last_release
from semrel.workspace.unit import Unit, is_placeholder


def join_neighbours(evidence: Evidence, units: Units) -> Inferred:
    partition = Partition(units)
    packages = (package for project in evidence.projects for package in project.packages)
    free = [p for p in packages if not (p.auxiliary or is_independent(p, evidence.settings))]
    for neighbours in grouped(free, lambda package: package.path):
        for pair in combinations(neighbours, 2):
            one, other = (partition.unit_of[package] for package in pair)
            if one is not other and _share(one, other, evidence.tag_index.plain, evidence.past):
                partition.join(pair, "they lie in one folder, and have had one version", "independent")
    return partition.result()


def _share(one: Unit, other: Unit, plain: Sequence[Series], past: Past) -> bool:
    """Two manifests of one folder share a version if they agree now, or did until the change at hand."""
    first, second = one.source, other.source
    if not (first and second):
        return False
    tags = one.read_tags(one.series + other.series or plain)
    if past.stood_still(first, tags) != past.stood_still(second, tags):
        return False
    if same(first.version, second.version, first.scheme, second.scheme):
        return True
    if is_placeholder(first) or is_placeholder(second):
        return False
    release = last_release(tags)
    return past.agreed(first, second, release.commit if release else past.head)
