"""A YAML event stream as data, or as spans of the same shape. No recursion, and aliases are shared."""

from collections.abc import Iterator
from sys import intern
from typing import Any, NamedTuple

from yaml import events as ev

from semrel.errors import FileError
from semrel.formats.document import Span
from semrel.formats.limits import MAX_ALIASED, MAX_DEPTH, too_deep, too_repetitive

_NULLS = frozenset(("", "~", "null", "Null", "NULL"))
_AWAITED, _ITEM, _MERGE = object(), object(), object()


class FlowSpan(Span):
    """A scalar within `[]` or `{}`, where more characters need quotes."""

    __slots__ = ()


class _Anchored(NamedTuple):
    node: Any
    text: str | None  # A scalar's, for use as a key.
    size: int
    height: int


class _Open:
    """A mapping or sequence that is being read, and the key in it whose value comes next."""

    __slots__ = ("event", "height", "items", "key", "key_event", "size_before")

    def __init__(self, event: Any, size_before: int) -> None:
        is_mapping = type(event) is ev.MappingStartEvent
        self.event = self.key_event = event
        self.items: Any = {} if is_mapping else []
        self.key: Any = _AWAITED if is_mapping else _ITEM
        self.size_before = size_before
        self.height = 0


def build(path: str, events: Iterator[Any], *, spans: bool) -> Any:
    """The last document that is not empty."""
    documents = top = _Open(None, 0)
    stack: list[_Open] = []
    anchors: dict[str, _Anchored] = {}
    size = aliased = 0
    node: Any
    for event in events:
        kind = type(event)
        if kind is ev.ScalarEvent:
            size += 1
            text = event.value
            if top.key is _AWAITED and not event.anchor:
                top.key = _MERGE if text == "<<" and not event.style else intern(text)
                top.key_event = event
                continue
            if not stack and not text and not event.style:
                continue
            if spans:
                place = FlowSpan if stack and top.event.flow_style else Span
                node = place(event.start_mark.index, event.end_mark.index)
            else:
                node = None if text in _NULLS and _is_untyped(event) else text
            if event.anchor:
                anchors[event.anchor] = _Anchored(node, text, 1, 0)
        elif kind is ev.MappingStartEvent or kind is ev.SequenceStartEvent:
            if len(stack) == MAX_DEPTH:
                raise too_deep(path, _line(event))
            anchors.pop(event.anchor, None)
            stack.append(top)
            top = _Open(event, size)
            size += 1
            continue
        elif kind is ev.MappingEndEvent or kind is ev.SequenceEndEvent:
            closed, top = top, stack.pop()
            node, text, event = closed.items, None, closed.event
            if spans:
                start = (event if top.key is _ITEM else top.key_event).start_mark.index
                node = Span(start, start, node)
            if closed.height >= top.height:
                top.height = closed.height + 1
            if event.anchor:
                anchors[event.anchor] = _Anchored(node, None, size - closed.size_before, closed.height + 1)
        elif kind is ev.AliasEvent:
            if event.anchor not in anchors:
                raise _unreadable(path, f"*{event.anchor} names no anchor that ends before it", event)
            node, text, count, height = anchors[event.anchor]
            size, aliased, top.height = size + count, aliased + count, max(top.height, height)
            if aliased > MAX_ALIASED:
                raise too_repetitive(path, "aliases", _line(event))
            if len(stack) + height > MAX_DEPTH:
                raise too_deep(path, _line(event))
        else:
            anchors.clear()
            del documents.items[:-1]
            continue

        key = top.key
        if key is _ITEM:
            top.items.append(node)
        elif key is _AWAITED:
            if text is None:
                raise _unreadable(
                    path, "a key is itself a mapping or list, as in an unfilled template", event
                )
            top.key, top.key_event = text, event
        else:
            top.key = _AWAITED
            if key is not _MERGE:
                top.items[key] = node
            elif not _merge(top.items, node):
                raise _unreadable(path, "<< needs a mapping or a list of mappings", event)
    return documents.items[-1] if documents.items else None


def _is_untyped(scalar: Any) -> bool:
    return not scalar.style if scalar.tag is None else bool(scalar.tag == "tag:yaml.org,2002:null")


def _merge(mapping: dict[str, Any], node: Any) -> bool:
    sources = _content(node) if isinstance(_content(node), list) else [node]
    for source in map(_content, sources):
        if not isinstance(source, dict):
            return False
        for key, value in source.items():
            mapping.setdefault(key, value)
    return True


def _content(node: Any) -> Any:
    return node.parts if isinstance(node, Span) else node


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _unreadable(path: str, detail: str, event: Any) -> FileError:
    return FileError(path, f"cannot be read as YAML: {detail}", "Correct the syntax there.", _line(event))
