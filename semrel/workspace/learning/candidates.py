"""The files that may have a line to learn, from two git processes however many packages are released."""

import re
from collections.abc import Callable, Iterator, Sequence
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
    rb"[0-9]\.[0-9]+[-._]?(?i:dev|snap|alpha|beta|pre|rc|next|[ab][0-9]|unrel|wip|can|nig|git|head|ma|trunk)"
    rb"|M(?:AJOR|ajor)|major|[0-9]\0"
)
_SIGNS_OF_OTHER_FORMS = ("MAJOR", "Major", "major", "-dev", ".dev", "-DEV", "-SNAPSHOT", "-pre", "-alpha")
_SEPARATORS = (".", ",", ", ", "_", '", "', "', '")


class Candidates(NamedTuple):
    """`gone` are the paths that changed between past releases and are no longer there."""

    files: Iterator[tuple[str, bytes]]
    gone: list[str]


def find_candidates(
    workspace: Workspace, units: Sequence[Releases], is_kept: Callable[[str], bool]
) -> Candidates:
    files, repository = workspace.files, workspace.repository
    texts = {text for one in units for number in one.present for text in spellings(number)} - {"0.0.0"}
    texts |= {text for one in units for text in _without_evidence(one, shallow=repository.shallow)}
    texts |= {tag.number.text for one in units for tag in one.stable[1:2]}  # For a line that was forgotten.
    commit = None if isinstance(files, WorkTree) else workspace.commit
    holding = searching.files_holding(repository, texts, commit) if texts else set()
    changed = searching.files_changed(repository, {pair for one in units for pair in one.pairs()})
    homes = {folder for one in units for folder in ({"."} if one.unit.plain else one.unit.folders)}
    near = {path for path in changed if not homes.isdisjoint(folders.upwards(path))}
    hints = {hint.encode() for one in units for hint in _hints(one)}
    gone = [path for path in changed if path not in files.paths]
    if not any(one.lacks_evidence("whole") for one in units):
        # Fixtures can be huge, and one that past releases did not change has nothing to write or warn of.
        moved = set(map(folders.base, gone))
        holding = {
            p for p in holding if p in changed or folders.base(p) in moved or not signs.is_side_file(p)
        }

    def read() -> Iterator[tuple[str, bytes]]:
        assert isinstance(files, Stored)
        for path in sorted(holding | near):
            if not files.is_plain_file(path) or signs.is_record(path) or is_kept(path):
                continue
            try:
                raw = files.read(path) or b""
            except NotFetched as error:
                error.remedy += "\nOr list the file under keep-files, if it has no copy of the version."
                raise
            except FileError as error:
                if "larger than" not in error.cause:
                    raise
                continue
            if path in holding or any(hint in raw for hint in hints) or _OTHER_FORMS.search(raw):
                yield path, raw

    return Candidates(read(), gone)


def _without_evidence(releases: Releases, *, shallow: bool) -> Iterator[str]:
    """What else to search for, where no two releases show which files they change."""
    if releases.lacks_evidence("whole") and (shallow or releases.all):
        yield from _SIGNS_OF_OTHER_FORMS
        for number in releases.present:
            yield from (separator.join(map(str, number.release)) for separator in _SEPARATORS)
    if shallow and any(map(releases.lacks_evidence, releases.changing_forms[1:])):
        yield from _hints(releases)


def _hints(releases: Releases) -> Iterator[str]:
    for number in releases.present:
        major, minor, *_ = (*number.release, 0)
        yield from (f"{major}{separator}{minor}" for separator in _SEPARATORS)
        yield f"@v{major}"
