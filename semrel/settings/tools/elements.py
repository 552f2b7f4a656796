"""Finds versions in an XML file."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

from semrel.formats import Key
from semrel.settings.tools.keys import in_value
from semrel.settings.tools.model import Finder
from semrel.settings.tools.patterns import UnreadableError
from semrel.settings.tools.target import Hit, Target

if TYPE_CHECKING:
    from semrel.formats.xml import Element, XmlDocument

_LOCAL_NAME = r"""\*\[local-name\(\) ?= ?["']([\w.-]+)["']\]"""
_STEP = re.compile(
    r"""(?P<slashes>//?)(?P<name>[\w.:-]+|\*)
    (?:\[(?:(?P<position>[0-9]{1,9})|(?P<field>@?[\w.:-]+)\ ?=\ ?["'](?P<wanted>[^"']*)["'])\])?""",
    re.VERBOSE,
)


def at_xpath(path: str) -> Finder:
    """XPath with names, `*`, `//`, a test to a step (`[2]`, `[@id='x']`, `[a='x']`) and a last `@name`."""

    def find(target: Target) -> Iterator[Hit]:
        document = cast("XmlDocument | None", target.files.document(target.path, "xml"))
        steps, _, attribute = re.sub(_LOCAL_NAME, r"\1", path).removesuffix("/text()").partition("/@")
        for element in _select(document, steps) if document else ():
            if element.attribute(attribute) if attribute else element.text:
                key = element.attribute_key(attribute) if attribute else element.text_key
                yield from in_value(target, element.document, key)

    return find


def at_selector(selector: str) -> Finder:
    """A CSS selector with names, `#id` and `>`."""
    path = re.sub(r"\s+", "//", "/".join(step.strip() for step in selector.split(">")))
    return at_xpath(re.sub(r"([\w-]*)#([\w-]+)", lambda id: f"{id[1] or '*'}[@id='{id[2]}']", f"//{path}"))


def in_pom(target: Target) -> list[Hit]:
    return list(at_xpath("/project/version")(target)) or list(at_xpath("/project/parent/version")(target))


def _select(document: "XmlDocument", path: str) -> "list[Element]":
    found = [document.root._replace(key=(), value=document.data)]
    rest = path if path.startswith("/") else f"/{path}"
    while rest:
        step = _STEP.match(rest)
        if not step:
            raise UnreadableError(f"has the path {path}, of which semrel cannot read {rest}")
        rest = rest[step.end() :]
        parents = _with_descendants(found) if step["slashes"] == "//" else found
        found = [child for parent in parents for child in _matching(parent, step)]
    return found


def _with_descendants(level: "list[Element]") -> "list[Element]":
    found: dict[Key, Element] = {}
    while level:
        found |= {element.key: element for element in level}
        level = [child for element in level for child in element.children() if child.key not in found]
    return list(found.values())


def _matching(parent: "Element", step: re.Match[str]) -> "list[Element]":
    named = parent.children() if step["name"] == "*" else parent.all(step["name"])
    if step["position"]:
        return named[int(step["position"]) - 1 : int(step["position"])]
    if field := step["field"]:
        values = (child.attribute(field[1:]) if field[0] == "@" else child.text_of(field) for child in named)
        return [child for child, value in zip(named, values, strict=True) if value == step["wanted"]]
    return named
