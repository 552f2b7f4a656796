"""The `-Dname=value` options of a command line that is kept in a file, such as .mvn/maven.config."""

import re
from typing import Any

from semrel.formats.document import Key, Span
from semrel.formats.templates import TemplateDocument

_OPTION = r"""(?m)^[ \t]*#.*|(?<!\S)["']?(?:-D\s*|--define[\s=]+)([^\s=]+)=["']?([^\s"']*)"""


class OptionsDocument(TemplateDocument):
    _has_escapes = False

    def variable(self, name: str) -> Key | None:
        return (name,) if name in self.data else None

    def _parse(self, source: str) -> Any:
        if conflict := self._conflict():
            raise conflict
        return {name: value for name, value in re.findall(_OPTION, source) if name}

    def _locate(self) -> Span:
        options = re.finditer(_OPTION, self._source)
        return Span(0, 0, {option[1]: Span(*option.span(2)) for option in options if option[1]})

    def _spell(self, span: Span, old: str, value: str) -> str:
        return value
