"""Finds versions for the tools that replace each match of a pattern by a template.

The template is laid over the text that it would replace. Where the two differ only in the version, that is
a place. Where they differ in more, as when `Unreleased` becomes a heading, the edit is not semrel's to make.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from semrel.settings.tools.model import Form
from semrel.settings.tools.patterns import UnreadableError
from semrel.settings.tools.target import Hit, Target
from semrel.settings.tools.templates import name_of

if TYPE_CHECKING:
    from regex import Match


class Piece(NamedTuple):
    """Plain `text`, a `group` of the match, a `form` of the new version, or some `other` value."""

    kind: Literal["text", "group", "form", "other"]
    text: str = ""
    form: Form = "version"


VERSION = Piece("form")
PREVIOUS = Piece("text", "\0")  # No text fits a template that writes the old version as well as the new.
NUMBERS = {form: Piece("form", form=form) for form in ("major", "minor", "patch")}
_DOT = Piece("text", ".")
_JOINED: dict[Form, list[Piece]] = {
    "major.minor.patch": [NUMBERS["major"], _DOT, NUMBERS["minor"], _DOT, NUMBERS["patch"]],
    "major.minor": [NUMBERS["major"], _DOT, NUMBERS["minor"]],
}
# As Python's `str.format` reads a template, and as Rust and JavaScript name a group in a replacement.
FORMAT_FIELD = r"\{\{|\}\}|\{([^{}]*)\}"
DOLLAR_GROUP = r"\$\$|\$\{(\w+)\}|\$<(\w+)>|\$([0-9]+|[A-Za-z_]\w*)"


def split(template: str, placeholder: str, meaning: Callable[[str], Sequence[Piece]]) -> list[Piece]:
    """A match of `placeholder` in which no group takes part is a doubled character, such as `{{`."""
    pieces: list[Piece] = []
    done = 0
    for found in re.finditer(placeholder, template):
        pieces.append(Piece("text", template[done : found.start()]))
        pieces += meaning(name_of(found)) if found.lastindex else [Piece("text", found[0][0])]
        done = found.end()
    return [piece for piece in [*pieces, Piece("text", template[done:])] if piece != Piece("text")]


def with_groups(pieces: Sequence[Piece], reference: str) -> list[Piece]:
    found: list[Piece] = []
    for piece in pieces:
        plain = piece.kind == "text"
        found += split(piece.text, reference, lambda name: [Piece("group", name)]) if plain else [piece]
    return found


def named_parts(target: Target, pattern: str) -> Mapping[str, Piece]:
    """What each group of a tool's pattern for versions stands for. It may call the major number `year`."""
    found = target.patterns.first(f"(?x){pattern}\n", target.version) if pattern else None
    if not found:
        return NUMBERS
    numbers = re.match(r"([0-9]+)(?:\.([0-9]+))?(?:\.([0-9]+))?", target.version)
    by_span = {
        numbers.span(n): piece for n, piece in enumerate(NUMBERS.values(), 1) if numbers and numbers[n]
    }
    named = {name: by_span.get(found.span(name)) for name in found.re.groupindex}
    return {name: piece for name, piece in named.items() if piece}


def as_search(target: Target, pieces: Sequence[Piece], *, is_pattern: bool = False) -> str:
    """A pattern for the pieces as they read at the current version."""

    def source(piece: Piece) -> str:
        if piece.kind == "text":
            return piece.text if is_pattern else re.escape(piece.text)
        return re.escape(target.current(piece.form)) if piece.kind == "form" else r"[\w.+-]{0,40}"

    return "".join(map(source, pieces))


def replaced(target: Target, search: str, template: Sequence[Piece]) -> Iterator[Hit]:
    matches = target.patterns.all(search, target.text)
    template = _joined(template)
    forms = [piece.form for piece in template if piece.kind == "form"]
    others = [piece.text for piece in template if piece.kind == "other"]
    # With the numbers alone, the other values are the parts of a prerelease.
    in_parts = bool(others) and "version" not in forms
    fitted = False
    for match in matches if forms else ():
        laid = "".join(_source(target, piece, match) for piece in template)
        if fit := target.patterns.whole(laid, match[0]):
            fitted = True
            for group, form in enumerate(forms, 1):
                start, end = (match.start() + offset for offset in fit.span(group))
                yield Hit(start, end, form, search, in_parts)
    if matches and not fitted:
        raise UnreadableError(f"changes other text than the version in {target.path}, and semrel does not")
    if fitted and others:
        remedy = ". For a prerelease, change that line by hand" if in_parts else ""
        target.note(f"also writes {', '.join(others)} in {target.path}, and semrel does not{remedy}")


def _joined(template: Sequence[Piece]) -> list[Piece]:
    pieces = list(template)
    for form, run in _JOINED.items():
        for start in range(len(pieces)):
            if pieces[start : start + len(run)] == run:
                pieces[start : start + len(run)] = [Piece("form", form=form)]
    return pieces


def _source(target: Target, piece: Piece, match: "Match[str]") -> str:
    if piece.kind == "other":
        return ".{0,40}?"
    if piece.kind == "text":
        return r"\s*".join(map(re.escape, re.split(r"\s+", piece.text)))
    if piece.kind == "group":
        try:
            return re.escape(match[int(piece.text) if piece.text.isdecimal() else piece.text] or "")
        except IndexError:
            return ""
    numbers = r"\.".join("[0-9]+" for _ in piece.form.split("."))
    return f"({target.any_version() if piece.form == 'version' else numbers})"
