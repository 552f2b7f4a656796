"""Applies the difference between two commits to a third.

git's own merge refuses changes to neighbouring lines, and that is the usual case here: somebody rewords a
line of the changelog, and the next update adds a line beside it.
"""

import io
from collections.abc import Collection, Iterator

from semrel.formats import MAX_BYTES
from semrel.git import commits, staging, trees
from semrel.git.repository import Entry, Repository
from semrel.git.trees import Hunk

_FILE_MODES = ("100644", "100755")


class ConflictError(Exception):
    def __init__(self, path: str) -> None:
        self.path = path


def changes_onto(
    repository: Repository, old: str, new: str, onto: str, changelogs: Collection[str] = ()
) -> dict[str, Entry | None]:
    """What must change in `onto`. In `changelogs`, lines that both sides add at one place are all kept."""
    present = repository.tree(onto)
    changes = {}
    for path, (before, after) in commits.differences(repository, old, new).items():
        ours = present.get(path)
        if ours not in (before, after):
            after = _merged_file(repository, before, after, ours, keep_both=path in changelogs)
            if after is None:
                raise ConflictError(path)
        if after != ours:
            changes[path] = after
    return changes


def _merged_file(
    repository: Repository, before: Entry | None, theirs: Entry | None, ours: Entry | None, *, keep_both: bool
) -> Entry | None:
    if not (before and theirs and ours) or any(e.mode not in _FILE_MODES for e in (before, theirs, ours)):
        return None
    contents = [repository.read(entry.sha, MAX_BYTES + 1) for entry in (before, theirs, ours)]
    if any(raw is None or len(raw) > MAX_BYTES or b"\0" in raw for raw in contents):
        return None
    old, their_lines, our_lines = (io.BytesIO(raw or b"").readlines() for raw in contents)
    their_hunks = trees.hunks(repository, before.sha, theirs.sha, their_lines)
    our_hunks = trees.hunks(repository, before.sha, ours.sha, our_lines)
    if keep_both:
        their_hunks, our_hunks = (list(_lined_up(old, hunks)) for hunks in (their_hunks, our_hunks))
    lines = _merged_lines(old, [*their_hunks, *(h for h in our_hunks if h not in their_hunks)], keep_both)
    if lines is None or not all(line.endswith(b"\n") for line in lines[:-1]):
        return None
    (sha,) = staging.store(repository, [b"".join(lines)])
    return Entry(ours.mode if theirs.mode == before.mode else theirs.mode, sha)


def _lined_up(old: list[bytes], hunks: list[Hunk]) -> Iterator[Hunk]:
    """With added lines apart from changed ones, and after a blank line where either side of it would do."""
    for (start, end, new), limit in zip(hunks, [*(hunk.start for hunk in hunks[1:]), len(old)], strict=False):
        changed, added = new[: end - start], new[end - start :]
        if start < end:
            yield Hunk(start, end, changed)
        if added and end < limit and added[0] == old[end] and not old[end].strip():
            end, added = end + 1, [*added[1:], added[0]]
        if added:
            yield Hunk(end, end, added)


def _merged_lines(old: list[bytes], hunks: list[Hunk], keep_both: bool) -> list[bytes] | None:
    lines: list[bytes] = []
    done, last_insertion = 0, -1
    for start, end, new in sorted(hunks, key=lambda hunk: hunk[:2]):
        inserts = start == end
        overlaps = start < done or (inserts and start == last_insertion)
        if overlaps and not (inserts and keep_both):
            return None
        lines += [*old[done:start], *new]
        done, last_insertion = max(done, end), start if inserts else -1
    return lines + old[done:]
