"""What `project/0` of a mix.exs returns: its app, its version and its dependencies."""

import re
from collections.abc import Iterator
from typing import Any

from tree_sitter import Node

from semrel.formats import static_values as values
from semrel.formats.bindings import COMPUTED
from semrel.formats.elixir_expressions import Module, keyword_of, name_of
from semrel.formats.source import SourceDocument
from semrel.formats.static_values import Known, Link, children, source_of, text_of


class ElixirDocument(SourceDocument):
    """It has `app`, `version` and `apps_path` where the project does, `published` and `dependencies`."""

    _language = "Elixir"

    def _evaluate(self, root: Node) -> dict[str, Any]:
        modules = (Module(self.path, node) for node in _within(root) if name_of(node) == "defmodule")
        module = next((module for module in modules if "project" in module.functions), None)
        if module is None:
            return {}
        project = module.called("project")
        if not isinstance(project, dict):
            project = {"version": COMPUTED, "package": COMPUTED}
        data: dict[str, Any] = {
            name: project[name] if isinstance(project[name], Known | Link) else COMPUTED
            for name in ("app", "version", "apps_path")
            if name in project
        }
        dependencies = (_dependency(module, node, data.get("version")) for node in _listed(module))
        return data | {"published": "package" in project, "dependencies": list(filter(None, dependencies))}


def _within(node: Node) -> Iterator[Node]:
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(node.named_children)


def _listed(module: Module) -> Iterator[Node]:
    """The tuples under `deps:`, and in each function or attribute that is named from there."""
    pairs = (node for node in _within(module.node) if node.type == "pair" and keyword_of(node) == "deps")
    pending, seen = list(pairs), set()
    for start in pending:
        for node in _within(start):
            if node.type == "tuple":
                yield node
            elif node.type == "identifier" and (name := source_of(node)) not in seen:
                seen.add(name)
                pending += [*module.functions.get(name, ()), *module.attribute_nodes.get(name, ())]


def _dependency(module: Module, node: Node, version: Any) -> dict[str, Any] | None:
    name, *rest = children(node) or [node]
    requirement = module.value(rest[0]) if rest else None
    if name.type != "atom" or not re.match(r"\s*[0-9<>=!~^]", text_of(requirement) or ""):
        return None
    options = module.value(rest[1]) if len(rest) > 1 else {}
    options = options if isinstance(options, dict) else {}
    only = options.get("only", Known("prod"))
    return {
        "name": source_of(name)[1:],
        "range": values.as_range([requirement], version),
        "dev": "prod" not in map(text_of, only if isinstance(only, list) else [only]),
        "in_umbrella": text_of(options.get("in_umbrella")) == "true",
        "path": values.in_repository(module.folder, options["path"]) if "path" in options else None,
        "elsewhere": not options.keys().isdisjoint({"git", "github", "hex", "path"}),
        "override": "override" in options,
    }
