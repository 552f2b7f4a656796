"""The values of the Ruby expressions with which gems spell a version, or the path of its file."""

import re
from typing import Any

from tree_sitter import Node

from semrel.formats import static_values as values
from semrel.formats.bindings import COMPUTED
from semrel.formats.static_values import UNSET, Known, Link, children, source_of, text_of

# Methods that leave a version, or the path of its file, as it is.
_UNCHANGING = frozenset({"freeze", "dup", "clone", "to_s", "strip", "chomp", "rstrip", "untaint", "realpath"})
# Those that take the one line of a file, or the one match of a search.
_PICKING = frozenset({"first", "last", "lines", "readlines", "readline", "read", "captures", "flatten"})
_WRAPPERS = ("Gem::Version.new", "Gem::Version.create", "Pathname.new", ".Pathname", "T.let")
_READERS = ("File.read", "File.readlines", "File.open", "File.binread", "IO.read", "IO.readlines")


class Scope:
    """The names that a file has bound so far, and the modules that the code at hand stands in."""

    def __init__(self, path: str) -> None:
        self.file = values.absolute(path)
        self.folder = values.absolute(f"{path}/..")
        self.modules: tuple[str, ...] = ()
        self.constants: dict[str, Any] = {}
        self.variables: dict[str, Any] = {}  # With attributes, such as `spec.version`.

    def qualified(self, name: str) -> str:
        return name[2:] if name.startswith("::") else "::".join([*self.modules, name])

    def method(self, name: str) -> str:
        return f"{'::'.join(self.modules)}.{name}"

    def value(self, node: Node | None) -> Any:
        if node is None:
            return COMPUTED
        field, inner = node.child_by_field_name, children(node)
        match node.type:
            case "string" | "bare_string":
                return self._string(node, inner)
            case "unary" if source_of(field("operator")) in ("+", "-") and inner[0].type == "string":
                return self.value(inner[0])  # It is frozen, or thawed.
            case "integer" if source_of(node).isdigit():
                return values.literal(node, source_of(node))
            case "nil":
                return values.literal(node, None)
            case "array" | "string_array" | "right_assignment_list":
                items = map(self.value, inner)
                flat = [one for item in items for one in (item if isinstance(item, list) else [item])]
                return flat if len(flat) <= values.LONGEST else COMPUTED
            case "parenthesized_statements" | "interpolation" | "splat_argument" if len(inner) == 1:
                return self.value(inner[0])
            case "assignment":
                return self.value(field("right"))
            case "constant" | "scope_resolution":
                return self._constant(_constant_name(node))
            case "identifier":
                return self._variable(source_of(node))
            case "conditional" if isinstance(condition := self.value(field("condition")), Known):
                branch = field("alternative" if condition.text is None else "consequence")
                return values.depending_on(_without_own_tokens(self.value(branch), branch), condition)
            case "binary":
                return _binary(
                    source_of(field("operator")), self.value(field("left")), self.value(field("right"))
                )
            case "element_reference" if source_of(field("object")) == "ENV":
                return UNSET
            case "element_reference" if len(inner) > 1:
                return _element(self.value(inner[0]), inner[1], self.value(inner[1]))
            case "call":
                return self.variables.get(source_of(node)) or self._call(node)
        return COMPUTED

    def _string(self, node: Node, inner: list[Node]) -> Any:
        if all(part.type == "string_content" for part in inner) and len(inner) <= 1:
            return values.quoted(node, inner[0] if inner else None)
        return values.joined(
            Known(source_of(part)) if part.type == "string_content" else self.value(part) for part in inner
        )

    def _constant(self, name: str) -> Any:
        depths = range(0 if name.startswith("::") else len(self.modules), -1, -1)
        names = tuple("::".join([*self.modules[:depth], name.removeprefix("::")]) for depth in depths)
        return next((self.constants[one] for one in names if one in self.constants), Link("constant", names))

    def _variable(self, name: str) -> Any:
        own = {"__FILE__": self.file, "__dir__": self.folder, **self.variables}
        return own.get(name, self.constants.get(self.method(name), Link("constant", (self.method(name),))))

    def _call(self, node: Node) -> Any:
        receiver, method = node.child_by_field_name("receiver"), source_of(node.child_by_field_name("method"))
        nodes = [one for one in children(node.child_by_field_name("arguments")) if one.type != "pair"]
        arguments = list(map(self.value, nodes))
        name = f"{source_of(receiver).removeprefix('::')}.{method}"
        if block := node.child_by_field_name("block"):
            return _searched(COMPUTED, block) if re.search(r"\bbreak \$1\b", source_of(block)) else COMPUTED
        if arguments and (found := self._function(name, arguments)):
            return found
        if receiver and receiver.type == "regex" and method == "match" and arguments:
            return _searched(arguments[0], receiver)
        if nodes and nodes[0].type == "regex" and method in ("match", "scan", "slice"):
            return _searched(self.value(receiver), nodes[0])
        return self._method(self.value(receiver), method, arguments)

    def _function(self, name: str, arguments: list[Any]) -> Any:
        first = arguments[0]
        if name in _WRAPPERS:
            return first
        if name in _READERS:
            return values.file_at(self.folder, first)
        match name:
            case "ENV.fetch":
                return arguments[-1] if len(arguments) == 2 else COMPUTED
            case "File.expand_path" | "File.absolute_path":
                return values.path_of(self.folder, *arguments[1:2], first)
            case "File.join":
                return values.joined(arguments, "/")
            case "File.dirname":
                return values.path_of(first, Known(".."))
            case "JSON.parse" if isinstance(first, Link) and first.kind == "file":
                return first._replace(kind="json")
        return None

    def _method(self, receiver: Any, method: str, arguments: list[Any]) -> Any:
        if method in _UNCHANGING and not arguments:
            return receiver
        if isinstance(receiver, list):
            if method == "compact":  # A nil stays in the list, as the place where a prerelease would go.
                return [
                    _Dropped(item) if isinstance(item, Known) and item.text is None else item
                    for item in receiver
                ]
            return _join(receiver, arguments[0] if arguments else Known("")) if method == "join" else COMPUTED
        if isinstance(receiver, Link) and not receiver.prefix and not arguments:
            if receiver.kind == "constant":
                return receiver._replace(names=tuple(f"{name}.{method}" for name in receiver.names))
            return receiver if method in _PICKING else COMPUTED
        if isinstance(receiver, Known):
            match method:
                case "read":
                    return values.file_at(self.folder, receiver)
                case "join":
                    return values.path_of(receiver, *arguments)
                case "parent" | "dirname":
                    return values.path_of(receiver, Known(".."))
        return COMPUTED


