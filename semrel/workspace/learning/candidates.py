"""The files that may have a line to learn, from two git processes however many packages are released."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.errors import FileError, NotFetched
from semrel.git import searching
from semrel.workspace.learning import signs
from semrel.workspace.learning.mentions import spellings
from semrel.workspace.learning.releases import Releases
from semrel.workspace.snapshots import Stored, WorkTree
from semrel.workspace.workspace import Workspace

# What a file has if a version stands in it in another form than in full: a cheap test before a careful one.
_OTHER_FORMS = re.compile(
    rb"[0-9]\.[0-9]+[-._]?(?i:dev|snap|alpha|beta|pre|rc|next|[ab][0-9]|unrel|wip|can|nig)|M(?:AJOR|ajor)|major|[0-9]\0"
)


class Candidates(NamedTuple):
    """`gone` are the paths that changed between past releases and are no longer there."""

    files: Iterator[tuple[str, bytes]]
    gone: list[str]


def find_candidates(workspace: Workspace, units: Sequence[Releases]) -> Candidates:
    files, repository = workspace.files, workspace.repository
    texts = {text for one in units for number in one.present for text in spellings(number)} - {"0.0.0"}
    commit = None if isinstance(files, WorkTree) else workspace.commit
    holding = searching.files_holding(repository, texts, commit) if texts else set()
    changed = searching.files_changed(repository, {pair for one in units for pair in one.pairs()})
    homes = {folder for one in units for folder in ({"."} if one.unit.plain else one.unit.folders)}
    near = {path for path in changed if not homes.isdisjoint(folders.upwards(path))}
    hints = {hint for one in units for hint in _hints(one)}

    def read() -> Iterator[tuple[str, bytes]]:
        assert isinstance(files, Stored)
        for path in sorted(holding | near):
            if not files.is_plain_file(path) or signs.is_record(path):
                continue
            try:
                raw = files.read(path) or b""
            except NotFetched:
                raise
            except FileError as error:
                if "larger than" not in error.cause:
                    raise
                continue
            if path in holding or any(hint in raw for hint in hints) or _OTHER_FORMS.search(raw):
                yield path, raw

    return Candidates(read(), [path for path in changed if path not in files.paths])


def _hints(releases: Releases) -> Iterator[bytes]:
    for number in releases.present:
        major, minor, *_ = (*number.release, 0)
        yield from (f"{major}{separator}{minor}".encode() for separator in (".", ",", ", ", "_"))
        yield f"@v{major}".encode()
