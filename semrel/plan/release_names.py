"""Which releases `v1.2.0`, `1.2.0` or `v1.1.0..v1.2.1` stands for."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from semrel.errors import InputError
from semrel.words import listed, nearest
from semrel.workspace.selection import select
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


class ReleaseRange(NamedTuple):
    """The releases above `after`, up to `last`. With no `last`, up to HEAD."""

    unit: Unit
    after: Tag | None
    last: Tag | None


def is_range(text: str) -> bool:
    return ".." in text  # No tag or version can hold two dots in a row.


def find_release(workspace: Workspace, name: str, packages: Sequence[str] = ()) -> tuple[Unit, Tag]:
    return _find(workspace, name, select(workspace, packages) if packages else None)


def find_range(workspace: Workspace, text: str, packages: Sequence[str] = ()) -> ReleaseRange:
    first, last = ("" if end == "HEAD" else end for end in re.split(r"\.{2,3}", text, maxsplit=1))
    if text.startswith("HEAD.."):
        raise InputError(f"{text} runs backwards.", f"Put the older release first: {last}..HEAD")
    units = select(workspace, packages) if packages else None
    # A tag at one end says which package a bare version at the other end is of.
    named = [unit for unit in workspace.units for tag in unit.tags if tag.name in (first, last)]
    ends = [_find(workspace, end, units or named or None) if end else None for end in (first, last)]
    owners = list(dict.fromkeys(end[0] for end in ends if end)) or units or select(workspace)
    if len(owners) > 1:
        names = listed([unit.name for unit in owners])
        raise InputError(f"{text} spans several packages: {names}.", "Name two releases of one package.")
    after, until = (end[1] if end else None for end in ends)
    if after and until and after.number.key >= until.number.key:
        if after.number.key == until.number.key:
            raise InputError(f"{text} holds no release.", f"For that one alone: semrel notes {until.name}")
        raise InputError(f"{text} runs backwards.", f"Put the older release first: {last}..{first}")
    return ReleaseRange(owners[0], after, until)


def _find(workspace: Workspace, name: str, units: Sequence[Unit] | None) -> tuple[Unit, Tag]:
    name = name.removeprefix("refs/tags/")
    owned = {tag.name: (unit, tag) for unit in workspace.units for tag in unit.tags}
    if name in owned and (not units or owned[name][0] in units):
        return owned[name]
    found = {unit: tag for unit in units or workspace.units if (tag := _of_version(unit, name))}
    if len(found) > 1 and not units:
        found = _of_this_folder(workspace, found)
    if len(found) == 1:
        return found.popitem()
    if found:
        tags = listed([tag.name for tag in found.values()])
        raise InputError(
            f"Several packages have a release {name}: {tags}.", "Name the tag, or use --package."
        )
    if name in owned:
        raise InputError(f"{name} is a release of {owned[name][0].name}.", "Leave out --package.")
    if any(ref.name == name for ref in workspace.refs):
        raise InputError(f"The tag {name} is not a release.", "`semrel tags` says why.")
    known = [tag.name for unit in units or workspace.units for tag in unit.tags]
    raise InputError(
        f"There is no tag or released version {name}.",
        nearest(name, known) if known else "Leave it out to see what is unreleased.",
    )


def _of_version(unit: Unit, text: str) -> Tag | None:
    number = unit.tag_scheme.read(text.removeprefix("v"))
    equal = [tag for tag in unit.tags if number and tag.number.key == number.key]
    return max(equal, key=lambda tag: (tag.name.endswith(text), tag.reachable), default=None)


def _of_this_folder(workspace: Workspace, found: dict[Unit, Tag]) -> dict[Unit, Tag]:
    try:
        (unit,) = select(workspace)
    except InputError:
        return found
    return {unit: found[unit]} if unit in found else found
