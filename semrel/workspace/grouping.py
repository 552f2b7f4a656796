"""Forms units from what manifests and settings declare, and gives each the tags that bear its name."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from semrel.ecosystems import ecosystem, folders
from semrel.ecosystems.model import Bond, Package, Place, Project
from semrel.ecosystems.schemes import same
from semrel.errors import InputError
from semrel.workspace.config import Config, nearest
from semrel.workspace.past import Past
from semrel.workspace.tags import Series, Tag, TagIndex, fill_prefix, last_release
from semrel.workspace.unit import Unit, is_placeholder


class _Partition:
    """Which unit each package is in so far."""

    def __init__(self, packages: Iterable[Package]) -> None:
        self.unit_of = {package: Unit([package]) for package in packages}

    def unite(self, members: Iterable[Package], source: Place | None = None) -> Unit:
        parts = list(dict.fromkeys(self.unit_of[member] for member in members))
        if len(parts) == 1 and source is None:
            return parts[0]
        whole = Unit(package for part in parts for package in part.packages)
        whole.source = source or self.unit_of[whole.packages[0]].source
        whole.series = [series for part in parts for series in part.series]
        whole.trailing = {package for part in parts for package in part.trailing}
        self.unit_of.update(dict.fromkeys(whole.packages, whole))
        return whole


def form_units(projects: Sequence[Project], index: TagIndex, config: Config, past: Past) -> list[Unit]:
    packages = [package for project in projects for package in project.packages if not package.auxiliary]
    partition = _Partition(packages)
    for sharers in _grouped(packages, lambda package: package.source[:2] if package.source else package):
        partition.unite(sharers)
    plain = [series for series in index.series.values() if series.plain]
    for bond in (bond for project in projects for bond in project.bonds):
        if members := [package for package in bond.packages if not package.auxiliary]:
            partition.unite([*members, *_strays(bond, plain, past)], bond.source).trailing.update(members)
    for group in filter(None, config.groups):
        partition.unite(one for name in group for one in named(name, packages, f"{config.path}: groups"))
    for series in index.series.values():
        if series.refs and series.claimants:
            partition.unite(_owners(series, past)).series.append(series)
    free = [package for package in packages if not _stands_alone(package, config)]
    for neighbours in _grouped(free, lambda package: package.path):
        for pair in combinations(neighbours, 2):
            one, other = (partition.unit_of[package] for package in pair)
            if one is not other and _share(one, other, plain, past):
                partition.unite(pair)
    return list(dict.fromkeys(partition.unit_of.values()))


def _strays(bond: Bond, plain: Sequence[Series], past: Past) -> list[Package]:
    if not (bond.source and bond.strays):
        return []
    release = last_release(Unit(bond.packages, bond.source).read_tags(plain))
    commit = release.commit if release else past.head
    return [
        p for p in bond.strays if not p.auxiliary and p.source and past.agreed(p.source, bond.source, commit)
    ]


def _grouped(packages: Iterable[Package], key: Callable[[Package], object]) -> Iterable[list[Package]]:
    groups: dict[object, list[Package]] = {}
    for package in packages:
        groups.setdefault(key(package), []).append(package)
    return groups.values()


def named(name: str, packages: Sequence[Package], where: str) -> list[Package]:
    """The packages that a name, a folder, a manifest or a glob of names stands for."""
    path = folders.join(".", name)
    spelled = name.lower().replace("_", "-")
    globs = folders.Globs(".", [name])
    tests = (
        lambda package: package.name == name,
        lambda package: path in (package.path, package.manifest),
        lambda package: package.name.lower().replace("_", "-") == spelled,
        lambda package: package.name in globs or package.path in globs,
    )
    for test in tests:
        if found := list(filter(test, packages)):
            return found
    short = [
        package for package in packages if name in (folders.base(package.name), folders.base(package.path))
    ]
    if len(short) == 1:
        return short
    raise InputError(
        f"{where}: no package is named {name}.", nearest(name, {package.name for package in packages})
    )


def is_free(unit: Unit, config: Config) -> bool:
    """Whether the configuration lets tags and equal versions tie this unit to another."""
    return config.independent is not True and not any(_stands_alone(one, config) for one in unit.packages)


def _stands_alone(package: Package, config: Config) -> bool:
    listed = config.independent if isinstance(config.independent, tuple) else ()
    return any(name in (package.name, package.path, package.manifest) for name in listed)


def with_equals(lead: Unit, units: Sequence[Unit]) -> list[Unit]:
    version, scheme = lead.version, lead.scheme
    return [lead, *(u for u in units if u.source and same(u.version, version, u.source.scheme, scheme))]


def follows(unit: Unit, tag: Tag, past: Past) -> bool:
    """Whether the unit has the tag's version, or had it at the tag."""
    source, version = unit.source, tag.number.text
    return bool(
        source and (same(source.version, version, unit.scheme) or past.held(source, tag.commit, version))
    )


def _owners(series: Series, past: Past) -> Sequence[Package]:
    """Of several packages with one name, those whose version the tags have followed."""
    if len(series.claimants) == 1:
        return series.claimants
    units = [Unit([package]) for package in series.claimants]
    tops = [(unit, last_release(unit.read_tags([series]))) for unit in units]
    followers = [unit.packages[0] for unit, top in tops if top and follows(unit, top, past)]
    habitual = [
        p for p in series.claimants if fill_prefix(ecosystem(p.ecosystem).TAG_PREFIX, p) == series.prefix
    ]
    return followers or habitual[:1] or [Unit(series.claimants).packages[0]]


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
