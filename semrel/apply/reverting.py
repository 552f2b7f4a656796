"""Takes a release's lines out of a file that the user has edited too.

git's own merge refuses changes to neighbouring lines, and in a manifest those are the usual case.
"""

import io
from difflib import SequenceMatcher
from typing import NamedTuple


class _Hunk(NamedTuple):
    start: int
    end: int
    new_start: int
    new_end: int


def reverted(before: bytes, released: bytes, now: bytes) -> bytes | None:
    """`now`, without the change from `before` to `released`. None if it has changed those very lines.

    Line endings are those of `now`, since git may store other ones than the work tree has.
    """
    old, base, lines = (io.BytesIO(content).readlines() for content in (before, released, now))
    ending = b"\r\n" if b"\r\n" in now and b"\r\n" not in released else b"\n"
    users = _hunks(base, lines)
    for start, end, old_start, old_end in reversed(_hunks(base, old, in_place=len(base) == len(old))):
        if any(hunk.start < end and start < hunk.end for hunk in users):
            return None
        shift = sum(h.new_end - h.new_start - (h.end - h.start) for h in users if h.end <= start)
        lines[start + shift : end + shift] = [line.replace(b"\n", ending) for line in old[old_start:old_end]]
    return b"".join(lines) if all(line.endswith(b"\n") for line in lines[:-1]) else None


def _hunks(old: list[bytes], new: list[bytes], *, in_place: bool = False) -> list[_Hunk]:
    """difflib is slow on a lockfile's repeated lines, so it is spared whatever is plainly the same."""
    one, other = ([line.removesuffix(b"\n").removesuffix(b"\r") for line in lines] for lines in (old, new))
    if in_place:
        return [_Hunk(n, n + 1, n, n + 1) for n in range(len(one)) if one[n] != other[n]]
    same = 0
    while same < min(len(one), len(other)) and one[same] == other[same]:
        same += 1
    one, other = one[same:], other[same:]
    while one and other and one[-1] == other[-1]:
        del one[-1], other[-1]
    changes = SequenceMatcher(None, one, other).get_opcodes()
    return [_Hunk(*(same + n for n in span)) for kind, *span in changes if kind != "equal"]
