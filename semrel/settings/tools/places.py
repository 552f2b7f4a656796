"""Follows a tool's list of files to the places in them."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from semrel import formats
from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.schemes import PEP440, same
from semrel.errors import FileError
from semrel.formats import limits
from semrel.settings.tools import keys, lookalikes
from semrel.settings.tools.model import Listed, Listing, Note, Span, ToolSettings
from semrel.settings.tools.patterns import Patterns, UnreadableError
from semrel.settings.tools.target import Hit, Target

_MOST_WILDCARDS = 6
_MOST_HITS = 1000


def find_places(files: Files, settings: ToolSettings, version: str, name: str) -> Listed:
    if settings.version and same(settings.version, version, PEP440):
        version = settings.version
    search = _Search(files, version, name)
    spans: list[Span] = []
    if (own := settings.own_copy) and settings.version:
        listing = Listing(own, own.document.path, lambda target: keys.in_value(target, own.document, own.key))
        spans += (span._replace(own_copy=True) for span in search.follow(listing))
    for listing in settings.listings:
        spans += search.follow(listing)
    return Listed(tuple(_distinct(spans)), tuple(search.notes.values()))


class _Search:
    def __init__(self, files: Files, version: str, name: str) -> None:
        self.files = files
        self.version = version
        self.name = name
        self.patterns = Patterns()
        self.notes: dict[tuple[str, str], Note] = {}

    def note(self, listing: Listing, problem: str) -> None:
        """Several entries often edit one changelog. One note is enough for them."""
        note = listing.setting.remark(problem)
        self.notes.setdefault((listing.path, problem), note)

    def follow(self, listing: Listing) -> list[Span]:
        spans: list[Span] = []
        problems: list[str] = []
        paths = self._paths(listing, problems)
        for path in paths:
            try:
                spans += self._spans(listing, path)
            except UnreadableError as error:
                problems.append(str(error))
            except FileError as error:
                problems.append(f"lists {error.path}, which {error.cause}")
                if "cannot be read" in error.cause:
                    self.files.skipped[error.path] = error
        if not (spans or problems or listing.optional):
            problems.append(
                f"matches no version in {listing.path}"
                if paths
                else f"lists {listing.path}, and git tracks no such file"
            )
        for problem in problems:
            self.note(listing, problem)
        return spans

    def _paths(self, listing: Listing, problems: list[str]) -> list[str]:
        if listing.path in self.files.paths:
            return [listing.path]
        if any(
            len(re.findall(r"\*+|\{", glob)) > _MOST_WILDCARDS for glob in (listing.path, *listing.excluded)
        ):
            problems.append(
                f"has a glob with more than {_MOST_WILDCARDS} wildcards, which could take too long"
            )
            return []
        wanted, unwanted = folders.Globs(".", [listing.path]), folders.Globs(".", listing.excluded)
        return sorted(path for path in self.files.paths if path in wanted and not unwanted.cover(path))

    def _spans(self, listing: Listing, path: str) -> list[Span]:
        path = self.files.resolve(path)
        raw = self.files.read(path) if path in self.files.paths else None
        if raw is None:
            raise FileError(path, "is missing, or is a link to a file that git does not track", "")
        limits.check_size(path, raw, limits.MAX_SOURCE_BYTES)
        text = re.sub(r"\r\n?", "\n", formats.decode(path, raw).text)
        target = Target(
            self.files,
            path,
            text,
            self.version,
            self.name,
            self.patterns,
            lambda why: self.note(listing, why),
        )
        hits = []
        for hit in listing.find(target):
            hits += [hit] if _stands_alone(text, hit) else []
            if len(hits) > _MOST_HITS:
                raise UnreadableError(f"matches more than {_MOST_HITS} places in {path}, so none is used")
        return list(_located(target, listing, hits)) if hits else []


def _stands_alone(text: str, hit: Hit) -> bool:
    """A search for 1.2.3 also finds 11.2.3, 0.1.2.3 and 1.2.30."""
    before = r"[0-9]\.?$" if "." in text[hit.start : hit.end] else "[0-9]$"
    return not (
        re.search(before, text[max(0, hit.start - 2) : hit.start].replace("\n", " "))
        or text[hit.end : hit.end + 1].isdigit()
    )


def _located(target: Target, listing: Listing, hits: list[Hit]) -> Iterator[Span]:
    lines = target.text.split("\n")
    starts = [0, *accumulate(len(line) + 1 for line in lines)]
    for hit in hits:
        row = bisect_right(starts, hit.start) - 1
        start, end = hit.start - starts[row], hit.end - starts[row]
        text = lines[row][start:end]
        yield Span(
            target.path,
            row + 1,
            start,
            end,
            text,
            hit.form,
            f"{listing.setting.document.path}:{listing.setting.line}",
            skips_prereleases=listing.skips_prereleases or hit.skips_prereleases,
            stale=not same(text, target.current(hit.form), PEP440),
            doubt=""
            if hit.search is None
            else lookalikes.doubt(target.path, lines, row, start, end, target.name, hit.search),
        )


def _distinct(spans: list[Span]) -> Iterator[Span]:
    """Of spans that overlap, the first and longest counts. Of equal ones, the surest does."""
    last = None
    for span in sorted(
        spans, key=lambda s: (s.path, s.line, s.start, -s.end, bool(s.doubt), s.skips_prereleases)
    ):
        if not last or last[:2] != span[:2] or span.start >= last.end:
            last = span
            yield span
