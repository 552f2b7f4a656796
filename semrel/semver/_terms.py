"""Reads one term of a range, such as `^1.2`, `>=1.x` or `1 - 2`, into the bounds that it stands for."""

from __future__ import annotations

from ._bounds import NOTHING, Bound
from ._edges import BOTTOM, first_prerelease, release_from
from ._errors import InvalidVersion
from ._keys import MAX_NUMBER, RELEASE, Key
from ._text import DOTTED, PRERELEASE, pattern
from ._version import key_of
from ._version_syntax import Fault, prerelease_key, read_number

PARTS = ("major", "minor", "patch")
WILDCARDS = ("x", "X", "*")

_PARTIAL = r"([v= ]*+)({part})(?:\.({part})(?:\.({part})(?:{prerelease})?)?)?"
_STRICT = _PARTIAL.format(part="0|[1-9][0-9]{0,256}|[xX*]", prerelease=f"-({PRERELEASE})")
_LOOSE = _PARTIAL.format(part="[0-9]{1,256}|[xX*]", prerelease=f"-?({DOTTED})")
_OPERATOR = r"~>?|\^|[<>]?=?"
_BUILD = rf"\+{DOTTED}"
_STAR = r"[<>]?=?\*"
_ZERO: Key = (0, 0, 0, RELEASE)


def without_builds(text: str) -> str:
    """In a range, build metadata is a comment, wherever it stands."""
    return pattern(_BUILD).sub("", text) if "+" in text else text


class Unreadable(Fault):
    """A term with no meaning, which loose mode skips. A number that is too large is an error in any mode."""


class Partial:
    """A version whose last numbers may be missing or wildcards. `given` is the numbers before those."""

    __slots__ = ("gapped", "given", "prefix", "prerelease", "text")

    def __init__(self, text: str, prefix: str, parts: list[str], prerelease: str) -> None:
        count = next((at for at, part in enumerate(parts) if not part.isdigit()), 3)
        self.text = text
        self.prefix = prefix
        self.given = parts[:count]
        self.gapped = any(map(str.isdigit, parts[count:]))
        self.prerelease = prerelease if count == 3 else ""

    @property
    def complete(self) -> bool:
        return len(self.given) == 3

    def floor(self) -> Key:
        """The lowest release that has the given numbers."""
        return _release([int(part) for part in self.given])

    def ceiling(self, kept: int = 3) -> Key:
        """The lowest version above all those that share the first `kept` numbers."""
        numbers = [int(part) for part in self.given[:kept]]
        numbers[-1] += 1
        return first_prerelease(_release(numbers))


def _release(numbers: list[int]) -> Key:
    if max(numbers) > MAX_NUMBER:
        raise Fault(f"a bound's {PARTS[numbers.index(max(numbers))]} number is above {MAX_NUMBER}")
    return (*(*numbers, 0, 0)[:3], RELEASE)


