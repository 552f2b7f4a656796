"""What a project's own history says of snapshots: whether it writes them, which ones, and in what words."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from semrel.ecosystems.model import Place
from semrel.ecosystems.schemes import Number
from semrel.git.objects import OFFLINE
from semrel.git.process import GitError
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_RELEASES = 3
_COMMITS = 12
_SNAPSHOT = re.compile(r"(?i)(?:[-.]?snapshot|-dev)$")


class Sequel(NamedTuple):
    """The snapshot that came after a release, and the subject of its commit."""

    tag: str
    released: Number
    snapshot: Number
    subject: str


class Wish(NamedTuple):
    """The snapshot that a release is made from. `commit` last had it; None if the files still do."""

    number: Number
    commit: str | None


def is_snapshot(version: str | None) -> bool:
    return bool(version and _SNAPSHOT.search(version))


def wish_of(workspace: Workspace, unit: Unit, source: Place) -> Wish | None:
    """The release's version may have been written by hand, or merged, over the snapshot."""
    number, last = unit.number, unit.last_tag
    if number and is_snapshot(number.text):
        return Wish(number, None)
    if not (number and workspace.commit) or (last and last.number.key >= number.key):
        return None
    span = f"{last.commit}..{workspace.commit}" if last else workspace.commit
    for commit, _ in _changes(workspace, source, "--first-parent", f"-{_COMMITS}", span):
        before = workspace.past.version(source, f"{commit}^")
        if before != source.version:
            wished = unit.scheme.read(before or "")
            return Wish(wished, f"{commit}^") if wished and is_snapshot(before) else None
    return None


def sequels(workspace: Workspace, unit: Unit, source: Place) -> Iterator[Sequel]:
    """Those of the last few releases, the latest first."""
    tags = {tag.commit: tag for tag in reversed(unit.tags) if tag.reachable}
    for tag in islice(tags.values(), _RELEASES):
        changes = _changes(
            workspace, source, "--ancestry-path", "--topo-order", f"{tag.commit}..{workspace.commit}"
        )
        for commit, subject in changes[::-1][:_COMMITS]:
            version = workspace.past.version(source, commit)
            if version != workspace.past.version(source, tag.commit):
                if is_snapshot(version) and (number := unit.scheme.read(version or "")):
                    yield Sequel(tag.name, tag.number, number, subject)
                break


def wording(sequel: Sequel) -> str:
    """The subject with placeholders, and without a pull request's number."""
    snapshot = sequel.snapshot.text
    fields = {
        _SNAPSHOT.sub("", snapshot): "{next}",
        snapshot: "{version}",
        sequel.tag: "{tag}",
        sequel.released.text: "{previous}",
    }
    known = "|".join(map(re.escape, sorted(fields, key=len, reverse=True)))
    subject = re.sub(r" \([#!]\d+\)$", "", sequel.subject)
    return re.sub(rf"(?<![0-9.])(?:{known})(?!\.?[0-9])", lambda found: fields[found[0]], subject)


def without_snapshot(version: str) -> str:
    return _SNAPSHOT.sub("", version)


def _changes(workspace: Workspace, source: Place, *revisions: str) -> list[tuple[str, str]]:
    """The commits that changed the version's file, with their subjects, the latest first."""
    options = ("--format=%H %s", "--no-show-signature", "--no-follow", "--encoding=UTF-8")
    try:
        log = workspace.repository.git.text(
            "log", *options, *revisions, "--", f":(literal){source.path}", env=OFFLINE
        )
    except GitError:
        workspace.repository.require_whole("which snapshots followed past releases")
        raise
    return [(line.partition(" ")[0], line.partition(" ")[2]) for line in log.split("\n") if line]
