"""Where the values are in TOML that is known to be valid."""

import re
from sys import intern
from typing import Any

import tomli

from semrel.formats.document import Span

_BASIC = r'"(?:[^"\\]++|\\.)*+"'
# Not possessive: before Python 3.11.5, such a repeat loses its place when a round fails half-way.
_LONG_BASIC = r'"{3}[^"\\]*(?:(?:\\.|"(?!""))[^"\\]*)*"{3,5}'
_STRING = rf"{_LONG_BASIC}|'{{3}}.*?'{{3,5}}|{_BASIC}|'[^']*'"
_KEY_PART = rf"[A-Za-z0-9_-]+|{_BASIC}|'[^']*'"
_KEY = rf"(?:{_KEY_PART})(?:[ \t]*\.[ \t]*(?:{_KEY_PART}))*"
_GAP = r"(?:[\s,]++|#[^\n]*+)*+"
# The space in the last choice is the one between a date and its time.
_VALUE = rf"(?P<value>{_STRING}|[\[{{]|[\w.:+-]+(?: \d[\w.:+-]*)?)"
_PAIR = rf"(?P<key>{_KEY})[ \t]*=[ \t]*{_VALUE}"

_statement = re.compile(
    rf"{_GAP}(?:{_PAIR}|(?P<open>\[\[?)[ \t]*(?P<table>{_KEY})[ \t]*\]\]?|\}}|\Z)", re.S
).match
_element = re.compile(rf"{_GAP}(?:{_VALUE}|\])", re.S).match
_brackets = re.compile(rf"{_STRING}|#[^\n]*|\[|\]|\{{|\}}", re.S).finditer
_key_parts = re.compile(_KEY_PART).findall


def scan_document(source: str) -> Span:
    """Every table and its values. Arrays and inline tables are left for `scan_inline`."""
    return _scan_table(source, 0)


def scan_inline(source: str, start: int) -> Any:
    """The parts of the array or inline table that opens at `start`."""
    if source[start] == "{":
        return _scan_table(source, start + 1).parts
    spans, end = [], start + 1
    while (found := _element(source, end)) and found["value"]:
        spans.append(_value(source, found))
        end = spans[-1].end
    return spans


def _scan_table(source: str, end: int) -> Span:
    root = table = Span(end, end, {})
    while (found := _statement(source, end)) and found.lastgroup:
        if found["key"]:
            *parents, name = _split(found["key"])
            span = _value(source, found)
            _enter(table, parents, found.start("key")).parts[name] = span
            end = span.end
        else:
            table = _open(root, found)
            end = found.end()
    return root


def _open(root: Span, header: re.Match[str]) -> Span:
    start, path = header.start("open"), _split(header["table"])
    if header["open"] == "[":
        table = _enter(root, path, start)
        table.start = start
        return table
    table = Span(start, start, {})
    _enter(root, path[:-1], start).parts.setdefault(path[-1], Span(start, start, [])).parts.append(table)
    return table


def _enter(table: Span, path: list[str], start: int) -> Span:
    for name in path:
        table = table.parts.setdefault(name, Span(start, start, {}))
        if isinstance(table.parts, list):
            table = table.parts[-1]
    return table


def _split(key: str) -> list[str]:
    return [intern(_unquote(part) if part[0] in "\"'" else part) for part in _key_parts(key)]


def _unquote(part: str) -> str:
    return tomli.loads(f"key = {part}")["key"] if "\\" in part else part[1:-1]


def _value(source: str, found: re.Match[str]) -> Span:
    start, end = found.span("value")
    if source[start] in "[{":
        depth = 1
        for token in _brackets(source, end):
            char = source[token.start()]
            depth += (char in "[{") - (char in "]}")
            if not depth:
                return Span(start, token.end())
    return Span(start, end)
