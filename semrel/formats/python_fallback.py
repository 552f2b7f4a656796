"""Rewrite source that does not parse into source that does, with every offset kept."""

import keyword
import re

_QUOTE = r"""(?P<prefix>\b[A-Za-z]{1,2})?(?P<quote>"{3}|'{3}|"|')"""
_token = re.compile(
    rf"{_QUOTE}|#[^\n]*|\\\r?\n|(?P<open>[(\[{{])|(?P<close>[)\]}}])"
    r"|(?P<next>\n(?=[^\s#])(?!(?:else|elif|except|finally)\b))"
).search
_field_token = re.compile(rf"{_QUOTE}|#[^\n]*|[()\[\]{{}}:]").search
_ASSIGNED = (
    r"\b([^\W\d]\w*)[ \t]*(?::[^=\n]{0,200}|[-+*/%|:])?=(?!=)|\bimport\b[ \t]*(\([^()]*|.*)|\bglobal\b(.*)"
)


class _Unclosed(Exception):
    pass


def split_statements(source: str) -> list[str] | None:
    """The top-level statements, with f-strings emptied. None if a string, bracket or conflict is open."""
    if re.search(r"(?m)^<{7}(?!\S)", source):
        return None
    statements: list[str] = []
    pieces: list[str] = []
    depth = position = done = 0
    while token := _token(source, position):
        position = token.end()
        depth += bool(token["open"]) - bool(token["close"])
        if token["quote"]:
            try:
                position = _string_end(source, token)
            except _Unclosed:
                return None
            if _has_fields(token):
                opening = "f" + token["quote"]
                blank = opening.ljust(position - token.start() - len(token["quote"])) + token["quote"]
                pieces += source[done : token.start()], blank
                done = position
        elif token["next"] and not depth:
            statements.append("".join([*pieces, source[done:position]]))
            pieces, done = [], position
    return None if depth else [*statements, "".join([*pieces, source[done:]])]


def stand_in(statement: str) -> str:
    """A statement of the same length that only casts doubt on the names which this one may bind."""
    local = re.match(r"(?:async|def|class|type)\s|@", statement)
    found = [match for match in re.finditer(_ASSIGNED, statement) if not local or match[3]]
    words = re.findall(r"\w+", " ".join(match[match.lastindex or 0] for match in found))
    names = [word for word in dict.fromkeys(words) if word.isidentifier() and not keyword.iskeyword(word)]
    doubt = f"del {','.join(names)}" if names else ""
    return (doubt if len(doubt) < len(statement) else "").ljust(len(statement) - 1) + "\n"


def _has_fields(opening: re.Match[str]) -> bool:
    return (opening["prefix"] or "").lower() in ("f", "fr", "rf", "t", "tr", "rt")


def _string_end(source: str, opening: re.Match[str]) -> int:
    quote, position = opening["quote"], opening.end()
    stops = rf"\\\r\n|\\[^{{]|{quote}" + (r"|\n" if len(quote) == 1 else "")
    search = re.compile(stops + (r"|\{\{?" if _has_fields(opening) else "")).search
    while (stop := search(source, position)) and stop[0] != "\n":
        if stop[0] == quote:
            return stop.end()
        position = _field_end(source, stop.end()) if stop[0] == "{" else stop.end()
    raise _Unclosed


def _field_end(source: str, position: int) -> int:
    """Since Python 3.12, a field may hold any expression: the same quotes, comments and line breaks."""
    depth = 0
    while token := _field_token(source, position):
        position = _string_end(source, token) if token["quote"] else token.end()
        if token[0] in (":", "}") and not depth:
            return position  # A format specification reads as more of the string.
        depth += (token[0] in ("(", "[", "{")) - (token[0] in (")", "]", "}"))
    raise _Unclosed
