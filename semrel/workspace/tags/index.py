"""Splits tags into a prefix and a version, and tells which packages a prefix names."""

import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from operator import attrgetter
from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package
from semrel.ecosystems.schemes import Number, Scheme, VersionError
from semrel.git.repository import TagRef
from semrel.settings.reading import Settings

_VERSION_START = re.compile(r"(?<![0-9.])[0-9]+\.[0-9]")
_PLAIN = re.compile(r"(?i)(?:(?:releases?|rel|version|ver|r)[-_/]?)?(?:v/?)?")
_NAMED = re.compile(r"(.+?)((?:[-@/_]|==)v?)")
_RELEASE_FOLDER = re.compile(r"(?i)^(?:rel|releases?)/")
_ONE_NUMBER = re.compile(r"(?<![0-9.])[0-9]+$")
_BY_PATH, _BY_NAME, _BY_SHORT_NAME, _BY_FOLDER = range(4)


class Tag(NamedTuple):
    name: str
    prefix: str
    number: Number
    commit: str
    reachable: bool


class Series:
    """The tags with one prefix. `named_packages` are the packages that it names; a plain one names none."""

    def __init__(self, prefix: str, named_packages: Sequence[Package], *, plain: bool) -> None:
        self.prefix = prefix
        self.named_packages = named_packages
        self.plain = plain
        self.major = ""  # Such as "2.", where the prefix's other tags are not in it.
        self.refs: list[TagRef] = []
        self._read: dict[Scheme, list[Tag]] = {}

    @property
    def glob(self) -> str:
        return f"{self.prefix}{self.major}*" if self.prefix else "[0-9]*"

    def tags(self, scheme: Scheme) -> list[Tag]:
        """Those that are whole versions in the scheme, lowest first."""
        if scheme not in self._read:
            start, read = len(self.prefix), scheme.read
            found = [
                Tag(ref.name, self.prefix, number, ref.commit, ref.reachable)
                for ref in self.refs
                if (number := read(ref.name[start:]))
            ]
            self._read[scheme] = in_order(found)
        return self._read[scheme]


class TagIndex:
    """Every tag, either in a series or with the reason why it is in none."""

    def __init__(
        self, refs: Iterable[TagRef], packages: Sequence[Package], settings: Settings, own_name: str
    ) -> None:
        self.series: dict[str, Series] = {}
        self.unusable: dict[str, str] = {}
        self._ignored = settings.ignore_tags
        self._own_name = normal(own_name)
        self._stems: dict[str, tuple[int, list[Package]]] = {}
        self._configured: dict[str, list[Package]] = {}
        self._configured_plain = (
            settings.tag_format.removesuffix("{version}") if settings.tag_format else None
        )
        self._counted = {package for package in packages if _has_one_number(package)}
        for package in packages:
            self._learn(package, settings)
        for ref in refs:
            if self._ignored and self.ignores(ref.name):
                self.unusable[ref.name] = f"listed under ignore-tags in {settings.path}"
            elif series := self.series_of(ref.name):
                series.refs.append(ref)
            else:
                self.unusable[ref.name] = why_ignored(ref.name)

    @property
    def plain(self) -> list[Series]:
        return [series for series in self.series.values() if series.plain and series.refs]

    def ignores(self, name: str) -> bool:
        return any(fnmatchcase(name, glob) for glob in self._ignored)

    def series_of(self, name: str) -> Series | None:
        """A name may hold a dotted number before its version, so the first prefix that is known wins."""
        first, end = None, 0
        while start := _VERSION_START.search(name, end):
            begin, end = start.span()
            prefix = name[:begin]
            series = self.series.get(prefix) or self.series.setdefault(prefix, self._new_series(prefix))
            series = self.series.get(name[: end - 1], series)  # One that has a single major number.
            if series.plain or series.named_packages:
                return series
            first = first or series
        return first or (self._series_of_count(name) if self._counted else None)

    def _series_of_count(self, name: str) -> Series | None:
        """`parent-39` is a release only of a package whose version is one number. Else v2 would be one."""
        if not (number := _ONE_NUMBER.search(name)):
            return None
        prefix = name[: number.start()]
        series = self.series.get(prefix) or self._new_series(prefix)
        at_root = series.plain and any(one.path == "." and not one.private for one in self._counted)
        is_theirs = at_root or not self._counted.isdisjoint(series.named_packages)
        return self.series.setdefault(prefix, series) if is_theirs else None

    def _learn(self, package: Package, settings: Settings) -> None:
        if package.tag_major:
            own = Series(fill_prefix(package.traits.tag_prefix, package), [package], plain=False)
            own.major = f"{package.tag_major}."
            self.series[own.prefix + own.major] = own
        for stem, rank in stems(package).items():
            best, named_packages = self._stems.get(normal(stem), (rank, []))
            if rank <= best:
                self._stems[normal(stem)] = (rank, [*named_packages, package] if rank == best else [package])
        if (prefix := configured_prefix(package, settings)) not in (None, self._configured_plain):
            self._configured.setdefault(prefix or "", []).append(package)

    def _new_series(self, prefix: str) -> Series:
        if prefix in self._configured:
            return Series(prefix, self._configured[prefix], plain=False)
        stem = normal(split_prefix(prefix)[0])
        stem = stem if stem in self._stems else _RELEASE_FOLDER.sub("", stem)  # rel/commons-cli-1.11.0
        if prefix != self._configured_plain and stem in self._stems:
            return Series(prefix, self._stems[stem][1], plain=False)
        plain = prefix == self._configured_plain or stem == self._own_name or bool(_PLAIN.fullmatch(prefix))
        return Series(prefix, (), plain=plain)


