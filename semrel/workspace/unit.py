"""A unit: the packages that share one version and are released together. Most units have one."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from semrel.ecosystems import MARKERS, folders
from semrel.ecosystems.model import Copy, Package, Place
from semrel.ecosystems.schemes import PEP440, SEMVER, Number, Pep440, Scheme, VersionError, same
from semrel.errors import FileError
from semrel.workspace.tags import Series, Tag, in_order

_ECOSYSTEM_ORDER = [*MARKERS, "plain"]


class Unit:
    """`source` is the place that has the unit's version. Without one, the tags hold it."""

    def __init__(self, packages: Iterable[Package], source: Place | None = None) -> None:
        self.packages = sorted(packages, key=_precedence)
        self.source = source or self.packages[0].source
        self.series: list[Series] = []
        self.plain = False
        self.trailing: set[Package] = set()  # Members that may stay below the unit's version.
        self.copies: list[Copy] = []
        self.tags: list[Tag] = []
        self.last_stable: Tag | None = None
        self.last_tag: Tag | None = None

    def __setattr__(self, name: str, value: object) -> None:
        """What is worked out from all members is kept until they or the source change."""
        super().__setattr__(name, value)
        if name in ("packages", "source"):
            for derived in ("scheme", "sources"):
                self.__dict__.pop(derived, None)

    def absorb(self, others: Sequence["Unit"]) -> None:
        own = self.source == self.packages[0].source
        for other in others:
            self.source = self.source or other.source
            self.series += other.series
            self.trailing |= other.trailing
        self.packages = sorted((p for unit in (self, *others) for p in unit.packages), key=_precedence)
        if own and self.packages[0].version == self.version:
            self.source = self.packages[0].source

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
        return any(not package.private and (package.source or package.from_tags) for package in self.packages)

    @property
    def at_root(self) -> bool:
        return any(package.path == "." for package in self.packages)

    @property
    def takes_plain_tags(self) -> bool:
        """Go finds a module in a subfolder only by tags that start with that folder."""
        return self.at_root or all(package.ecosystem != "go" for package in self.packages)

    @property
    def folders(self) -> set[str]:
        """Where its files are. A version that members inherit brings in the workspace's own folder."""
        inherited = self.source and len(self.packages) > 1 and not self.source.path.endswith(".py")
        above = {folders.parent(self.source.path)} if self.source and inherited else set()
        return {package.path for package in self.packages} | above

    @cached_property
    def scheme(self) -> Scheme:
        """What orders its versions. PEP 440 reads SemVer's usual spellings, so it wins in a mixed unit."""
        python = any(p.ecosystem == "python" for p in self.packages) or any(
            isinstance(place.scheme, Pep440) for place in self.sources
        )
        foreign = self.source and self.source.number and not PEP440.read(self.source.version)
        if python and not foreign:
            return PEP440
        return self.source.scheme if self.source else SEMVER

    @property
    def spelling(self) -> Scheme:
        """How its version is spelled in output and, unless they show another habit, in tags."""
        others = [place.scheme for place in self.sources if not isinstance(place.scheme, Pep440)]
        go = any(package.ecosystem == "go" for package in self.packages)
        return others[0] if others else SEMVER if go else self.scheme

    @cached_property
    def sources(self) -> list[Place]:
        """Each member's own place for the version. A placeholder beside a real version is left alone."""
        if self.source is None:
            return []
        own = (package.source for package in self.packages)
        real = (
            place
            for place in own
            if place and (place.version == self.source.version or not is_placeholder(place))
        )
        return list(dict.fromkeys([self.source, *real]))

    @property
    def dissenters(self) -> list[Place]:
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
        own = package.source and (package.source == self.source or not is_placeholder(package.source))
        return package.version if own and self.source else self.number.text if self.number else None

    def last_tag_of(self, package: Package) -> Tag | None:
        """Where members are tagged one by one, the package's own tag of the last release."""
        last = self.last_tag
        own = self.read_tags([series for series in self.series if package in series.claimants])
        return next((tag for tag in reversed(own) if last and tag.number.key == last.number.key), last)

    @property
    def tag_scheme(self) -> Scheme:
        """A tag must have a whole version, even where a manifest may leave numbers out."""
        return PEP440 if self.scheme is PEP440 else SEMVER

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
    order = _ECOSYSTEM_ORDER.index(package.ecosystem)
    return (
        unwritten,
        package.ecosystem == "plain",
        package.private,
        package.path != "." and folders.is_doubtful(package.path),
        folders.depth(package.path),
        order,
        len(package.name),
        package.path,
    )
