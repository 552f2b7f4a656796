"""INI, as setuptools reads setup.cfg."""

import configparser
import re
from collections.abc import Iterator
from typing import Any

from semrel.formats.decoding import Text, line_at
from semrel.formats.document import Document, Span
from semrel.formats.limits import MAX_ALIASED, MAX_SOURCE_BYTES, check_size, too_repetitive


class _Parser(configparser.ConfigParser):
    # It matches what the standard one does, which takes quadratic time on a run of spaces.
    OPTCRE = re.compile(r"(?P<option>[^=:]*)(?P<vi>[=:])\s*(?P<value>.*)$")

    def optionxform(self, optionstr: str) -> str:
        return optionstr


class IniDocument(Document):
    _language = "INI"
    _has_escapes = False

    def _decode(self) -> Text:
        check_size(self.path, self.raw, MAX_SOURCE_BYTES)
        return super()._decode()

    def _parse(self, source: str) -> Any:
        self._scan(source)  # It stops at the first faulty line; configparser lists all, in quadratic time.
        parser = _Parser(interpolation=None)
        try:
            parser.read_string(source)
        except configparser.DuplicateSectionError as error:
            raise self._invalid(f"[{error.section}] appears twice", error.lineno or 1, "Join them.") from None
        except configparser.DuplicateOptionError as error:
            raise self._invalid(f"{error.option!r} is set twice", error.lineno or 1, "Remove one.") from None
        if len(parser.defaults()) * len(parser) > MAX_ALIASED:
            raise too_repetitive(self.path, "defaults")
        return {
            section: {_option(section, name): parser.get(section, name).strip() for name in parser[section]}
            for section in parser.sections()
        }

    def _locate(self) -> Span:
        sections = self._scan(self._source)
        defaults = sections.pop("DEFAULT").parts if "DEFAULT" in sections else {}
        for section, span in sections.items():
            inherited = {name: value for name, value in defaults.items() if name not in span.parts}
            span.parts = {_option(section, name): value for name, value in (span.parts | inherited).items()}
        return Span(0, 0, sections)

    def _scan(self, source: str) -> dict[str, Span]:
        sections: dict[str, Span] = {}
        section = value = None
        indent = 0
        for line in _lines(source):
            start, end = line.span("content")
            if value and len(line["indent"]) > indent:
                value.start, value.end = (start if value.start == value.end else value.start), end
                continue
            indent = len(line["indent"])
            if header := _Parser.SECTCRE.match(line["content"]):
                value, section = None, sections.setdefault(header["header"], Span(start, end, {}))
            elif not section:
                raise self._invalid("text comes before the first [section]", line_at(source, start))
            elif (option := _Parser.OPTCRE.match(line["content"])) and option["option"]:
                value = section.parts[option["option"].rstrip()] = Span(end - len(option["value"]), end)
            else:
                raise self._invalid("expected `name = value`", line_at(source, start))
        return sections

    def _spell(self, span: Span, old: str, value: str) -> str:
        """Change a value of several lines line by line, so that its comments and indents stay."""
        if not old:
            return f" {value}"
        wanted = [line for line in value.split("\n") if line]
        pieces = re.split(r"(?<!\s)([^\S\r\n]*(?:[\r\n]\s*(?:[#;][^\r\n]*)?)+)", old)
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
