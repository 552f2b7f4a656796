"""The Comparator value."""

from __future__ import annotations

from ._bounds import Clause, allowed, span_of, spell_bound
from ._errors import InvalidRange, InvalidVersion
from ._range_syntax import single_spaced
from ._version import Version, from_key, key_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Comparator:
    """One immutable comparison, such as `>=1.2.3`. Any version satisfies the empty comparator."""

    __slots__ = ("_clause", "_loose")
    _clause: Clause
    _loose: bool

    def __init__(self, text: str | Comparator, *, loose: bool = False) -> None:
        if isinstance(text, Comparator):
            self._clause, self._loose = text._clause, loose or text._loose
        else:
            self._clause, self._loose = _read(single_spaced(text), loose), loose

    @property
    def operator(self) -> str:
        """`<`, `<=`, `>`, `>=`, or empty for equality."""
        return self._clause[0][0] if self._clause else ""

    @property
    def semver(self) -> Version | None:
        """The version that is compared with, or None if any will do."""
        return from_key(self._clause[0][1]) if self._clause else None

    @property
    def value(self) -> str:
        return "".join(map(spell_bound, self._clause))

    def test(self, version: str | Version) -> bool:
        """Whether the version satisfies it. Unlike a range, a comparator has no rule for prereleases."""
        low, high = span_of(self._clause)
        try:
            return not self._clause or low <= key_of(version, self._loose) < high
        except InvalidVersion:
            return False

    __contains__ = test

    def intersects(self, other: str | Comparator, *, include_prerelease: bool = False) -> bool:
        """Whether some version satisfies both, each taken as a range."""
        theirs = Comparator(other, loose=self._loose)._clause
        return bool(allowed([self._clause], include_prerelease) & allowed([theirs], include_prerelease))

    def __str__(self) -> str:
        return self.value

    def __repr__(self) -> str:
        return f"Comparator({self.value!r})"

    def __reduce__(self) -> tuple[Callable[[Clause, bool], Comparator], tuple[Clause, bool]]:
        return from_clause, (self._clause, self._loose)

    def __hash__(self) -> int:
        return hash(self._clause)

    def __eq__(self, other: object) -> bool:
        return self._clause == other._clause if isinstance(other, Comparator) else NotImplemented


def from_clause(clause: Clause, loose: bool) -> Comparator:
    """The comparator for a clause of one bound, or of none."""
    comparator = Comparator.__new__(Comparator)
    comparator._clause, comparator._loose = clause, loose
    return comparator


def _read(text: str, loose: bool) -> Clause:
    if not text:
        return ()
    operator = next((sign for sign in ("<=", ">=", "<", ">", "=") if text.startswith(sign)), "")
    try:
        return (("" if operator == "=" else operator, key_of(text[len(operator) :].lstrip(" "), loose)),)
    except InvalidVersion as error:
        raise InvalidRange(text, error.reason) from None
