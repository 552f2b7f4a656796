"""The constants of a Ruby file, the files that it loads, and what it sets in a gem's specification."""

import re
from typing import Any

from tree_sitter import Node

from semrel.formats import static_values as values
from semrel.formats.bindings import COMPUTED
from semrel.formats.limits import MAX_ALIASED, too_repetitive
from semrel.formats.ruby_expressions import Scope
from semrel.formats.source import SourceDocument
from semrel.formats.static_values import UNSET, Known, Link, children, source_of, text_of

_MAGIC_COMMENT = rb"(?:#![^\n]*\n)?[ \t]*#[^\n]*?coding[:=][ \t]*([-\w.]+)"
_DEPENDENCIES = {
    "add_dependency": "runtime",
    "add_runtime_dependency": "runtime",
    "add_development_dependency": "dev",
}
_BRANCHING = (
    "if",
    "elsif",
    "unless",
    "if_modifier",
    "unless_modifier",
    "case",
    "rescue",
    "conditional",
    "binary",
)


class RubyDocument(SourceDocument):
    """`constants` has full names, and methods as `A::B.version`. `loads` has paths with no `.rb`.

    A gemspec has `name`, `version` and `dependencies` too.
    """

    _language = "Ruby"

    def _declared_encoding(self) -> str:
        """Python knows most of Ruby's names for them. With another, bytes that are not UTF-8 are kept."""
        comment = re.match(_MAGIC_COMMENT, self.raw)
        name = comment[1].decode().lower().replace("windows-31j", "cp932") if comment else "utf-8"
        try:
            exact = self.raw.decode(name).encode(name) == self.raw and b"#\\n".decode(name) == "#\\n"
        except (LookupError, UnicodeError):
            exact = False
        return name if exact else "utf-8"

    def _must_parse_whole(self) -> bool:
        """Other files are a gem's code, which may use syntax that is newer than the grammar."""
        return self.path.endswith((".gemspec", "version.rb"))

    def _evaluate(self, root: Node) -> dict[str, Any]:
        reader = _Reader(self.path)
        reader.run(root, certain=True)
        return reader.result()


class _Reader:
    def __init__(self, path: str) -> None:
        self._path = path
        self._scope = Scope(path)
        self._spec: str | None = None  # The variable that holds the specification.
        self._loads: list[str] = []
        self._methods: list[tuple[tuple[str, ...], str, Node]] = []
        self._dependencies: list[tuple[str, str, list[Any], bool]] = []
        self._steps = 0

    def result(self) -> dict[str, Any]:
        scope = self._scope
        for scope.modules, name, body in self._methods:  # Each may call those above it.
            self._bind(scope.constants, scope.method(name), scope.value(body), certain=False)
        constants = {name: _single(value) for name, value in scope.constants.items()}
        data: dict[str, Any] = {"constants": constants, "loads": self._loads}
        if self._spec is not None:
            version = _single(scope.variables.get(f"{self._spec}.version"))
            data |= {"name": _single(scope.variables.get(f"{self._spec}.name")), "version": version}
            data["dependencies"] = [
                {"name": name, "kind": kind, "range": values.as_range(parts, version), "certain": certain}
                for name, kind, parts, certain in self._dependencies
            ]
        return data

    def run(self, node: Node | None, *, certain: bool) -> None:
        """`certain` is False for code that may not be run."""
        if node is None:
            return
        self._steps += 1
        if self._steps > MAX_ALIASED:
            raise too_repetitive(self._path, "loops")
        field, scope = node.child_by_field_name, self._scope
        match node.type:
            case "module" | "class":
                outer, scope.modules = scope.modules, (*scope.modules, source_of(field("name")).lstrip(":"))
                self.run(field("body"), certain=certain)
                scope.modules = outer
            case "method" | "singleton_method":
                if len(body := _statements(field("body"))) == 1:
                    self._methods.append((scope.modules, source_of(field("name")), body[0]))
            case "assignment":
                if _is_specification(field("right")):
                    self._spec = source_of(field("left"))
                self.run(field("right"), certain=certain)
                self._assign(field("left"), scope.value(field("right")), certain)
            case "operator_assignment" if source_of(field("operator")) == "||=":
                self._assign(field("left"), scope.value(field("right")), certain=False)
            case "operator_assignment" | "binary" if source_of(field("operator")) in ("+=", "<<"):
                self._assign(field("left"), COMPUTED, certain)
            case "if" | "if_modifier" if scope.value(field("condition")) == UNSET:
                self.run(field("alternative"), certain=certain)
            case "call":
                self._call(node, certain)
            case _:
                for child in children(node):
                    self.run(child, certain=certain and node.type not in _BRANCHING)

    def _assign(self, target: Node | None, value: Any, certain: bool) -> None:
        if target and target.type == "left_assignment_list":
            items = value if isinstance(value, list) else []
            for place, one in enumerate(children(target)):
                self._assign(one, items[place] if place < len(items) else COMPUTED, certain)
        elif target and target.type in ("constant", "scope_resolution"):
            self._bind(
                self._scope.constants, self._scope.qualified(source_of(target)), value, certain=certain
            )
        else:
            self._bind(self._scope.variables, source_of(target), value, certain=certain)

    def _bind(self, names: dict[str, Any], name: str, value: Any, *, certain: bool) -> None:
        names[name] = value if certain or names.get(name, value) == value else COMPUTED

    def _call(self, node: Node, certain: bool) -> None:
        field, scope = node.child_by_field_name, self._scope
        receiver, method, block = source_of(field("receiver")), source_of(field("method")), field("block")
        arguments = list(map(scope.value, children(field("arguments"))))
        first = arguments[0] if arguments else None
        parameters = children(block.child_by_field_name("parameters")) if block else []
        parameter = source_of(parameters[0]) if parameters else "_1"
        if receiver in ("", "Kernel") and method in ("require", "require_relative", "load"):
            folders = (
                [scope.folder]
                if method == "require_relative"
                else [scope.folder, values.path_of(scope.folder, Known("lib"))]
            )
            paths = (values.in_repository(folder, first) for folder in folders)
            self._loads += [path.removesuffix(".rb") for path in paths if path]
        elif _is_specification(field("receiver") if method == "tap" else node):
            self._spec = parameter if block else self._spec or parameter
            for name, value in zip(("name", "version"), arguments, strict=False):
                self._bind(scope.variables, f"{self._spec}.{name}", value, certain=certain)
            self.run(block, certain=certain)
        elif method in _DEPENDENCIES and receiver == self._spec and (name := text_of(first) or ""):
            parts = [one for item in arguments[1:] for one in (item if isinstance(item, list) else [item])]
            self._dependencies += [(name, _DEPENDENCIES[method], parts, certain)] if parts else []
        elif block:
            items = scope.value(field("receiver")) if method == "each" else None
            for item in items if isinstance(items, list) else [COMPUTED]:
                outer = dict(scope.variables)
                scope.variables |= dict.fromkeys(map(source_of, parameters), COMPUTED) | {parameter: item}
                self.run(block, certain=certain and isinstance(items, list))
                scope.variables |= {name: outer[name] for name in map(source_of, parameters) if name in outer}


def _is_specification(node: Node | None) -> bool:
    """Whether it is a call of `Gem::Specification.new`."""
    if node is None or source_of(node.child_by_field_name("method")) != "new":
        return False
    return source_of(node.child_by_field_name("receiver")).removeprefix("::") == "Gem::Specification"


def _statements(body: Node | None) -> list[Node]:
    return children(body) if body is None or body.type == "body_statement" else [body]


def _single(value: Any) -> Any:
    return value if isinstance(value, Known | Link) else COMPUTED
