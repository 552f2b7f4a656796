"""A commit's subject as `type(scope)!: description`, with the slips and prefixes that people add."""

import re
from collections.abc import Collection
from typing import NamedTuple

COMMON_TYPES = frozenset(
    {"feat", "fix", "perf", "revert", "build", "chore", "ci", "deps", "doc", "docs"}
    | {"refactor", "release", "style", "test", "tests"}
)
TICKET = (
    r"(?:[A-Za-z][A-Za-z0-9_]{0,30}-\d++[a-z0-9]*+|[A-Z]{2,}+[ _]?\d++|(?i:no-?(?:ticket|jira|issue))"
    r"|(?i:issue|ticket|bug|task) #?\d++|[\w./-]{0,100}#\d++|!?\d++)"
)
_SCOPE = r"(?:[^()]|\([^()]*+\))*+"
_STRICT = re.compile(rf"([A-Za-z][\w-]*+)(?:\(({_SCOPE})\))?(!)?:[ \t]+(\S.*)")
_EMOJI = r"(?::[\w+-]++:|[#*\d]\ufe0f?\u20e3|\u2139|[^\w\x00-\x7f\u2018-\u201f\xab\xbb\uff1a])"
_LOOSE = (
    rf"([A-Za-z][\w-]*+)(\s*+!++)?(?::(?=\([^()]*+\)!?:)|\s*+)(?:\(({_SCOPE})\)|\[([^\[\]]*+)\])?(?:\s|(?!:){_EMOJI})*+(!\s*+)?"
    r"(?!(?<=\s):\w)[:\uff1a](?!:(?![\w+-]+:)|//)(!(?=\s))?\s*+(\S.*)"
)
_PREFIX = (
    rf"(?:{_EMOJI}|\[[^\[\]]*+\]|\([^()]*+\)|\{{[^{{}}]*+\}}|<[^<>]*+>|\u3010[^\u3011]*+\u3011"
    rf"|[*_`'\"|#]*+{TICKET}(?![^\W_])[*`'\"#)\]]*+)"
    r"(?:(?!:[\w+-]+: )[\s:|/,;.>&+_~=-])*+"
)
_MOST_PREFIXES = 20


class Header(NamedTuple):
    type: str  # in lower case; "" where the subject has none
    scope: str
    description: str
    breaking: str
    line: str


def read_header(line: str, types: Collection[str], footer: str = "") -> Header | None:
    """Only the known `types` are read loosely, since `Note (again):see` is prose."""
    strict = _STRICT.fullmatch(line)
    if not (strict and strict[1].lower() in types) and (loose := _loose_header(line, types, footer)):
        return loose
    if not strict or (not strict[3] and strict[1].lower() not in types):
        return None
    kind, scope, bang, description = strict.groups("")
    return Header(kind.lower(), scope.strip(), description, footer or (description if bang else ""), line)


def has_other_type(line: str) -> bool:
    """Whether it starts with a word and a colon, as `parser: …` does. A ticket is no type."""
    strict = _STRICT.fullmatch(line)
    return bool(strict and not re.fullmatch(rf"{TICKET}|.*\d\d.*", strict[1]))


def without_prefixes(line: str) -> str:
    """Without the tickets, emoji and bracketed labels that it starts with."""
    for _ in range(_MOST_PREFIXES):
        prefix = re.match(_PREFIX, line)
        if not prefix or "revert" in prefix[0].lower():  # "[Revert] feat: x" is no feature
            break
        line = line[prefix.end() :]
    return line


def _loose_header(line: str, types: Collection[str], footer: str) -> Header | None:
    if ":" not in line and "\uff1a" not in line:
        return None
    match = re.fullmatch(_LOOSE, without_prefixes(line))
    if not match or match[1].lower() not in types:
        return None
    kind, early, scope, square, bang, late, description = match.groups("")
    breaking = footer or (description if early or bang or late else "")
    return Header(kind.lower(), (scope or square).strip(), description, breaking, line)
