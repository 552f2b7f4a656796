"""Versions of dependencies that members share: a catalog, a parent POM, Directory.Packages.props."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple, Protocol, runtime_checkable

from semrel.ecosystems.model import Package, Place, Requirement
from semrel.formats import Document


class SharedRange(NamedTuple):
    """A package ships the dependency `name`. `read` gives what any revision of `document` says about it."""

    name: str
    document: Document
    read: Callable[[Document], object]


@runtime_checkable
class ListsSharedRanges(Protocol):
    """A package whose requirements leave some out, or are found by their position in a file."""

    def shared_ranges(self) -> Iterable[SharedRange]: ...


def shared_ranges(package: Package, is_sibling: Callable[[Requirement], object]) -> Iterable[SharedRange]:
    """A range on a sibling is left out, since it follows that sibling's releases."""
    if isinstance(package, ListsSharedRanges):
        return package.shared_ranges()
    return (
        SharedRange(one.name, one.place.document, partial(_entry, one.place))
        for one in package.requirements
        if one.kind != "dev" and one.place.path != package.manifest and not is_sibling(one)
    )


def _entry(place: Place, document: Document) -> object:
    """With what stands beside the range, such as a crate's features."""
    value = document.get(*(place.key[:-1] if place.key[-1] == "version" else place.key))
    return value["version"] if isinstance(value, dict) and set(value) == {"version"} else value
