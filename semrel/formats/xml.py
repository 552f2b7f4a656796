"""XML, as Maven and MSBuild read it. No entity is expanded but the five that XML itself defines.

An element is its text, or a table if it has attributes or children. The table has `@NAME` for each attribute,
a list for each name of a child, and `#text` if there are no children. `Element` hides that difference.
"""

import codecs
import re
from pyexpat import ExpatError, ParserCreate, XMLParserType, errors
from typing import Any, NamedTuple

from semrel.errors import FileError
from semrel.formats.decoding import Text, decode
from semrel.formats.document import Document, Key, Span
from semrel.formats.limits import MAX_DEPTH, check_size, too_deep

_MAX_BYTES = 16 << 20
_TEXT = "#text"
_HIDDEN_AMPERSAND = "\ufdd0"  # Unicode sets it aside for such use within a program.
_ENTITY = r"&(?!(?:amp|lt|gt|quot|apos);)(?=[\w.:-]{1,64};)"
_DECLARATION = rb"""<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})"""
_START_TAG = r"""(?:[^>"']++|"[^"]*+"|'[^']*+')*+>"""
_ATTRIBUTE = r"""\s([^\s=]++)\s*=\s*("[^"]*"|'[^']*')"""
_PIECE = r"(?s)<!--.*?-->|<\?.*?\?>|<!\[CDATA\[(.*?)\]\]>|([^<]+)"
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", '"': "&quot;", "'": "&apos;"})


class Element(NamedTuple):
    document: "XmlDocument"
    key: Key
    value: Any

    @property
    def name(self) -> str:
        return str(self.key[-2])

    @property
    def text(self) -> str:
        """Without comments and the blanks around it. Empty for an element that has children."""
        return self.value if isinstance(self.value, str) else str(self.value.get(_TEXT, ""))

    @property
    def text_key(self) -> Key:
        return self.key if isinstance(self.value, str) else (*self.key, _TEXT)

    def attribute(self, name: str) -> str | None:
        return None if isinstance(self.value, str) else self.value.get(f"@{name}")

    def attribute_key(self, name: str) -> Key:
        return (*self.key, f"@{name}")

    def all(self, name: str, *deeper: str) -> list["Element"]:
        """The elements at a path below this one, as in `all("modules", "module")`."""
        values = () if isinstance(self.value, str) else self.value.get(name, ())
        found = [Element(self.document, (*self.key, name, n), value) for n, value in enumerate(values)]
        return [inner for element in found for inner in element.all(*deeper)] if deeper else found

    def first(self, *path: str) -> "Element | None":
        return next(iter(self.all(*path)), None)

    def text_of(self, *path: str) -> str:
        element = self.first(*path)
        return element.text if element else ""

    def children(self) -> list["Element"]:
        """In the file's order. It parses the file again, so `all` is quicker."""
        names = [] if isinstance(self.value, str) else [name for name in self.value if name[0] not in "@#"]
        return sorted((child for name in names for child in self.all(name)), key=self.document.offset)


