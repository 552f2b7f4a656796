"""Reads the text of a range into clauses: its alternatives, each a tuple of bounds."""

from __future__ import annotations

from ._bounds import NOTHING, Bound, Clause
from ._errors import InvalidRange, quoted
from ._terms import TermReader, Unreadable, without_builds
from ._text import SPACES, pattern
from ._version_syntax import Fault

MAX_RANGE_LENGTH = 1_000_000

_WORD = f"[^{SPACES}]+"
_SIGNS = "<>=^~v"
_VERSION_STARTS = frozenset("0123456789xX*")


def single_spaced(text: object) -> str:
    if not isinstance(text, str):
        raise InvalidRange(text, f"expected a string, not {type(text).__name__}")
    spaced = " ".join(text.split() if text.isprintable() else pattern(_WORD).findall(text))
    if len(spaced) > MAX_RANGE_LENGTH:
        raise InvalidRange(text, f"longer than {MAX_RANGE_LENGTH:,} characters")
    return spaced


def read_range(text: str, loose: bool, include_prerelease: bool) -> tuple[Clause, ...]:
    """The clauses of a single-spaced range."""
    reader = TermReader(loose, include_prerelease)
    try:
        read = [_clause(alternative.strip(" "), reader, loose) for alternative in text.split("||")]
    except Fault as fault:
        raise InvalidRange(text, str(fault)) from None
    clauses = [clause for clause in read if clause is not None]
    if not clauses:
        raise InvalidRange(text, "no part of it names a version")
    if () in clauses:  # As in npm, even though another alternative may have allowed a prerelease.
        return ((),)
    return tuple(clause for clause in clauses if clause != (NOTHING,)) or ((NOTHING,),)


def _clause(text: str, reader: TermReader, loose: bool) -> Clause | None:
    """None if loose mode skipped every term."""
    text = without_builds(text)
    start, hyphen, end = text.partition(" - ")
    try:
        bounds = reader.hyphen(start, end.rstrip(" ")) if hyphen else None
    except Fault as fault:
        raise Fault(f"{fault}, in {quoted(text)}") from None
    if bounds is None:
        bounds = _all_of(_terms(text), reader, loose)
    if bounds is None:
        return None
    return (NOTHING,) if NOTHING in bounds else tuple(dict.fromkeys(bounds))


def _all_of(terms: list[str], reader: TermReader, loose: bool) -> list[Bound] | None:
    bounds: list[Bound] = []
    understood = False
    for at, term in enumerate(terms):
        try:
            found = reader.term(term) if term else []
        except Fault as fault:
            if loose and isinstance(fault, Unreadable):
                continue
            if term == "-":
                raise Fault("a hyphen needs one plain version on each side, and no other terms") from None
            raise Fault(f"{fault}, in {quoted(term)}" if len(terms) > 1 else str(fault)) from None
        bounds += found
        # To npm, a wildcard between two skipped terms does not make a range.
        understood |= bool(found) or at in (0, len(terms) - 1) or term.lstrip(_SIGNS).startswith("0")
    return bounds if understood else None


def _terms(text: str) -> list[str]:
    """Splits at spaces, except those between an operator and its version."""
    words = text.split(" ")
    if len(words) == 1:
        return words
    pieces: list[str] = []
    in_prefix = False  # Among the `v` and `=` that may precede a version, where `=` is no operator.
    for word, before_version in zip(words[:-1], _before_version(words), strict=True):
        stem = word.rstrip("v=")
        tail = word[len(stem) :]
        is_operator = word.endswith(("<", ">")) or (tail == "=" and (stem or not in_prefix))
        if (is_operator and before_version) or word.endswith(("^", "~")):
            pieces.append(word)
        else:
            pieces.append(word[:-1] if word.endswith("~>") else word + " ")
        in_prefix = word.endswith(("<", ">", "=")) or (bool(tail) and "." not in stem)
    return "".join([*pieces, words[-1]]).split(" ")


def _before_version(words: list[str]) -> list[bool]:
    """For each word but the last: whether a version comes next, after any `v`, `=` and spaces."""
    answers = [False]
    for word in reversed(words[1:]):
        rest = word.lstrip("v=")
        answers.append(rest[0] in _VERSION_STARTS if rest else bool(word) and answers[-1])
    return answers[:0:-1]
