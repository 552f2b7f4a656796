"""The values of the Elixir expressions with which a mix.exs spells its project."""

from typing import Any

from tree_sitter import Node

from semrel.formats import static_values as values
from semrel.formats.bindings import COMPUTED
from semrel.formats.static_values import UNSET, Known, children, source_of

_TRIMS = ("String.trim", "String.trim_trailing", "String.strip")


class Module:
    """A keyword list is read as a dict, and an atom as its name."""

    def __init__(self, path: str, node: Node) -> None:
        self.node = node
        self.folder = values.absolute(f"{path}/..")
        self.functions: dict[str, list[Node]] = {}  # Each clause.
        self.attribute_nodes: dict[str, list[Node]] = {}
        self._names: dict[str, Any] = {"__DIR__": self.folder}  # Variables, and attributes with their `@`.
        self._results: dict[str, Any] = {}
        for statement in _body(node):
            self._declare(statement, certain=True)

    def called(self, name: str) -> Any:
        """What a function with one clause and no parameters returns."""
        if name not in self._results:
            self._results[name] = COMPUTED  # For one that calls itself.
            clauses = [one for one in self.functions.get(name, ()) if not _arguments(_arguments(one)[0])]
            if len(clauses) == 1:
                outer, self._names = self._names, {k: v for k, v in self._names.items() if k[0] in "@_"}
                self._results[name] = [COMPUTED, *map(self._run, _body(clauses[0]))][-1]
                self._names = outer
        return self._results[name]

    def value(self, node: Node | None) -> Any:
        if node is None:
            return COMPUTED
        field, inner = node.child_by_field_name, children(node)
        match node.type:
            case "string":
                return self._string(node, inner)
            case "sigil" if source_of(inner[0]) in ("s", "S"):
                return self._string(node, inner[1:])
            case "integer" if source_of(node).isdigit():
                return values.literal(node, source_of(node))
            case "atom" | "boolean":
                return Known(source_of(node).removeprefix(":"))
            case "keywords":
                return {
                    keyword_of(pair): self.value(pair.child_by_field_name("value")) for pair in inner[::-1]
                }
            case "list" if len(inner) == 1 and inner[0].type == "keywords":
                return self.value(inner[0])
            case "list":
                return list(map(self.value, inner))
            case "block" | "interpolation" if len(inner) == 1:
                return self.value(inner[0])
            case "unary_operator":
                return self._names.get(source_of(node), COMPUTED)
            case "identifier":
                return self._names.get(source_of(node)) or self.called(source_of(node))
            case "binary_operator" if source_of(field("operator")) == "|>":
                return self._call(field("right"), [self.value(field("left"))])
            case "binary_operator":
                return _binary(
                    source_of(field("operator")), self.value(field("left")), self.value(field("right"))
                )
            case "call":
                return self._call(node, [])
        return COMPUTED

    def _declare(self, node: Node, *, certain: bool) -> None:
        operand = node.child_by_field_name("operand")
        if name_of(node) in ("def", "defp") and (heads := _arguments(node)):
            head = heads[0].child_by_field_name("left") or heads[0]  # Before `when`.
            self.functions.setdefault(name_of(head) or source_of(head), []).append(node)
        elif operand and source_of(node).startswith("@") and (given := _arguments(operand)):
            name = name_of(operand)
            # A function sees the value that an attribute had where the function stands.
            settled = certain and not (name in self.attribute_nodes and self.functions)
            self._names[f"@{name}"] = self.value(given[0]) if settled else COMPUTED
            self.attribute_nodes.setdefault(name, []).append(given[0])
        elif certain and node.type == "binary_operator":
            self._run(node)
        elif name_of(node) != "defmodule":
            for child in children(node):
                self._declare(child, certain=False)

    def _run(self, statement: Node) -> Any:
        field = statement.child_by_field_name
        if source_of(field("operator")) != "=" or not (target := field("left")):
            return self.value(statement)
        value = self.value(field("right"))
        self._names |= dict.fromkeys(map(source_of, children(target)), COMPUTED) | {source_of(target): value}
        return value

    def _string(self, node: Node, inner: list[Node]) -> Any:
        if all(part.type == "quoted_content" for part in inner) and len(inner) <= 1:
            return values.quoted(node, inner[0] if inner else None)
        return values.joined(
            Known(source_of(part)) if part.type == "quoted_content" else self.value(part) for part in inner
        )

    def _call(self, node: Node | None, piped: list[Any]) -> Any:
        name, arguments = name_of(node), [*piped, *map(self.value, _arguments(node))]
        if not arguments:
            return self.called(name)
        first = arguments[0]
        match name:
            case _ if name in _TRIMS and len(arguments) == 1:
                return first
            case "File.read!":
                return values.file_at(self.folder, first)
            case "Path.join":
                return values.joined(first if isinstance(first, list) else arguments, "/")
            case "Path.expand":
                return values.path_of(self.folder, *arguments[1:2], first)
            case "System.get_env":
                return arguments[1] if len(arguments) == 2 else UNSET
            case "Keyword.merge" if len(arguments) == 2:
                return _binary("++", arguments[1], first)
        return COMPUTED


def name_of(node: Node | None) -> str:
    """What a call calls."""
    return source_of(node.child_by_field_name("target")) if node else ""


def keyword_of(pair: Node) -> str:
    return source_of(pair.child_by_field_name("key")).strip().removesuffix(":")


def _arguments(call: Node | None) -> list[Node]:
    return children(next((child for child in children(call) if child.type == "arguments"), None))


def _body(call: Node) -> list[Node]:
    """The statements after `do` or `do:`."""
    block = next((child for child in children(call) if child.type == "do_block"), None)
    pairs = [pair for last in _arguments(call)[-1:] if last.type == "keywords" for pair in children(last)]
    return children(block) or [children(pair)[-1] for pair in pairs if keyword_of(pair) == "do"]


def _binary(operator: str, left: Any, right: Any) -> Any:
    if operator == "<>":
        return values.joined([left, right])
    if operator == "||":
        return right if left == UNSET else COMPUTED
    if operator == "++" and (isinstance(left, dict) or isinstance(right, dict)):
        # Of two equal keys the first counts. A list that cannot be read may have the one that is lacking.
        sides = [side if isinstance(side, dict) else {} for side in (left, right)]
        unread = any(side != [] and not isinstance(side, dict) for side in (left, right))
        return ({"version": COMPUTED} if unread else {}) | sides[1] | sides[0]
    return COMPUTED