class _Dropped:
    def __init__(self, nil: Known) -> None:
        self.nil = nil


def _constant_name(node: Node) -> str:
    """`Module.new.tap { ... }::A` only keeps the gem's own `A` out of the global names."""
    return re.sub(r"(?s)^Module\.new\b.*(?:\}|\bend)::", "", source_of(node))


def _join(items: list[Any], glue: Any) -> Any:
    if (text := text_of(glue)) is None:
        return COMPUTED
    kept = [item for item in items if not isinstance(item, _Dropped)]
    return values.depending_on(
        values.joined(kept, text), *(item.nil for item in items if isinstance(item, _Dropped))
    )


def _without_own_tokens(value: Any, branch: Node | None) -> Any:
    """The empty string in `PRE ? ".#{PRE}" : ""` is no part of the version."""
    return (
        Known("")
        if branch and branch.type in ("string", "nil") and isinstance(value, Known) and not value.text
        else value
    )


def _binary(operator: str, left: Any, right: Any) -> Any:
    if operator == "||" and isinstance(left, Known):
        return right if left == UNSET else left if left.text is not None else COMPUTED
    if operator == "*" and isinstance(left, list):
        return _join(left, right)
    if operator != "+":
        return COMPUTED
    # A string such as "." between two parts is only glue.
    sides = (Known(side.text) if text_of(side) in (".", "-") else side for side in (left, right))
    return values.joined(sides)


def _element(whole: Any, node: Node, index: Any) -> Any:
    if node.type == "regex":
        return _searched(whole, node)
    if isinstance(whole, Link) and whole.kind == "json" and (name := text_of(index)):
        return whole._replace(names=(*whole.names, name))
    return whole if isinstance(whole, Link) and whole.kind == "search" else COMPUTED


def _searched(file: Any, regex: Node) -> Any:
    """As in `File.read("lib/a.rb")[/VERSION = "(.*)"/, 1]`."""
    name = re.search(r"(?<!\\)([A-Z_]*VERSION)(?:\\s|[ *+?])*=", source_of(regex))
    if name and isinstance(file, Link) and file.kind == "file":
        return file._replace(kind="search", names=(name[1],))
    return Link("search", (name[1],)) if name and file is COMPUTED else COMPUTED
