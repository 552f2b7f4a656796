"""The names that a Python module binds, and the keywords of its `setup()` call. It is never run."""

import ast
import re
from collections.abc import Iterator, Mapping
from typing import Any

from semrel.errors import FileError
from semrel.formats.bindings import COMPUTED, Imported, Reference
from semrel.formats.decoding import SAVE_AS_UTF8, Text, decode
from semrel.formats.document import Document, Key, Span
from semrel.formats.limits import MAX_SOURCE_BYTES, check_size
from semrel.formats.python_syntax import Module, parse_leniently
from semrel.formats.quoting import escape

SETUP = "setup()"

_SETUP_NAMES = ("setup", "setuptools.setup", "distutils.core.setup")
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_CODING = rb"(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)"

# A value, and the node where it is written.
_Bound = tuple[Any, ast.expr | ast.stmt]


class PythonDocument(Document):
    _language = "Python"

    def _decode(self) -> Text:
        check_size(self.path, self.raw, MAX_SOURCE_BYTES)
        coding = re.match(_CODING, self.raw)
        if not coding:
            return decode(self.path, self.raw)
        # Python ignores what Emacs appends, as in `utf-8-unix`.
        name = re.sub(r"^(utf-8|latin-1|iso-8859-1)-.*", r"\1", coding[1].decode().lower().replace("_", "-"))
        try:
            if b"# coding\\n".decode(name) == "# coding\\n":
                saved = decode(self.path, self.raw, name)
                if saved.encode(saved.text) == self.raw:
                    return saved
        except (LookupError, UnicodeError):
            pass
        raise FileError(self.path, f"cannot be read and saved in {name}, its declared encoding", SAVE_AS_UTF8)

    def _module(self, source: str) -> Module:
        try:
            return parse_leniently(source)
        except SyntaxError as error:
            raise self._invalid(error.msg, error.lineno or 1) from None

    def _parse(self, source: str) -> Any:
        module = self._module(source)
        data = {name: value for name, (value, _) in _names(module).items()}
        if call := _setup(module):
            data[SETUP] = {name: value for name, (value, _) in call[0].items()}
        return data

    def _locate(self) -> Span:
        module = self._module(self._source)
        # Names in `a = b = "1"` share a node, and so a span.
        names = _names(module)
        shared = {node: module.span(node) for _, node in names.values()}
        spans = {name: shared[node] for name, (_, node) in names.items()}
        if call := _setup(module):
            spans[SETUP] = module.span(call[1])
            spans[SETUP].parts = {name: module.span(node) for name, (_, node) in call[0].items()}
        return Span(0, 0, spans)

    def _scalar(self, key: Key) -> Any:
        value = super()._scalar(key)
        if not isinstance(value, str):
            cause = f"does not set {key[-1]} to a string literal"
            raise FileError(self.path, cause, "Change it by hand.", self.line(key))
        return value

    def _intended(self, changes: Mapping[Key, str]) -> Mapping[Key, str]:
        """Whoever changes one name of `a = b = "1"` means the other too."""
        edits = {self._span(key): value for key, value in changes.items()}
        twins: dict[Key, str] = {
            (name,): edits[span] for name, span in self._root.parts.items() if span in edits
        }
        return {**twins, **changes}

    def _spell(self, span: Span, old: str, value: str) -> str:
        prefix = old[: len(old) - len(old.lstrip("rRuU"))]
        mark = old[len(prefix)]
        quote = mark * 3 if old.startswith(mark * 3, len(prefix)) else mark
        body = escape(value, mark)
        if body != value:
            prefix = prefix.strip("rR")
        return prefix + quote + body + quote


def _names(module: Module) -> dict[str, _Bound]:
    names: dict[str, _Bound] = {}
    doubtful: dict[str, _Bound] = {}
    for statement in module.tree.body:
        if isinstance(statement, ast.ImportFrom):
            for alias in statement.names:
                if alias.name != "*":
                    source = Imported(statement.module or "", alias.name, statement.level)
                    names[alias.asname or alias.name] = source, statement
        elif isinstance(statement, (ast.Import, *_DEFINITIONS)):
            names |= {name: (COMPUTED, statement) for name in _bound(statement) if name in names}
        elif not isinstance(statement, ast.Assign | ast.AnnAssign):
            doubtful |= dict.fromkeys(_bound(statement), (COMPUTED, statement))
        elif statement.value:
            names |= dict.fromkeys(_bound(statement), (COMPUTED, statement))
            for target in statement.targets if isinstance(statement, ast.Assign) else [statement.target]:
                if isinstance(target, ast.Name):
                    names[target.id] = _value(statement.value), statement.value
    if "global" in module.source:
        for node in ast.walk(module.tree):
            if isinstance(node, ast.Global):
                doubtful |= dict.fromkeys(node.names, (COMPUTED, node))
    return names | doubtful


def _bound(statement: ast.stmt) -> Iterator[str]:
    """The module's names that this statement may bind or delete."""
    pending: list[ast.AST] = [statement]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            yield node.id
        elif isinstance(node, ast.alias) and node.name != "*":
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(node, _DEFINITIONS):
            yield node.name
        elif not isinstance(node, ast.Lambda | ast.comprehension):
            pending += ast.iter_child_nodes(node)


def _setup(module: Module) -> tuple[dict[str, _Bound], ast.Call] | None:
    """The keywords of the `setup()` call. Where several calls disagree on one, it is computed."""
    nodes = ast.walk(module.tree) if "setup" in module.source else ()
    calls = [node for node in nodes if isinstance(node, ast.Call) and _dotted(node.func) in _SETUP_NAMES]
    keywords: dict[str, _Bound] = {}
    for keyword in (keyword for call in calls for keyword in call.keywords):
        if keyword.arg:
            value = _argument(keyword.value)
            agreed = keyword.arg not in keywords or keywords[keyword.arg][0] == value
            keywords[keyword.arg] = value if agreed else COMPUTED, keyword.value
    return (keywords, calls[0]) if calls else None


def _argument(node: ast.expr) -> Any:
    if isinstance(node, ast.List | ast.Tuple):
        items = [_value(item) for item in node.elts]
        return items if all(isinstance(item, str) for item in items) else COMPUTED
    return _value(node)


def _value(node: ast.expr) -> Any:
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return node.value
    return Reference(name) if (name := _dotted(node)) else COMPUTED


def _dotted(node: ast.expr) -> str | None:
    parts = []
    while isinstance(node, ast.Attribute):
        parts.append(node.attr)
        node = node.value
    return ".".join([node.id, *reversed(parts)]) if isinstance(node, ast.Name) else None
