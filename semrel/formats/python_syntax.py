"""A syntax tree for Python source, even where it is newer than the Python that runs."""

import ast
import re
import warnings
from bisect import bisect_left
from functools import cached_property

from semrel.formats.document import Span

_MAX_UNPARSED = 1000


class Module:
    """A tree, and the source that it was parsed from, which has the file's own offsets."""

    def __init__(self, source: str) -> None:
        self.source = source
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                self.tree = ast.parse(source)
            except MemoryError:
                # This is also how the parser says that its stack is full.
                raise SyntaxError("it is nested too deeply, or too large, for Python's parser") from None

    def span(self, node: ast.expr | ast.stmt) -> Span:
        items = [self.span(item) for item in node.elts] if isinstance(node, ast.List | ast.Tuple) else None
        end = self._offset(node.end_lineno or node.lineno, node.end_col_offset or 0)
        return Span(self._offset(node.lineno, node.col_offset), end, items)

    @cached_property
    def _bytes(self) -> tuple[list[int], list[int]]:
        """The tree counts in bytes of UTF-8. These bytes start a line, and these start no character."""
        encoded = self.source.encode()
        starts = [0, *(found.end() for found in re.finditer(b"\n", encoded))]
        return starts, [found.start() for found in re.finditer(b"[\x80-\xbf]", encoded)]

    def _offset(self, line: int, column: int) -> int:
        starts, continuations = self._bytes
        byte = starts[line - 1] + column
        return byte - bisect_left(continuations, byte)


def parse_leniently(source: str) -> Module:
    """Pass over the top-level statements that do not parse, unless the file is plainly broken."""
    try:
        return Module(source)
    except SyntaxError as error:
        from semrel.formats.python_fallback import split_statements, stand_in

        statements = split_statements(source) if error.lineno else None
        if statements is None:
            raise
        unparsed = (index for index, text in enumerate(statements) if not _parses(text))
        for count, index in enumerate(unparsed):
            if count == _MAX_UNPARSED:
                raise
            statements[index] = stand_in(statements[index])
    return Module("".join(statements))


def _parses(source: str) -> bool:
    try:
        Module(source)
    except SyntaxError:
        return False
    return True
