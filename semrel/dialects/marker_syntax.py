"""Reads a PEP 508 marker into a tree. `packaging` keeps its own tree private, and is slow to import."""

import re
from typing import NamedTuple

VARIABLES = frozenset(
    {
        "extra",
        "implementation_name",
        "implementation_version",
        "os_name",
        "platform_machine",
        "platform_python_implementation",
        "platform_release",
        "platform_system",
        "platform_version",
        "python_full_version",
        "python_version",
        "sys_platform",
    }
)
_MAX_GROUPS = 100
_TOKEN = re.compile(r"""'[^'\\\n]*'|"[^"\\\n]*"|[<>=!~]+|not[ \t]+in\b|\w+|[^ \t]""")
_OPERATORS = ("==", "!=", "<", "<=", ">", ">=", "~=", "===", "in", "not in")
# With the text on the left, `in` becomes "has".
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_MIRRORED |= {"in": "has", "not in": "not has"}


class Test(NamedTuple):
    variable: str
    operator: str
    text: str


class Group(NamedTuple):
    joint: str  # "and" or "or"
    parts: tuple["Test | Group", ...]


def read(marker: str) -> Test | Group | None:
    """None for anything but comparisons of a standard variable with plain quoted text."""
    tokens = _TOKEN.findall(marker)[::-1]
    if tokens.count("(") > _MAX_GROUPS:
        return None
    try:
        tree = _group(tokens, "or")
    except (IndexError, KeyError, ValueError):
        return None
    return None if tokens else tree


def _group(tokens: list[str], joint: str) -> Test | Group:
    parts = []
    while True:
        parts.append(_group(tokens, "and") if joint == "or" else _operand(tokens))
        if tokens[-1:] != [joint]:
            return parts[0] if len(parts) == 1 else Group(joint, tuple(parts))
        tokens.pop()


def _operand(tokens: list[str]) -> Test | Group:
    left = tokens.pop()
    if left == "(":
        inner = _group(tokens, "or")
        if tokens.pop() != ")":
            raise ValueError
        return inner
    operator, right = " ".join(tokens.pop().split()), tokens.pop()
    if operator not in _OPERATORS:
        raise ValueError
    if right in VARIABLES:
        left, operator, right = right, _MIRRORED[operator], left
    if left not in VARIABLES or len(right) < 2 or right[0] not in "'\"" or not right.isprintable():
        raise ValueError
    return Test(left, operator, right[1:-1])
