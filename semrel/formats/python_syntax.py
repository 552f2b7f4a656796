"""A syntax tree for Python source, even where it is newer than the Python that runs."""

import ast
import re
import warnings
from functools import cached_property

from semrel.formats.document import Span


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
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self.source))]

    def _offset(self, line: int, column: int) -> int:
        """The tree counts columns in bytes of UTF-8."""
        start = self._line_starts[line - 1]
        if self.source.isascii():
            return start + column
        return start + len(self.source[start : start + column].encode()[:column].decode())


def parse_leniently(source: str) -> Module:
    """Raises SyntaxError only for what no version of Python could read."""
    try:
        return Module(source)
    except SyntaxError as error:
        from semrel.formats.python_fallback import split_statements, stand_in

        statements = split_statements(source) if error.lineno else None
        if statements is None:
            raise
    return Module("".join(text if _parses(text) else stand_in(text) for text in statements))


def _parses(source: str) -> bool:
    try:
        Module(source)
    except SyntaxError:
        return False
    return True
