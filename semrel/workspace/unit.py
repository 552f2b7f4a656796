"""A unit: the packages that share one version and are released together. Most units have one."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from semrel.decisions import Decision, Topic
from semrel.ecosystems import MARKERS, folders
from semrel.ecosystems.model import Copy, Package, Place
from semrel.ecosystems.schemes import PEP440, SEMVER, Number, Pep440, Scheme, VersionError, same
from semrel.errors import FileError
from semrel.workspace.tags.index import Series, Tag, in_order

_ECOSYSTEM_ORDER = [*MARKERS, "plain"]


class _Fields(NamedTuple):
    packages: tuple[Package, ...]
    source: Place | None  # The place that has its version. Without one, the tags hold it.
    series: tuple[Series, ...] = ()
    plain: bool = False  # Whether it owns the tags that name no package, such as v1.2.3.
    trailing: frozenset[Package] = frozenset()  # Members that may stay below its version.
    file_reader: tuple[Package, Place] | None = None  # A member whose version is in a VERSION file beside it.
    copies: tuple[Copy, ...] = ()
    tags: Sequence[Tag] = ()
    last_stable: Tag | None = None
    last_tag: Tag | None = None


class Unit(_Fields):
    """Frozen. A unit is equal only to itself, since comparing thousands of tags would be slow."""

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    @staticmethod
    def of(packages: Iterable[Package], source: Place | None = None) -> "Unit":
        members = tuple(sorted(packages, key=_precedence))
        return Unit(members, source or members[0].source)

    def joined(self, others: Sequence["Unit"]) -> "Unit":
        """With the others' packages and tags, and its own version."""
        parts = (self, *others)
        whole = Unit.of(package for unit in parts for package in unit.packages)
        source = next((unit.source for unit in parts if unit.source), None)
        if self.source == self.packages[0].source and whole.packages[0].version == (
            source.version if source else ""
        ):
            source = whole.source
        return self._replace(
            packages=whole.packages,
            source=source,
            series=tuple(series for unit in parts for series in unit.series),
            trailing=self.trailing.union(*(unit.trailing for unit in others)),
        )

    def with_series(self, *series: Series) -> "Unit":
        return self._replace(series=(*self.series, *series))

    def with_copies(self, *copies: Copy) -> "Unit":
        return self._replace(copies=(*self.copies, *copies))

    def decided(
        self, topic: Topic, subject: str, decision: str, reason: str, setting: str | None = None
    ) -> Decision:
        return Decision(topic, subject, decision, reason, setting, self.packages[0])

    def source_of(self, package: Package) -> Place | None:
        """The member's own place for the version."""
        return self.file_reader[1] if self.file_reader and self.file_reader[0] is package else package.source

    @property
    def version(self) -> str:
        """What its source says; empty without one."""
        return self.source.version if self.source else ""

    @property
    def written(self) -> str:
        """Its version, if a file has one that is no placeholder."""
        return "" if self.source is None or is_placeholder(self.source) else self.source.version

    @property
    def name(self) -> str:
        return self.packages[0].name

    @property
    def published(self) -> bool:
        return any(
            not package.private and (self.source_of(package) or package.from_tags)
            for package in self.packages
        )

    @property
    def at_root(self) -> bool:
        return any(package.path == "." for package in self.packages)

    @property
    def fetched_by_tag(self) -> bool:
        return any(package.traits.fetches_by_tag for package in self.packages)

    @property
    def takes_plain_tags(self) -> bool:
        """Go finds a module in a subfolder only by tags that start with that folder."""
        return self.at_root or not self.fetched_by_tag

    @property
    def folders(self) -> set[str]:
        """Where its files are. A version that members inherit brings in the workspace's own folder."""
        inherited = self.source and len(self.packages) > 1 and not self.source.path.endswith(".py")
        above = {folders.parent(self.source.path)} if self.source and inherited else set()
        return {package.path for package in self.packages} | above

    @cached_property
    def scheme(self) -> Scheme:
        """What orders its versions. PEP 440 reads SemVer's usual spellings, so it wins in a mixed unit."""
        own = [package.traits.scheme for package in self.packages if package.traits.scheme]
        if PEP440 in own or any(isinstance(place.scheme, Pep440) for place in self.sources):
            own = [PEP440]
        if own and not (self.source and self.source.number and not own[0].read(self.source.version)):
            return own[0]
        return self.source.scheme if self.source else SEMVER

    @property
    def spelling(self) -> Scheme:
        """How its version is spelled in output and, unless they show another habit, in tags."""
        others = [place.scheme for place in self.sources if not isinstance(place.scheme, Pep440)]
        return others[0] if others else SEMVER if self.fetched_by_tag else self.scheme

    @cached_property
    def sources(self) -> list[Place]:
        """Each member's own place for the version. A placeholder beside a real version is left alone."""
        if self.source is None:
            return []
        own = map(self.source_of, self.packages)
        real = (
            place
            for place in own
            if place and (place.version == self.source.version or not is_placeholder(place))
        )
        return list(dict.fromkeys([self.source, *real]))

    @property
    def mismatched_places(self) -> list[Place]:
        """The members' places that must have the unit's version, and have another."""
        trailing, version, scheme = {package.source for package in self.trailing}, self.version, self.scheme
        return [p for p in self.sources if p not in trailing and not same(p.version, version, scheme)]

    @property
    def number(self) -> Number | None:
        """The current version. None if it is invalid, or if only tags hold it and there are none."""
        if self.source:
            return self.scheme.read(self.source.version) if self.source.number else None
        return self.last_tag.number if self.last_tag else None

    def require_number(self) -> Number | None:
        """`number`, or a FileError that names what is wrong with the version."""
        for place in self.sources:
            try:
                place.scheme.parse(place.version)
            except VersionError as error:
                cause = f"the version {place.text!r} is not valid {place.scheme.title}: {error}"
                raise FileError(place.path, cause, "Write a version such as 1.2.3.", place.line) from None
        return self.number

    def version_of(self, package: Package) -> str | None:
        """As the package's manifest spells it, or else as the unit has it."""
        place = self.source_of(package)
        if place and self.source and (place == self.source or not is_placeholder(place)):
            return place.version
        return self.number.text if self.number else None

    def last_tag_of(self, package: Package) -> Tag | None:
        """Where members are tagged one by one, the package's own tag of the last release."""
        last = self.last_tag
        own = self.read_tags([series for series in self.series if package in series.named_packages])
        return next((tag for tag in reversed(own) if last and tag.number.key == last.number.key), last)

    @property
    def tag_scheme(self) -> Scheme:
        """A tag must have a whole version, even where a manifest may leave numbers out."""
        scheme = self.scheme
        return scheme if scheme is PEP440 or any(p.traits.scheme is scheme for p in self.packages) else SEMVER

    def read_tags(self, series: Sequence[Series]) -> list[Tag]:
        """The tags of some series, as versions of this unit."""
        scheme = self.tag_scheme
        return (
            in_order(tag for one in series for tag in one.tags(scheme))
            if len(series) != 1
            else series[0].tags(scheme)
        )


def is_placeholder(place: Place) -> bool:
    return place.version.startswith("0.0") and bool(place.number and place.number.placeholder)


def _precedence(package: Package) -> tuple[bool, bool, bool, bool, int, int, int, str]:
    """The first package names the unit. Among equals the shortest name is the likeliest main one."""
    unwritten = package.source is None or is_placeholder(package.source)
    order = _ECOSYSTEM_ORDER.index(package.traits.name)
    return (
        unwritten,
        not package.traits.has_manifests,
        package.private,
        package.path != "." and folders.is_doubtful(package.path),
        folders.depth(package.path),
        order,
        len(package.name),
        package.path,
    )
