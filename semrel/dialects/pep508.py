"""PEP 508 requirement lines, as in `name[extra] >=1.2,<2 ; python_version < "3.12"`."""

import re
from functools import lru_cache
from typing import NamedTuple

from semrel.dialects import RangeError, dialect, marker_syntax
from semrel.dialects.syntax import CACHE_SIZE, reader

_NAME = r"[A-Za-z0-9](?:[\w.-]*[A-Za-z0-9])?"
_LINE = re.compile(
    r"""(?P<before>\s*(?P<name>[\w.-]*)\s*(?P<extras>\[[^\]]*\])?\s*(?P<url>@\s*\S+)?)
    (?P<specifier>(?:[^;]*[^;\s])?) (?P<after>\s*(?:;(?P<marker>.*))?)""",
    re.X | re.S,
)
_NAMES = re.compile(rf"{_NAME}(?:\[{_NAME}(?:, *{_NAME})*\])?", re.A)
_PLAIN = re.compile(r" *(?:[<>]=? *\d+|[=!]= *\d+(?:(?:\.\d+)*\.\*(?= *$))?|~= *\d+\.\d+)(?:\.\d+)* *", re.A)


class Line(NamedTuple):
    """`before + specifier + after` is the line as it was written."""

    name: str
    before: str
    specifier: str
    after: str
    marker: str
    url: bool


@reader
def split(text: str) -> Line:
    """Raises RangeError if PEP 508 rejects the line."""
    parts = _LINE.fullmatch(text)
    assert parts  # every group can be empty, and together they take any text
    if not _is_ordinary(parts):
        _validate(parts)
    name = re.sub(r"[-_.]+", "-", parts["name"]).lower()
    marker = (parts["marker"] or "").strip()
    return Line(name, parts["before"], parts["specifier"], parts["after"], marker, bool(parts["url"]))


@lru_cache(CACHE_SIZE)
def markers_overlap(a: str, b: str) -> bool | None:
    """Whether both markers can hold in one environment; None if that cannot be told."""
    from semrel.dialects.markers import overlap

    return overlap(a, b)


def _is_ordinary(parts: re.Match[str]) -> bool:
    """Whether the line is plainly valid, which spares the slow import of `packaging.requirements`."""
    specifier, marker = parts["specifier"], parts["marker"]
    return (
        not parts["url"]
        and bool(_NAMES.fullmatch(parts["name"] + (parts["extras"] or "")))
        and (not specifier or all(map(_PLAIN.fullmatch, specifier.split(","))) or _is_specifier(specifier))
        and (marker is None or marker_syntax.read(marker.strip()) is not None)
    )


def _is_specifier(text: str) -> bool:
    """For text that starts as a specifier does, pep440 names a fault better than `packaging` would."""
    if text[0] not in "(<>=!~^":
        return False
    dialect("pep440").parse(text)
    return "===" not in text and not re.search(r"[(,]\s*,", text)


def _validate(parts: re.Match[str]) -> None:
    from packaging.requirements import Requirement

    text = parts[0].strip()
    try:
        Requirement(text)
    except RecursionError:
        raise RangeError("its marker is nested too deeply") from None
    except (ValueError, SyntaxError) as error:
        # The message is the reason, the line, and under it a pointer such as `  ~~~^`.
        reason, *_, pointer = str(error).splitlines() * 2
        rest = text[len(pointer) - len(pointer.lstrip()) - 4 :].strip() if pointer.endswith("^") else ""
        raise RangeError(reason[:1].lower() + reason[1:] + (f", at {rest[:40]!r}" if rest else "")) from None
