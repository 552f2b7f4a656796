"""YAML, with every scalar as it is written: `1.10` is not the number 1.1."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from semrel.formats.decoding import line_at
from semrel.formats.document import Document, Span
from semrel.formats.quoting import escape
from semrel.formats.yaml_tree import FlowSpan, build

# What a reader of YAML 1.1 or 1.2 takes for something other than a string.
_TYPED = r"""(?xi)
    (?P<number>[-+]?(?:(?:\d[\d_]*(?::[0-5]?\d)*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[-+]?\d+)?|0[xob][\da-f_]+|\.inf|\.nan))
  | (?P<date>\d{4}-\d\d?-\d\d?(?:[t ]\ *\d\d?:\d\d:\d\d.*)?)
  | (?P<boolean>true|false|yes|no|on|off|y|n)
  | (?P<special>null|~|=|<<)
"""
_NOT_PLAIN = r"""^[-?:,\[\]{}#&*!|>'"%@` ]|^\.\.\.|: | #|[: ]$"""
_PROPERTIES = r"(?:[&!]\S*(?:\s+|$)(?:#[^\r\n]*\s*)*)*"
_BLOCK = r"([|>])([-+]?)((?:[ \t][^\r\n]*)?(?:\r\n?|\n) *)\S(?s:.*)"


class YamlDocument(Document):
    _language = "YAML"

    def _parse(self, source: str) -> Any:
        try:
            return build(self.path, _events(source), spans=False)
        except yaml.MarkedYAMLError as error:
            mark = error.problem_mark
            # A key without its colon, or a quote left open, is noticed only further on.
            if error.context_mark and re.search("simple key|quoted scalar", error.context or ""):
                mark = error.context_mark
            start = mark.index if mark else 0
            if source.startswith("\t", error.problem_mark.index if error.problem_mark else 0):
                raise self._invalid(
                    "a tab is used to indent", line_at(source, start), "Use spaces."
                ) from None
            raise self._invalid(str(error.problem), line_at(source, start)) from None
        except yaml.reader.ReaderError as error:
            line = line_at(source, source.find(chr(error.character)))
            raise self._invalid(f"U+{error.character:04X} is not allowed", line, "Remove it.") from None
        except (ValueError, OverflowError):
            raise self._invalid("an escape names no character", 1) from None

    def _locate(self) -> Span:
        return build(self.path, _events(self._source), spans=True) or Span(0, 0)

    def _spell(self, span: Span, old: str, value: str) -> str:
        body = re.sub(_PROPERTIES, "", old, count=1)
        lead = old.removesuffix(body)
        if not body:
            return f"{lead} {_scalar(body, value, isinstance(span, FlowSpan))}"
        if body[0] in "|>":
            return lead + _block(body, value)
        return lead + _scalar(body, value, isinstance(span, FlowSpan))


def _events(source: str) -> Iterator[Any]:
    parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)(source)
    return iter(parser.get_event, None)


def _scalar(old: str, value: str, in_flow: bool) -> str:
    if old.startswith('"') or not value.isprintable():
        return f'"{escape(value)}"'
    if (
        old.startswith("'")
        or not value
        or re.search(_NOT_PLAIN, value)
        or (in_flow and re.search(r"[,?\[\]{}]", value))
        or _type(value) not in {None, _type(old)} - {"special"}
    ):
        return "'" + value.replace("'", "''") + "'"
    return value


def _type(plain: str) -> str | None:
    found = re.fullmatch(_TYPED, plain)
    return found.lastgroup if found else None


def _block(old: str, value: str) -> str:
    """A block scalar's span runs on over the line breaks after it."""
    written, line = old.rstrip(" \r\n\x85\u2028\u2029"), value.removesuffix("\n")
    breaks = old[len(written) :].lstrip(" ")
    found = re.fullmatch(_BLOCK, written)
    if found and breaks.isascii() and line and line.isprintable() and line == line.strip():
        style, chomping, gap = found.groups()
        chomping = "-" if line == value else chomping.strip("-")
        return style + chomping + gap + line + breaks
    return f'"{escape(value)}"' + breaks