class TagNames:
    """The names and folders that tags bear, as evidence of packages that nothing else declares."""

    def __init__(self, refs: Iterable[TagRef], settings: Settings) -> None:
        names = [ref.name for ref in refs]
        for glob in settings.ignore_tags:
            names = [name for name in names if not fnmatchcase(name, glob)]
        prefixes = {name[: start.start()] for name in names if (start := _VERSION_START.search(name))}
        parts = [split_prefix(prefix) for prefix in prefixes if not _PLAIN.fullmatch(prefix)]
        self._names = {normal(stem) for stem, _ in parts}
        self.folders = sorted(stem for stem, separator in parts if separator == "/v")

    def name(self, package: Package) -> bool:
        """Whether some tag bears the package's name, with or without its scope."""
        return not self._names.isdisjoint(map(normal, (package.name, folders.base(package.name))))


def _has_one_number(package: Package) -> bool:
    """Only where the ecosystem has versions of its own kind, as Maven has."""
    number = package.source.number if package.source and package.traits.one_tag else None
    return bool(number and len(number.release) == 1)


def last_release(tags: Sequence[Tag]) -> Tag | None:
    """The highest tag that HEAD reaches: a stable one, if there is any."""
    reachable = [tag for tag in reversed(tags) if tag.reachable]
    return next((tag for tag in reachable if not tag.number.prerelease), reachable[0] if reachable else None)


def build_of(number: Number) -> list[int]:
    """The numbers after the `+`."""
    return [int(digits) for digits in re.findall(r"[0-9]+", number.text.partition("+")[2])]


def in_order(tags: Iterable[Tag]) -> list[Tag]:
    """Lowest first. v1.2 may be a valid version, but beside v1.2.0, or v1.2.3 on its commit, it floats."""
    ordered = sorted(tags, key=attrgetter("number.key"))
    if any("+" in tag.name for tag in ordered):  # SemVer calls 1.2.3+9 and 1.2.3+10 equal.
        ordered.sort(key=lambda tag: (tag.number.key, build_of(tag.number)))
    if all(len(tag.number.release) != 2 for tag in ordered):
        return ordered
    whole = [tag for tag in ordered if len(tag.number.release) > 2]
    keys, lines = {tag.number.key for tag in whole}, {(tag.number.release[:2], tag.commit) for tag in whole}

    def floats(tag: Tag) -> bool:
        release = tag.number.release
        return len(release) == 2 and (tag.number.key in keys or (release, tag.commit) in lines)

    return [tag for tag in ordered if not floats(tag)]


def stems(package: Package) -> dict[str, int]:
    """The names that tags may use for a package. Where two packages have one, the lower rank takes it."""
    found = {} if package.path == "." else {folders.base(package.path): _BY_FOLDER, package.path: _BY_PATH}
    short = folders.base(re.sub(r"/v[0-9]+$", "", package.name))
    flat = package.name.removeprefix("@").replace("/", "-")
    return found | {flat: _BY_SHORT_NAME, short: _BY_SHORT_NAME, package.name: _BY_NAME}


def split_prefix(prefix: str) -> tuple[str, str]:
    """A prefix as a name and what follows it; two empty strings if it is not of that form."""
    named = _NAMED.fullmatch(prefix)
    return (named[1], named[2]) if named else ("", "")


def configured_prefix(package: Package, settings: Settings) -> str | None:
    own = settings.package.get(package.name) or settings.package.get(package.path)
    tag_format = (own and own.tag_format) or settings.tag_format
    return (
        fill_prefix(tag_format.removesuffix("{version}"), package) if tag_format else package.own_tag_prefix
    )


def fill_prefix(template: str, package: Package) -> str:
    path = package.tag_folder
    template = template.replace("{path}/", "") if path in ("", ".") else template
    return re.sub(r"\{(name|path)\}", lambda field: package.name if field[1] == "name" else path, template)


def why_ignored(version: str, scheme: Scheme | None = None) -> str:
    """Why a tag, or the part of it after its prefix, is no release."""
    if re.search(r"(^|[^0-9.])[0-9]+(\.[0-9]+)?\.[xX*]$", version):
        return "names a branch, not a version"
    if re.fullmatch(r"(.*[-@/])?v[0-9]+|[0-9]+\.[0-9]+", version):
        return "floating, or not a whole version"
    try:
        if scheme:
            scheme.parse(version)
    except VersionError as error:
        return f"not a version: {error}"
    return "not a version"


def normal(name: str) -> str:
    return name.lower().replace("_", "-")
