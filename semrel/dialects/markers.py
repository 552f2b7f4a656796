"""Decides whether two markers can hold at once, by trying one environment of each kind they tell apart."""

import re
from collections.abc import Iterator
from itertools import islice, product

from semrel.dialects import RangeError, dialect
from semrel.dialects.marker_syntax import Group, Test, read
from semrel.dialects.syntax import MAX_LENGTH, dotted, following, padded

Values = dict[str, str]
Truths = dict[Test, bool | None]

_MAX_ENVIRONMENTS = 2000
_PYTHON = ("python_version", "python_full_version")
# Variables that move together, and the values that only occur with one another.
_LINKED: dict[tuple[str, ...], list[tuple[str, ...]]] = {
    ("sys_platform", "platform_system", "os_name"): [
        ("linux", "Linux", "posix"),
        ("darwin", "Darwin", "posix"),
        ("win32", "Windows", "nt"),
    ],
    ("implementation_name", "platform_python_implementation"): [("cpython", "CPython"), ("pypy", "PyPy")],
    ("platform_machine",): [],
}
_SHARED = {"posix"}
_OTHER = "\0"


def overlap(a: str, b: str) -> bool | None:
    trees = [read(marker) if len(marker) <= MAX_LENGTH else None for marker in (a, b) if marker.strip()]
    both = Group("and", tuple(tree for tree in trees if tree))
    if len(both.parts) < len(trees):
        return None
    tests = set(_tests(both))
    axes = [_distinct(_pythons(tests), tests)]
    axes += [_distinct(_platforms(variables, tests), tests) for variables in _LINKED]
    environments = product(*axes)
    verdict: bool | None = False
    for environment in islice(environments, _MAX_ENVIRONMENTS):
        holds = _holds(both, {test: truth for truths in environment for test, truth in truths.items()})
        if holds:
            return True
        if holds is None:
            verdict = None
    return None if next(environments, None) else verdict


def _tests(tree: Test | Group) -> Iterator[Test]:
    if isinstance(tree, Test):
        yield tree
    else:
        for part in tree.parts:
            yield from _tests(part)


def _holds(tree: Test | Group, truths: Truths) -> bool | None:
    if isinstance(tree, Test):
        return truths.get(tree)
    parts = {_holds(part, truths) for part in tree.parts}
    decisive = tree.joint == "or"
    if decisive in parts:
        return decisive
    return None if None in parts else not decisive


def _distinct(candidates: Iterator[Values], tests: set[Test]) -> list[Truths]:
    """The different ways in which these values answer the tests."""
    ways = {}
    for values in islice(candidates, _MAX_ENVIRONMENTS):
        truths = {test: _passes(test, values[test.variable]) for test in tests if test.variable in values}
        ways[tuple(truths.values())] = truths
    unknown: list[Truths] = [{}] if next(candidates, None) else []
    return [*ways.values(), *unknown]


def _pythons(tests: set[Test]) -> Iterator[Values]:
    releases: set[tuple[int, ...]] = {(0, 0, 0)}
    for test in tests:
        if test.variable in _PYTHON:
            for written in re.findall(r"[0-9]+(?:\.[0-9]+)*", test.text):
                numbers = padded(tuple(map(int, written.split("."))), 3)
                releases.update([numbers], (padded(following(numbers, place), 3) for place in (1, 2, 3)))
    for numbers in releases:
        yield {"python_version": dotted(numbers[:2]), "python_full_version": dotted(numbers)}


def _platforms(variables: tuple[str, ...], tests: set[Test]) -> Iterator[Values]:
    known = _LINKED[variables]
    unknown = []
    for place, variable in enumerate(variables):
        texts = {test.text for test in tests if test.variable == variable}
        words = {word for text in texts for word in (text, *re.findall(r"[\w.-]+", text))}
        unknown.append({_OTHER} | (words - ({row[place] for row in known} - _SHARED)))
    for rows in (known, product(*unknown)):
        yield from (dict(zip(variables, row, strict=True)) for row in rows)


def _passes(test: Test, value: str) -> bool | None:
    variable, operator, text = test
    if operator.endswith("in"):
        return (value in text) == (operator == "in")
    if operator.endswith("has"):
        return None if variable in _PYTHON else (text in value) == (operator == "has")
    if variable not in _PYTHON:
        return (value == text) == (operator == "==") if operator in ("==", "!=") else None
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)*(\.\*)?", text):
        return None
    try:
        versions = dialect("pep440").parse(operator + text)
    except RangeError:
        return None
    return None if versions is None else versions.admits(value)