class TermReader:
    """Keeps the two options, since nearly every term's meaning depends on them."""

    __slots__ = ("_include_prerelease", "_loose", "_operator", "_partial")

    def __init__(self, loose: bool, include_prerelease: bool) -> None:
        self._loose = loose
        self._include_prerelease = include_prerelease
        self._operator = pattern(_OPERATOR)
        self._partial = pattern(_LOOSE if loose else _STRICT)

    def term(self, text: str) -> list[Bound]:
        operator, rest = self._split(text)
        partial = self._read(rest)
        if partial and operator == "^":
            return self._compatible(partial, _caret_width(partial.given))
        if partial and operator in ("~", "~>"):
            return self._compatible(partial, 2)
        if partial and partial.complete:
            return self._primitive(operator, partial)
        if partial and not partial.gapped:
            return self._wildcard(operator, partial)
        if "*" in text:  # npm overlooks one stray star beside a whole version, as in `1.2.3*`.
            operator, starless = self._split(without_builds(pattern(_STAR).sub("", text, count=1)))
            partial = self._read(starless)
            if partial and partial.complete and operator[:1] not in ("^", "~"):
                return self._primitive(operator, partial)
        raise Unreadable(_why_unreadable(rest))

    def hyphen(self, start: str, end: str) -> list[Bound] | None:
        """The bounds of `start - end`, or None if either side is not a version."""
        low, high = self._read(start), self._read(end)
        return self._hyphen_start(low) + self._hyphen_end(high) if low and high else None

    def _split(self, text: str) -> tuple[str, str]:
        found = self._operator.match(text)
        operator = found[0] if found else ""
        return operator, text[len(operator) :]

    def _read(self, text: str) -> Partial | None:
        found = self._partial.fullmatch(text)
        if not found:
            return None
        prefix, *parts, prerelease = found.groups("")
        return Partial(text, prefix, parts, prerelease)

    def _key(self, text: str) -> Key:
        try:
            return key_of(text, self._loose)
        except InvalidVersion as error:
            raise Fault(error.reason) from None

    def _exact(self, partial: Partial) -> Key:
        """The version that a complete partial names, whatever its prefix."""
        return (
            self._key(f"{'.'.join(partial.given)}-{partial.prerelease}")
            if partial.prerelease
            else partial.floor()
        )

    def _first(self, partial: Partial) -> Key:
        return first_prerelease(partial.floor()) if self._include_prerelease else partial.floor()

    def _at_least(self, key: Key, plain: bool = True) -> list[Bound]:
        """npm drops the lowest bound if it is written plainly, which changes what `||` and 0.0.0-x do."""
        return [] if plain and key == (BOTTOM if self._include_prerelease else _ZERO) else [(">=", key)]

    def _primitive(self, operator: str, partial: Partial) -> list[Bound]:
        key = self._key(partial.text)
        if operator == ">=":
            return self._at_least(key, partial.text in ("0.0.0", "0.0.0-0"))
        return [("" if operator == "=" else operator, key)]

    def _compatible(self, partial: Partial, kept: int) -> list[Bound]:
        if not partial.given:
            return []
        low = self._exact(partial) if partial.complete else self._first(partial)
        return [*self._at_least(low, _unpadded(partial)), ("<", partial.ceiling(kept))]

    def _wildcard(self, operator: str, partial: Partial) -> list[Bound]:
        if not partial.given:
            return [NOTHING] if operator in ("<", ">") else []
        if operator == ">":
            return [
                (">=", partial.ceiling() if self._include_prerelease else release_from(partial.ceiling()))
            ]
        if operator == ">=":
            return self._at_least(self._first(partial), _unpadded(partial))
        if operator == "<":
            return [("<", first_prerelease(partial.floor()))]
        if operator == "<=":
            return [("<", partial.ceiling())]
        return self._compatible(partial, 2)

    def _hyphen_start(self, partial: Partial) -> list[Bound]:
        if not partial.complete:
            return self._wildcard(">=", partial)
        if self._include_prerelease and not partial.prerelease:
            return self._at_least(first_prerelease(self._key(partial.text)), partial.text == "0.0.0")
        return self._primitive(">=", partial)

    def _hyphen_end(self, partial: Partial) -> list[Bound]:
        if partial.prerelease:
            return [("<=", self._exact(partial))]
        if partial.complete and not self._include_prerelease:
            return self._primitive("<=", partial)
        return self._wildcard("<=", partial)


def _caret_width(given: list[str]) -> int:
    """How many numbers a caret keeps fixed: up to the first that is not zero."""
    return next((at for at, part in enumerate(given, 1) if part != "0"), 3)


def _unpadded(partial: Partial) -> bool:
    return all(len(part) == 1 for part in partial.given) and len(partial.prerelease) < 2


def _why_unreadable(text: str) -> str:
    core, hyphen, prerelease = text.lstrip("v=").partition("-")
    parts = core.split(".")
    if not core:
        return "expected a version"
    try:
        for part, name in zip(parts, PARTS, strict=False):
            if part not in WILDCARDS:
                read_number(part, name)
        if len(parts) > 3:
            return "unexpected '.' after the patch number"
        if hyphen and len(parts) < 3:
            return "a prerelease needs all three numbers"
        if hyphen:
            prerelease_key(prerelease[:256])
    except Fault as fault:
        return str(fault)
    return "a number follows a wildcard"
