"""Pairs the lines of one revision of a file with those of an earlier one, wherever they have moved."""

import re
from collections.abc import Callable, Hashable
from functools import cached_property

from semrel.ecosystems.schemes import Number
from semrel.workspace.learning.mentions import Mention, Page, holds

_NEARBY = 3
_MOST_COMPARED = 30
_ALIKE = 0.6

# From the surest sign to the weakest. Lines are paired only where both revisions have as many with the sign.
_SIGNS: tuple[Callable[[Page, int], Hashable], ...] = (
    lambda page, row: tuple(map(page.shape, range(row - 2, row + 2))),
    lambda page, row: (page.shape(row - 1), page.shape(row)),
    lambda page, row: page.lines[row].strip(),
    lambda page, row: (page.shape(row - 2), page.shape(row)),
    lambda page, row: (page.shape(row), page.shape(row + 1)),
    lambda page, row: page.shape(row),
    # A page may have gained a second line like the first, for the snapshot.
    lambda page, row: (page.shape(row), *(one.text.replace(".", "").isdigit() for one in page.rows[row])),
)


class Matching:
    def __init__(self, now: Page, then: Page) -> None:
        self.now = now
        self.then = then
        self._left_over: dict[str, list[Mention]] = {}

    def counterpart(self, mention: Mention, likely: Number | None = None) -> Mention | None:
        """What stood in its place. For a line that was reworded, only one that held `likely` will do."""
        if (row := self._pairs.get(mention.row)) is None:
            return self._reworded(mention, likely) if likely else None
        ours, theirs = (
            _of_kind(page.rows[at], mention) for page, at in ((self.now, mention.row), (self.then, row))
        )
        return theirs[ours.index(mention)] if len(ours) == len(theirs) else None

    def alike(self, mention: Mention) -> list[Mention]:
        """The same mention in every earlier line of the same shape."""
        position = _of_kind(self.now.rows[mention.row], mention).index(mention)
        rows = (
            _of_kind(self.then.rows[row], mention)
            for row in self._by_shape.get(self.now.shape(mention.row), ())
        )
        return [row[position] for row in rows if position < len(row)]

    @cached_property
    def _by_shape(self) -> dict[Hashable, list[int]]:
        """One row for each text, however often the page repeats it."""
        distinct = {self.then.lines[row].strip(): row for row in self.then.rows}
        return _by_sign(self.then, list(distinct.values()), Page.shape)

    @cached_property
    def _pairs(self) -> dict[int, int]:
        if self.now.lines == self.then.lines:
            return {row: row for row in self.now.rows}
        pairs: dict[int, int] = {}
        for sign in _SIGNS:
            taken = set(pairs.values())
            earlier = _by_sign(self.then, [row for row in self.then.rows if row not in taken], sign)
            for key, rows in _by_sign(
                self.now, [row for row in self.now.rows if row not in pairs], sign
            ).items():
                if len(earlier.get(key, ())) == len(rows):
                    pairs.update(zip(rows, earlier[key], strict=True))
        return pairs

    def _unpaired(self, version: Number) -> list[Mention]:
        """The earlier mentions of a version that have no counterpart, one for each kind of line."""
        if version.text not in self._left_over:
            taken = set(self._pairs.values())
            left = (one for one in self.then.mentions if one.row not in taken and holds(one, version))
            kinds = {(self.then.shape(one.row), one.form): one for one in left}
            self._left_over[version.text] = list(kinds.values())
        return self._left_over[version.text]

    def _reworded(self, mention: Mention, likely: Number) -> Mention | None:
        from difflib import SequenceMatcher

        shape = self.now.shape(mention.row)
        # An earlier line of the very same shape was left unpaired because it is not clear which is which.
        gone = [one for one in self._unpaired(likely)[:_MOST_COMPARED] if self.then.shape(one.row) != shape]
        for one in _of_kind(gone, mention):
            same_end = _has_label(self.now, mention) == _has_label(self.then, one)
            if same_end and SequenceMatcher(None, shape, self.then.shape(one.row)).ratio() >= _ALIKE:
                return one
        return None


def was_added(newer: Page, mention: Mention, older: Page, earlier: Mention | None, version: Number) -> bool:
    """Whether the older `version` is still there, so that the mention is a new entry in a list."""

    def nearby(page: Page, middle: int) -> int:
        rows = (page.rows.get(row, ()) for row in range(middle - _NEARBY, middle + _NEARBY + 1))
        return sum(holds(one, version) for row in rows for one in row if one.form == mention.form)

    like = (newer.shape(mention.row), mention.form, version)
    if 0 < newer.count_like(*like) >= older.count_like(*like):
        return True
    return earlier is not None and 0 < nearby(newer, mention.row) >= nearby(older, earlier.row)


def _has_label(page: Page, mention: Mention) -> bool:
    """As in `1.2.3-patched`, which is no longer the plain version."""
    return bool(re.match(r"[-+~]\w", page.after(mention)))


def _of_kind(mentions: list[Mention], like: Mention) -> list[Mention]:
    return [
        mention
        for mention in mentions
        if len(mention.spots) == len(like.spots) and (mention.form == "major") == (like.form == "major")
    ]


def _by_sign(page: Page, rows: list[int], sign: Callable[[Page, int], Hashable]) -> dict[Hashable, list[int]]:
    found: dict[Hashable, list[int]] = {}
    for row in rows:
        found.setdefault(sign(page, row), []).append(row)
    return found
