"""INI, as setuptools reads setup.cfg."""

import configparser
import re
from collections.abc import Iterator
from typing import Any

from semrel.formats.document import Document, Span


class _Parser(configparser.ConfigParser):
    def optionxform(self, optionstr: str) -> str:
        return optionstr


class IniDocument(Document):
    _language = "INI"
    _has_escapes = False

    def _parse(self, source: str) -> Any:
        parser = _Parser(interpolation=None)
        try:
            parser.read_string(source)
        except configparser.MissingSectionHeaderError as error:
            raise self._invalid("text comes before the first [section]", error.lineno) from None
        except configparser.DuplicateSectionError as error:
            raise self._invalid(f"[{error.section}] appears twice", error.lineno or 1, "Join them.") from None
        except configparser.DuplicateOptionError as error:
            raise self._invalid(f"{error.option!r} is set twice", error.lineno or 1, "Remove one.") from None
        except configparser.ParsingError as error:
            raise self._invalid("expected `name = value`", error.errors[0][0]) from None
        return {
            section: {_option(section, name): parser.get(section, name).strip() for name in parser[section]}
            for section in parser.sections()
        }

    def _locate(self) -> Span:
        sections: dict[str, Span] = {}
        options: dict[str, Span] = {}
        value, indent = None, 0
        for line in _lines(self._source):
            start, end = line.span("content")
            if value and len(line["indent"]) > indent:
                value.start, value.end = (start if value.start == value.end else value.start), end
                continue
            indent = len(line["indent"])
            if header := configparser.ConfigParser.SECTCRE.match(line["content"]):
                value, options = None, sections.setdefault(header["header"], Span(start, end, {})).parts
            else:
                name, written = re.split("[=:]", line["content"], maxsplit=1)
                value = options[name.rstrip()] = Span(end - len(written.lstrip()), end)
        defaults = sections.pop("DEFAULT").parts if "DEFAULT" in sections else {}
        for section, span in sections.items():
            inherited = {name: value for name, value in defaults.items() if name not in span.parts}
            span.parts = {_option(section, name): value for name, value in (span.parts | inherited).items()}
        return Span(0, 0, sections)

    def _spell(self, span: Span, old: str, value: str) -> str:
        """Change a value of several lines line by line, so that its comments and indents stay."""
        if not old:
            return f" {value}"
        wanted = [line for line in value.split("\n") if line]
        pieces = re.split(r"([^\S\r\n]*(?:[\r\n]\s*(?:[#;][^\r\n]*)?)+)", old)
        if len(pieces) > 1 and len(pieces[::2]) == len(wanted):
            pieces[::2] = wanted
            return "".join(pieces)
        return value


def _lines(source: str) -> Iterator[re.Match[str]]:
    """The lines that are neither blank nor comments."""
    return re.finditer(r"(?m)^(?P<indent>[^\S\n]*)(?P<content>[^\s#;](?:.*\S)?)", source)


def _option(section: str, name: str) -> str:
    """Setuptools forgives `Version` and `install-requires`, in its own two sections alone."""
    return name.lower().replace("-", "_") if section in ("metadata", "options") else name
