"""`semrel tags`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from semrel.commands import terminal
from semrel.ecosystems.schemes import SEMVER
from semrel.git.repository import Repository
from semrel.workspace.commits.history import UNSHALLOW
from semrel.workspace.opening import open_workspace
from semrel.workspace.tags.index import split_prefix, why_ignored
from semrel.workspace.workspace import Workspace


def tags(folder: Path, *, as_json: bool = False) -> int:
    with Repository(folder) as repository:
        workspace = open_workspace(repository)
    rows = [*_releases(workspace), *sorted(_ignored(workspace), key=lambda row: str(row["name"]))]
    if as_json:
        terminal.show_json({"tags": rows})
    elif rows:
        cells = ([row["name"], row["version"] or "-", row["package"] or "-", _remark(row)] for row in rows)
        terminal.show_table(("Tag", "Version", "Package", "Note"), cells)
    else:
        terminal.say("There are no tags.")
    if repository.shallow:
        terminal.note(f"This clone is shallow, and may lack tags. Run: {UNSHALLOW}")
    return 0


def _releases(workspace: Workspace) -> Iterator[dict[str, Any]]:
    for unit in workspace.units:
        owners = {
            s.prefix: next((p.name for p in s.named_packages if workspace.unit_of.get(p) is unit), unit.name)
            for s in unit.series
        }
        for tag in unit.tags:
            yield _row(tag.name, tag.commit, tag.reachable) | {
                "version": tag.number.text,
                "package": owners[tag.prefix],
                "last": tag is unit.last_tag,
            }


def _ignored(workspace: Workspace) -> Iterator[dict[str, Any]]:
    used = {tag.name for unit in workspace.units for tag in unit.tags}
    schemes = {series: unit.tag_scheme for unit in workspace.units for series in unit.series}
    reasons = dict(workspace.tag_index.unusable)
    for series in workspace.tag_index.series.values():
        for ref in (ref for ref in series.refs if ref.name not in used):
            version = ref.name.removeprefix(series.prefix)
            if series.plain and series not in schemes and SEMVER.read(version):
                reasons[ref.name] = "from before the packages had tags of their own"
            elif series not in schemes and SEMVER.read(version):
                reasons[ref.name] = (
                    f"no package is named {split_prefix(series.prefix)[0] or series.prefix} (see tag-format)"
                )
            else:
                reasons[ref.name] = why_ignored(version, schemes.get(series, SEMVER))
    return (_row(*ref) | {"ignored": reasons[ref.name]} for ref in workspace.refs if ref.name in reasons)


def _row(name: str, commit: str, reachable: bool) -> dict[str, Any]:
    return {
        "name": name,
        "version": None,
        "package": None,
        "commit": commit,
        "reachable": reachable,
        "last": False,
        "ignored": None,
    }


def _remark(row: dict[str, Any]) -> str:
    if row["ignored"]:
        return f"ignored: {row['ignored']}"
    return "last release" if row["last"] else "" if row["reachable"] else "not on this branch"