class XmlDocument(Document):
    _language = "XML"
    _has_escapes = False

    @property
    def root(self) -> Element:
        [(name, [value])] = self.data.items()
        return Element(self, (name, 0), value)

    def offset(self, element: Element) -> int:
        return self._span(element.key).start

    def _decode(self) -> Text:
        check_size(self.path, self.raw, _MAX_BYTES)
        declared = re.match(_DECLARATION, self.raw)
        if declared and (encoding := _lossless_encoding(declared[1].decode(), self.raw)):
            return decode(self.path, self.raw, encoding)
        return super()._decode()

    def _parse(self, source: str) -> Any:
        open_elements: list[dict[str, Any]] = [{}]
        pieces: list[str] = []
        childless = False

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal childless
            open_elements.append({f"@{k}": _shown(v) for k, v in attributes.items()} if attributes else {})
            if len(open_elements) > MAX_DEPTH:
                raise too_deep(self.path, parser.CurrentLineNumber)
            childless = True
            pieces.clear()

        def end(name: str) -> None:
            nonlocal childless
            element: Any = open_elements.pop()
            if childless:
                text = _shown("".join(pieces).strip())
                element = element | {_TEXT: text} if element else text
                childless = False
            open_elements[-1].setdefault(name, []).append(element)

        parser = _parser()
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = pieces.append
        try:
            parser.Parse(_without_entities(source), True)
        except ExpatError as error:
            raise self._explain(error, source) from None
        return open_elements[0]

    def _explain(self, error: ExpatError, source: str) -> FileError:
        if not source.strip():
            return FileError(self.path, "is empty", "Restore its content, or delete it.")
        detail = errors.messages[error.code]
        if detail in (errors.XML_ERROR_NO_ELEMENTS, errors.XML_ERROR_UNCLOSED_TOKEN):
            return self._invalid("it ends too early", error.lineno, "Restore the rest of it.")
        if detail == errors.XML_ERROR_INVALID_TOKEN:
            bare = re.search(r"&(?!#?\w+;)", self._line_text(error.lineno))
            if bare:
                return self._invalid("an & stands alone", error.lineno, "Write it as &amp;.")
            detail = "a character is out of place"
        return self._invalid(f"{detail} at column {error.offset + 1}", error.lineno)

    def _locate(self) -> Span:
        source, encoded = self._source, _without_entities(self._source)
        start_tag = re.compile(_START_TAG)
        open_elements = [Span(0, 0, {})]
        byte = offset = 0

        def position() -> int:
            nonlocal byte, offset
            offset += len(encoded[byte : parser.CurrentByteIndex].decode())
            byte = parser.CurrentByteIndex
            return offset

        def start(name: str, attributes: dict[str, str]) -> None:
            tag = start_tag.match(source, position())
            assert tag
            written = re.compile(_ATTRIBUTE).finditer(source, *tag.span()) if attributes else ()
            parts = {f"@{found[1]}": Span(found.start(2) + 1, found.end(2) - 1) for found in written}
            open_elements.append(Span(*tag.span(), parts))

        def end(name: str) -> None:
            element = open_elements.pop()
            if all(part[0] == "@" for part in element.parts):
                text = _text_span(source, element, position())
                element.parts = element.parts and element.parts | {_TEXT: text}
                element = element if element.parts else text
            open_elements[-1].parts.setdefault(name, Span(element.start, element.end, [])).parts.append(
                element
            )

        parser = _parser()
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.Parse(encoded, True)
        return open_elements[0]

    def _spell(self, span: Span, old: str, value: str) -> str:
        if "<!--" in old:
            line = self._source.count("\n", 0, span.start) + 1
            cause = "cannot be edited: a comment stands within the value"
            raise FileError(self.path, cause, "Move the comment.", line)
        if old == "/>":
            name = re.compile(r"[^\s/]+").match(self._source, self._source.rindex("<", 0, span.start) + 1)
            assert name
            return f">{value.translate(_ESCAPES)}</{name[0]}>"
        return value.translate(_ESCAPES)


def _parser() -> XMLParserType:
    parser = ParserCreate("utf-8")
    parser.buffer_text = parser.specified_attributes = True
    return parser


def _without_entities(source: str) -> bytes:
    """Maven knows `&oslash;` and its like, and Expat does not. Hidden, they neither fail nor expand."""
    return (re.sub(_ENTITY, _HIDDEN_AMPERSAND, source) if "&" in source else source).encode(errors="replace")


def _shown(text: str) -> str:
    return text.replace(_HIDDEN_AMPERSAND, "&")


def _lossless_encoding(name: str, raw: bytes) -> str | None:
    """The declared encoding, unless the file was plainly saved in another."""
    try:
        text = raw.decode(name)
        return codecs.lookup(name).name if text.startswith("<?xml") and text.encode(name) == raw else None
    except (LookupError, ValueError):
        return None


def _text_span(source: str, start_tag: Span, end: int) -> Span:
    """From the first to the last character of an element's text. For `<a/>` it is the `/>`."""
    if source[start_tag.end - 2] == "/":
        return Span(start_tag.end - 2, start_tag.end)
    edges = []
    for piece in re.compile(_PIECE).finditer(source, start_tag.end, end):
        if piece.lastindex and (text := piece[piece.lastindex]).strip():
            start = piece.start(piece.lastindex)
            edges += [start + len(text) - len(text.lstrip()), start + len(text.rstrip())]
    return Span(edges[0], edges[-1]) if edges else Span(start_tag.end, start_tag.end)
